"""Every real document that sentences are drawn from, with its company and its side of the split.

A document's reference is its path in the data folder. An MD&A in a table adds `#` and its row number.
"""

import json
import lzma
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import pandas as pd

from edgar_ingest import read_filing
from recipes.datasets import DATA
from recipes.facts.companies import Companies, aliases, side_of

_BANKRUPTCY = "text/bankruptcy_mda.parquet"
_RATED = "text/rated_mda.parquet"
_CORPUS = "text/mda_corpus.parquet"
_FOLDERS = ("filings/raw", "filings/quarterly", "filings/more", "sec_api/8k")
_NAME_IN_HEADER = re.compile(r"Company Name: (.{1,100})")
_HEADER_LENGTH = 400


@dataclass(frozen=True)
class Document:
    reference: str
    source: str
    company: str
    name: str
    side: str
    is_failing: bool
    text: str


@dataclass(frozen=True)
class _Record:
    """A document as its source describes it, before the sources are joined."""

    reference: str
    aliases: list[str]
    name: str
    text: str


def document_text(reference: str) -> str:
    """The whole text of a filing, or the MD&A in a row of a table."""
    path, _, row = reference.partition("#")
    if row:
        return str(_table(path)["text"].iloc[int(row)])
    return read_filing(DATA / path).text


def documents() -> list[Document]:
    """All the documents. It reads every filing, which takes a minute or two."""
    records = [*_table_records(), *_filing_records()]
    listings = _listings()
    companies = Companies([record.aliases for record in records] + [keys for keys, _ in listings])
    company_of = {record.reference: companies.company_of(record.aliases[0]) for record in records}
    names = {companies.company_of(keys[0]): name for keys, name in listings}
    names |= {company_of[record.reference]: record.name for record in records if record.name}

    bankruptcy = _table(_BANKRUPTCY)
    tested = {companies.company_of(alias) for alias in _tested_aliases()}
    studied = {company_of[reference] for reference in _studied_references() if reference in company_of}
    failed_ciks = bankruptcy["cik"][bankruptcy["bankrupt_date"].notna()]
    failing = {companies.company_of(aliases(cik)[0]) for cik in failed_ciks}

    joined = []
    for record in records:
        company = company_of[record.reference]
        name = record.name or names.get(company, "")
        side = side_of(company, tested, studied)
        source = _source_of(record.reference)
        joined.append(Document(record.reference, source, company, name, side, company in failing, record.text))
    return joined


@cache
def _table(path: str) -> pd.DataFrame:
    return pd.read_parquet(DATA / path)


def _source_of(reference: str) -> str:
    path, _, row = reference.partition("#")
    return path if row else path.rpartition("/")[0]


def _table_records() -> Iterator[_Record]:
    for number, row in enumerate(_table(_BANKRUPTCY).to_dict("records")):
        keys = aliases(row["cik"], name=row["company"]) + aliases(row["firm_group"])
        if pd.notna(row["filing"]):
            keys.append(f"path:{row['filing']}")
        yield _Record(f"{_BANKRUPTCY}#{number}", keys, row["company"], row["text"])
    for number, row in enumerate(_table(_RATED).to_dict("records")):
        yield _Record(f"{_RATED}#{number}", aliases(ticker=row["ticker"]), "", row["text"])
    for number, row in enumerate(_table(_CORPUS).to_dict("records")):
        header = _NAME_IN_HEADER.search(row["text"], 0, _HEADER_LENGTH)
        name = header[1] if header else ""
        yield _Record(f"{_CORPUS}#{number}", aliases(row["cik"], name=name), name, row["text"])


def _filing_records() -> Iterator[_Record]:
    ciks = {f"{row['file']}.xz": row["cik"] for row in _rows("filings/labels.csv")}
    names = {row["file"]: row["company"] for row in _rows("filings/more.csv")}
    for folder in _FOLDERS:
        for path in sorted((DATA / folder).iterdir()):
            if ".pdf" in path.suffixes:
                continue
            filing = read_filing(path)
            name = names.get(path.name) or filing.identity.company or ""
            keys = [f"path:{path.name}", *_aliases_in_file_name(path.name)]
            keys += aliases(ciks.get(path.name), name=name)
            keys += aliases(filing.identity.cik)
            yield _Record(f"{folder}/{path.name}", keys, name, filing.text)


def _aliases_in_file_name(file_name: str) -> list[str]:
    """A file's name starts with a CIK, a ticker or a shortened company name."""
    start = file_name.split("_")[0]
    if start.isdigit():
        return aliases(cik=start)
    if start.isupper():
        return aliases(ticker=start)
    return aliases(name=start.replace("-", " "))


def _listings() -> list[tuple[list[str], str]]:
    """The aliases and the name of each listed company, today and at the time of the agency ratings."""
    with lzma.open(DATA / "sec_api" / "company_tickers.json.xz") as file:
        listed = [(row["cik_str"], row["ticker"], row["title"]) for row in json.load(file).values()]
    listed += [(row["CIK"], row["Ticker"], row["Corporation"]) for row in _rows("credit/notched_ratings.csv.xz")]
    return [(aliases(cik, ticker, name), name) for cik, ticker, name in listed]


def _tested_aliases() -> list[str]:
    """The companies of the test set `fact_sentences.csv`, and of the source that it was drawn from."""
    bankruptcy = _table(_BANKRUPTCY)
    ciks = bankruptcy["cik"][bankruptcy["source"] == "edgarrisk"]
    tickers = [row["report"].split("_")[0] for row in _rows("text/fact_sentences.csv")]
    return [aliases(cik)[0] for cik in ciks] + [aliases(ticker=ticker)[0] for ticker in tickers]


def _studied_references() -> list[str]:
    """The filings that the rules were written on, or mended for."""
    labelled = [f"filings/raw/{row['file']}.xz" for row in _rows("filings/labels.csv")]
    return labelled + [f"filings/more/{row['file']}" for row in _rows("filings/more_faults.csv")]


def _rows(path: str) -> list[dict[str, str]]:
    table = pd.read_csv(DATA / path, dtype=str, keep_default_na=False)
    return [dict(zip(table.columns, row, strict=True)) for row in table.itertuples(index=False)]
