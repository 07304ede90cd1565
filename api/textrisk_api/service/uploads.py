"""From the body of an upload to files with safe names. This runs in a worker."""

import io
import logging
import re
import shutil
from pathlib import Path
from typing import IO, NamedTuple

from python_multipart import MultipartParser
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import parse_options_header

from edgar_ingest import LimitError
from textrisk._errors import InputError
from textrisk_api.service.requests import Body

# The parser logs each fault that it then raises. In a worker, that line would reach the service's log as plain text.
logging.getLogger("python_multipart").addHandler(logging.NullHandler())

MAX_FILES = 10_000
_UNSAFE = re.compile(r'[\x00-\x1f<>:"|?*]|^[. ]+|[. ]+$')
_BLOCK = 1 << 20


class Upload(NamedTuple):
    body: Body
    content_type: str
    name: str
    """The file's name, if the body is the file itself."""

    @property
    def is_json(self) -> bool:
        return self.content_type.lower().startswith("application/json")

    def save(self, folder: Path) -> list[Path]:
        """Save each file of a form, whatever its field is called. Any other body is saved whole, as one file."""
        return [path for _, path in self.save_by_field(folder)]

    def save_by_field(self, folder: Path) -> list[tuple[str, Path]]:
        """The same, with the name of each file's field, which is empty outside a form."""
        kind, options = parse_options_header(self.content_type)
        with self.body.open("rb") if isinstance(self.body, Path) else io.BytesIO(self.body) as content:
            if kind.lower() == b"multipart/form-data":
                return _Form(folder).read(content, options.get(b"boundary", b""))
            path = _free_path(folder, self.name)
            with path.open("wb") as file:
                shutil.copyfileobj(content, file, _BLOCK)
        return [("", path)]


class _Form:
    """Write the files of a multipart form to a folder as the parser meets them."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._paths: list[Path] = []
        self._fields: list[str] = []
        self._parts = 0
        self._headers = bytearray()
        self._file: IO[bytes] | None = None

    def read(self, content: IO[bytes], boundary: bytes) -> list[tuple[str, Path]]:
        try:
            parser = MultipartParser(
                boundary or b"-",
                {
                    "on_header_value": lambda data, start, end: self._headers.extend(data[start:end]),
                    "on_header_end": lambda: self._headers.extend(b"\n"),
                    "on_headers_finished": self._begin,
                    "on_part_data": self._write,
                    "on_part_end": self._end,
                },
            )
            while block := content.read(_BLOCK):
                parser.write(block)
            is_whole = self._file is None
        except FormParserError:
            is_whole = False
        finally:
            self._end()
        if not (is_whole and self._paths):
            raise InputError(
                "The form is damaged, cut short or holds no file. With curl, send one as -F file=@report.htm"
            )
        return list(zip(self._fields, self._paths, strict=True))

    def _begin(self) -> None:
        self._parts += 1
        if self._parts > MAX_FILES:
            raise LimitError(f"The form has more than the limit of {MAX_FILES:,} parts. Send an archive instead.")
        values = (parse_options_header(bytes(value))[1] for value in self._headers.split(b"\n"))
        options = next((options for options in values if b"filename" in options), None)
        self._headers.clear()
        if options is not None:
            name = options[b"filename"]
            self._fields.append(options.get(b"name", b"").decode(errors="replace"))
            self._paths.append(_free_path(self._folder, name.decode(errors="replace"), self._parts))
            self._file = self._paths[-1].open("wb")

    def _write(self, data: bytes, start: int, end: int) -> None:
        if self._file:
            self._file.write(data[start:end])

    def _end(self) -> None:
        if self._file:
            self._file.close()
        self._file = None


def _free_path(folder: Path, name: str, number: int = 1) -> Path:
    file_name = re.split(r"[\\/]", name)[-1].encode(errors="replace")[-150:].decode(errors="ignore")
    path = folder / (_UNSAFE.sub("_", file_name) or "filing")
    return path.with_name(f"{number}-{path.name}") if path.exists() or path.is_reserved() else path
