"""One filing, with each of its parts read when first asked for."""

import hashlib
import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from edgar_ingest import display
from edgar_ingest.compression import read_bytes
from edgar_ingest.current_reports.records import Exhibit, Item, as_exhibit
from edgar_ingest.errors import FilingError
from edgar_ingest.formats import as_submission
from edgar_ingest.forms import is_current_report, is_foreign_report
from edgar_ingest.prose import prose
from edgar_ingest.sections import Outline, Section, mda_of, risk_factors_of
from edgar_ingest.submission import Document, Submission

if TYPE_CHECKING:  # Their many patterns are compiled on first use, which extraction never reaches.
    from edgar_ingest.financials import Financials
    from edgar_ingest.identity import Identity

FilingInput = str | os.PathLike[str] | bytes
_Part = TypeVar("_Part", Section, "Financials")

_MAX_PATH_LENGTH = 4096
_NAME_IN_REPR = 60
_NO_ACCOUNTS = "Figures are not read from an 8-K: they are often partial, pro forma or those of another business."


class InputFile(NamedTuple):
    name: str
    content: Path | bytes


class Filing:
    """An annual report (10-K, 20-F or 40-F), a quarterly report or an 8-K, as `read_filing` returns it.

    Each part is read when it is first asked for, and then kept. A notebook shows a filing, its sections and its
    financials as tables.

    Examples:
        >>> import textrisk
        >>> filing = textrisk.read_filing(textrisk.sample_path("orrelby"))
        >>> filing.identity.form, filing.identity.fiscal_year
        ('10-K', 2008)
        >>> filing.mda.status, filing.mda.source
        ('found', 'Item 7')
        >>> filing.financials.figures["total_assets"]
        Figure(value=520000000.0, source='balance sheet: Total assets (thousands)')
    """

    def __init__(self, submission: Submission, contents: list[bytes]) -> None:
        self._submission = submission
        self._contents = contents

    @cached_property
    def identity(self) -> "Identity":
        """The company, CIK, form and period, as an `Identity`."""
        from edgar_ingest.identity import read_identity

        return read_identity(self._submission)

    @property
    def form(self) -> str | None:
        """The form, such as `10-K` or `8-K`, which decides how the filing is read. It is quicker than `identity`."""
        return self._submission.form if self._contents else self.identity.form

    @cached_property
    def mda(self) -> Section:
        """Management's discussion and analysis (the MD&A), as a `Section`."""
        return _with_warnings(mda_of(self._outlines, self.form), self._submission.warnings)

    @cached_property
    def risk_factors(self) -> Section:
        """The risk factors (Item 1A of a 10-K, or Item 3.D of a 20-F), as a `Section`."""
        return _with_warnings(risk_factors_of(self._outlines, self.form), self._submission.warnings)

    @cached_property
    def financials(self) -> "Financials":
        """The accounts, with the source of each figure, as `Financials`."""
        from edgar_ingest.financials import Financials, read_financials

        if is_current_report(self.form):
            return Financials({}, (_NO_ACCOUNTS,))

        financials = read_financials(self._submission, self.identity)
        return _with_warnings(financials, self._submission.warnings + self._submission.table_warnings)

    @cached_property
    def text(self) -> str:
        """The whole report as prose, a paragraph to a line, with the shareholders' report (usually Exhibit 13).

        Other exhibits are left out, except for an Exhibit 99 that holds the MD&A. A 20-F or a 40-F comes with the
        exhibits that hold its MD&A, annual information form and statements. For an 8-K, this is the text of its items
        and of its press releases (Exhibit 99), without its contracts.
        """
        if is_current_report(self.form):
            from edgar_ingest.current_reports.items import current_report_text

            return current_report_text(self._submission, self.items)
        is_foreign = is_foreign_report(self.form)
        paragraphs = []
        for document in self._submission.report_documents:
            if is_foreign or document.exhibit_number != 99 or document.type in self.mda.source.split(", "):
                paragraphs += prose(document)
        return "\n".join(paragraphs)

    @cached_property
    def items(self) -> tuple[Item, ...]:
        """The items of an 8-K, each as an `Item`, less any that say only "Not applicable". Other forms give none."""
        if not is_current_report(self.form):
            return ()
        from edgar_ingest.current_reports.items import read_items

        return read_items(self._submission.main)

    @cached_property
    def exhibits(self) -> tuple[Exhibit, ...]:
        """The exhibits that hold text, each as an `Exhibit`. Pictures and XBRL are left out.

        They come from a full submission, or from the files given as `exhibits`.
        """
        exhibits = (as_exhibit(document) for document in self._submission.documents[1:] if not document.is_xbrl)
        return tuple(exhibit for exhibit in exhibits if exhibit.text)

    @cached_property
    def sha256(self) -> str:
        """The SHA-256 of the decompressed input, in hexadecimal: the main file, then any exhibits given with it."""
        digest = hashlib.sha256()
        for content in self._contents:
            digest.update(content)
        return digest.hexdigest()

    @cached_property
    def _outlines(self) -> list[Outline]:
        return [Outline(document) for document in self._submission.report_documents]

    def __repr__(self) -> str:
        facts = []
        with suppress(Exception):  # Debuggers and error messages call repr, so it must not add a failure of its own.
            identity = self.identity
            if identity.company:
                facts.append(repr(display.shorten(identity.company, _NAME_IN_REPR)))
            if identity.form:
                facts.append(identity.form)
            if identity.fiscal_year:
                facts.append(f"fiscal year {identity.fiscal_year}")
            elif identity.period_end:
                facts.append(str(identity.period_end))
        return f"<Filing: {', '.join(facts) or 'unidentified'}>"

    def _repr_html_(self) -> str:
        identity = self.identity
        is_current = is_current_report(identity.form)
        fields = [
            ("Company", identity.company),
            ("CIK", identity.cik),
            ("Form", identity.form),
            ("Fiscal year", identity.fiscal_year),
            ("Date of report" if is_current else "Period end", identity.period_end),
            ("SIC code", identity.sic),
        ]
        tables = self._item_tables() if is_current else self._section_tables()
        return display.panel("Filing", display.field_table(fields), *tables)

    def _item_tables(self) -> list[str]:
        parts = [(f"Item {item.number}", item.title, item.text) for item in self.items]
        parts += [(exhibit.type, exhibit.description, exhibit.text) for exhibit in self.exhibits]
        rows = [(name, title, f"{len(text.split()):,}") for name, title, text in parts]
        return [display.column_table(("Part", "Title", "Words"), rows, numeric=["Words"])]

    def _section_tables(self) -> list[str]:
        rows = []
        warnings = []
        for title, section in (("MD&A", self.mda), ("Risk factors", self.risk_factors)):
            rows.append((title, section.status, section.source, f"{len(section.text.split()):,}"))
            warnings += [f"{title}: {warning}" for warning in section.warnings]
        table = display.column_table(("Section", "Status", "Source", "Words"), rows, numeric=["Words"])
        return [table, display.warning_list(warnings)]


def read_filing(source: FilingInput, exhibits: Iterable[FilingInput] = ()) -> Filing:
    """Read an annual report, a quarterly report or an 8-K from a file or from bytes, without scoring it.

    It reads full EDGAR submissions, plain text, HTML, inline XBRL, PDFs with a text layer, pages saved as MHTML, and
    Loughran and McDonald's cleaned files. They may be in any usual encoding, and compressed with gzip, xz or bzip2.

    Args:
        source: The path of the filing, or its bytes.
        exhibits: The paths or bytes of exhibits that were saved as separate files, such as an Exhibit 13 that holds
            the MD&A, the exhibits of a 40-F, or the press release of an 8-K.

    Returns:
        A `Filing`, which gives the report's identity, sections, financials and text.

    Raises:
        FilingError: The input is not a whole filing: it is missing, empty, an error page or cut short, or is a PDF
            that is scanned, damaged or needs a password.
        LimitError: The input is over 600 MB once decompressed, is compressed more than three times over, or is a
            PDF of more than 3,000 pages.

    Examples:
        >>> import textrisk
        >>> filing = textrisk.read_filing(textrisk.sample_path("quillmere"))
        >>> filing
        <Filing: 'QUILLMERE PAPER (INVENTED) CO', 10-K, fiscal year 1998>
        >>> filing.mda
        <Section: found, 'EX-13', 279 words, starting 'RESULTS OF OPERATIONS Net sales increased 3%...'>
        >>> filing.financials.values()["sales"]
        1480000000.0
    """
    if isinstance(exhibits, str | bytes | os.PathLike):
        exhibits = [exhibits]
    return read_files([_as_file(file) for file in (source, *exhibits)])


def read_submission(source: FilingInput) -> Submission:
    """Read one file as its header and documents, for code that needs the lines or the markup behind a `Filing`."""
    _, submission = _open(_as_file(source))
    return submission


def submission_of(filing: Filing) -> Submission:
    """The header and documents behind a filing. They are empty for one that was made from its parts."""
    return filing._submission  # noqa: SLF001


def read_files(files: Sequence[InputFile]) -> Filing:
    """Read the report, which comes first, and its exhibits."""
    content, submission = _open(files[0])
    contents = [content]
    documents = list(submission.documents)
    warnings = list(submission.warnings)
    for exhibit in files[1:]:
        label = f"Exhibit {exhibit.name or len(contents)}"
        try:
            content, attached = _open(exhibit)
        except FilingError as error:
            raise type(error)(f"{label}: {error}") from None
        contents.append(content)
        warnings += [f"{label}: {warning}" for warning in attached.warnings]
        usual_type = _usual_exhibit_type(submission.form)
        documents += [replace(document, type=document.type or usual_type) for document in attached.documents]
    return Filing(replace(submission, documents=tuple(documents), warnings=tuple(warnings)), contents)


def filing_from_parts(
    sha256: str, identity: "Identity", mda: Section, risk_factors: Section, financials: "Financials"
) -> Filing:
    """A filing of which only these parts are known. Its `text` is that of its two sections."""
    filing = Filing(Submission("", (Document("", "", b""),)), [])
    filing.sha256 = sha256
    filing.identity = identity
    filing.financials = financials
    filing.mda = mda
    filing.risk_factors = risk_factors
    filing.text = f"{risk_factors.text}\n{mda.text}".strip()
    return filing


def read_pasted(text: str) -> Filing:
    """Read text as a filing if it has a cover page or an MD&A under its title, and otherwise as an MD&A alone."""
    content, submission = _open(InputFile("", text.encode(errors="replace")))
    filing = Filing(submission, [content])
    if filing.identity.form or filing.mda.text:
        return filing
    mda_text = filing.text if submission.main.is_html else text.strip()
    warning = "The text is not a whole filing, so it was read as an MD&A."
    mda = Section("found", mda_text, "the text given", (warning,))
    return filing_from_parts(filing.sha256, filing.identity, mda, Section("absent"), filing.financials)


def _usual_exhibit_type(form: str | None) -> str:
    """An exhibit that does not say what it is was most likely given because the report points to it."""
    return "EX-99" if is_foreign_report(form) or is_current_report(form) else "EX-13"


def _with_warnings(part: _Part, warnings: tuple[str, ...]) -> _Part:
    """What is missing from the file may be missing from any of its parts."""
    return replace(part, warnings=(*warnings, *part.warnings)) if warnings else part


def _as_file(source: FilingInput) -> InputFile:
    if isinstance(source, bytes):
        return InputFile("", source)
    if not isinstance(source, str | os.PathLike):
        raise FilingError(f"Got a {type(source).__name__}; expected a path, or the filing's bytes.")
    if isinstance(source, str) and (len(source) > _MAX_PATH_LENGTH or "\n" in source or "\0" in source):
        raise FilingError("Got text where a path was expected. To read a filing held in a string, pass text.encode().")
    return InputFile(Path(source).name, Path(source))


def _open(file: InputFile) -> tuple[bytes, Submission]:
    content = read_bytes(file.content)
    return content, as_submission(content, file.name)
