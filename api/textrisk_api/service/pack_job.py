"""The job that makes a pack. Its book and assumptions can name only the files that were sent with them."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from pydantic import Field

from textrisk._catalogue import Rows
from textrisk._errors import InputError
from textrisk._limits import MAX_ROWS
from textrisk._outputs.files import write_text
from textrisk._pack.assumptions import read_assumptions
from textrisk._pack.files import UploadedFiles
from textrisk._pack.pack import Pack
from textrisk._pack.prices import TABLE_SUFFIXES, is_named_as_prices, read_book_prices
from textrisk._pack.run import REPORT, WORKBOOK, RunArguments, RunContext, make_pack
from textrisk._scoring.batch.scoring import ScoreResult
from textrisk._scoring.custom_model import custom_model
from textrisk._scoring.repository import ScoreRepository
from textrisk_api.service.requests import checked, parsed
from textrisk_api.service.schemas import Request, Scalar
from textrisk_api.service.score_job import Work, recorded, with_progress
from textrisk_api.service.uploads import Upload

PACK_FILES = {"html": REPORT, "xlsx": WORKBOOK, "json": "pack.json"}
_ASSUMPTIONS_SUFFIXES = (".yaml", ".yml", ".toml")
_JSON_TABLES = ("totals", "attention", "borrowers", "loans", "assumptions")
_MAX_COLUMNS = 200


class PackRequest(Request):
    book: list[dict[str, Scalar]] = Field(min_length=1, max_length=MAX_ROWS, description="A record a loan.")
    assumptions: dict[str, Any] = Field(default={}, description="Those that should differ from their defaults.")
    prices: list[dict[str, Scalar]] = Field(
        default=[], max_length=MAX_ROWS, description="A record a share price, with ticker or cik, date and close."
    )


@dataclass(frozen=True)
class _SavedRequest:
    """A request whose files are in the job's folder, ready for a worker."""

    book: Path
    assumptions: Mapping[str, Any] | Path | None
    tables: Mapping[str, Path] = field(default_factory=dict)
    filings: list[Path] = field(default_factory=list)
    prices: list[Path] = field(default_factory=list)


def prepare_pack(upload: Upload, folder: Path) -> Work:
    """Save and check a request, so that a fault in it is refused now and not when the job's turn comes."""
    files_folder = folder / "files"
    files_folder.mkdir()
    request = _save_json(upload, files_folder) if upload.is_json else _save_files(upload, files_folder)
    return partial(_run, request, folder)


def _save_json(upload: Upload, folder: Path) -> _SavedRequest:
    request = checked(PackRequest, parsed(upload.body))
    read_assumptions(request.assumptions)  # This only checks them. The worker reads them again.
    book = _save_records(request.book, "book", folder)
    prices = [_save_records(request.prices, "prices", folder)] if request.prices else []
    return _SavedRequest(book, request.assumptions, prices=prices)


def _save_records(records: list[dict[str, Scalar]], name: str, folder: Path) -> Path:
    columns = {column for record in records for column in record}
    if len(columns) > _MAX_COLUMNS:
        raise InputError(f"{name}: got over {_MAX_COLUMNS} columns; expected fewer")
    path = folder / f"{name}.jsonl"
    write_text(path, "".join(json.dumps(record) + "\n" for record in records))
    return path


def _save_files(upload: Upload, folder: Path) -> _SavedRequest:
    """Sort the files by their suffixes. The book is the one table that is neither of prices nor in the assumptions."""
    paths = upload.save(folder)
    assumptions_files = [path for path in paths if path.suffix.lower() in _ASSUMPTIONS_SUFFIXES]
    assumptions_file = assumptions_files[0] if assumptions_files else None
    is_only_file = len(paths) == 1
    tables = {path.name: path for path in paths if is_only_file or path.suffix.lower() in TABLE_SUFFIXES}
    filings = [path for path in paths if path not in (*assumptions_files, *tables.values())]

    try:
        assumptions = read_assumptions(assumptions_file)
    except InputError as error:
        # The message must not show where the server keeps its files.
        raise InputError(str(error).replace(f"{folder}/", "")) from None
    files = UploadedFiles(tables, filings)
    named_tables = {files.table(name) for name in (assumptions.matrix, assumptions.outlooks) if name}
    other_tables = [path for path in tables.values() if path not in named_tables]
    prices = [path for path in other_tables if is_named_as_prices(path)] if len(other_tables) > 1 else []
    books = [path for path in other_tables if path not in prices]
    if len(books) != 1 or len(assumptions_files) > 1:
        raise InputError(
            f"Got {len(books)} books and {len(assumptions_files)} files of assumptions; expected one table besides any "
            "that the assumptions name, and at most one YAML or TOML file. A table of share prices needs a name such "
            "as prices.csv or ACME-prices.csv."
        )
    return _SavedRequest(books[0], assumptions_file, tables, filings, prices)


def _run(request: _SavedRequest, folder: Path, processes: int) -> None:
    """Make the pack in a worker, and write each of `PACK_FILES` into the job's folder."""

    def progress(scores: Iterable[ScoreResult], total: int, label: str) -> Iterator[ScoreResult]:
        return recorded(with_progress(scores, total, folder), folder)

    (folder / "rows").touch()  # A book without filings has no scores, but the job's rows can still be asked for.
    files = UploadedFiles(request.tables, request.filings)
    with ScoreRepository() as database:
        context = RunContext(database, processes, custom_model(), progress)
        prices = read_book_prices(request.prices or None)
        arguments = RunArguments(request.book, read_assumptions(request.assumptions), files, prices)
        pack = Pack(make_pack(arguments, context))
    pack.write(folder)
    write_text(folder / PACK_FILES["json"], _as_json(pack))


def _as_json(pack: Pack) -> str:
    content = {}
    for name in _JSON_TABLES:
        table = getattr(pack, name).reset_index()
        content[name] = Rows(dict.fromkeys(table.columns, object)).plain(table)
    content["cautions"] = pack.cautions
    return json.dumps(content, allow_nan=False)
