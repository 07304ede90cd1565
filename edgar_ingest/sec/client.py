"""`Edgar`, the public client of the SEC's EDGAR service."""

import os
import time
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Self

from edgar_ingest.compression import read_bytes
from edgar_ingest.errors import FilingError
from edgar_ingest.sec.annual import by_fiscal_year
from edgar_ingest.sec.bankruptcies import bankruptcy_dates
from edgar_ingest.sec.cache import Cache, Copy
from edgar_ingest.sec.documents import check_submission, submission_path
from edgar_ingest.sec.errors import NotFoundError
from edgar_ingest.sec.facts import read_facts
from edgar_ingest.sec.fetching import Fetcher
from edgar_ingest.sec.home import home
from edgar_ingest.sec.indexes import each_once, read_index
from edgar_ingest.sec.quarters import Quarter, as_day, begun_quarters, midnight, today
from edgar_ingest.sec.records import Company, Fact, FilingEntry, Forms, form_filter, in_filing_order
from edgar_ingest.sec.settings import Settings
from edgar_ingest.sec.submissions import Profile, read_page, read_profile
from edgar_ingest.sec.tickers import as_cik, look_up, read_tickers
from edgar_ingest.submission import split_submission

if TYPE_CHECKING:
    import httpx

_HOUR = 3600
_MAX_TICKERS_AGE = 24 * _HOUR
_MAX_LIST_AGE = 6 * _HOUR
_FIRST_INDEX_WITHIN = timedelta(days=5)  # A quarter may open with a holiday and a weekend.


class Edgar:
    """A client that fetches companies, filings, facts and indexes from the SEC's EDGAR service.

    Replies are cached on disk, and all of a user's processes together send at most 8 requests a second. Threads may
    share one client, but give each process its own. Use it in a `with` block, or call `close` at the end.

    Args:
        identity: Your own name and e-mail address, which the SEC requires with each request. By default,
            `TEXTRISK_IDENTITY`. It is needed only when a request is sent.
        cache: The folder for replies. By default, the folder `cache` in `TEXTRISK_HOME`.
        www_url: The address for filings and indexes. By default `TEXTRISK_SEC_URL`, or `https://www.sec.gov`.
        data_url: The address for companies and facts. By default `TEXTRISK_SEC_DATA_URL`, or `https://data.sec.gov`.
        transport: An httpx transport to use in place of httpx's own, for example in tests.

    Raises:
        EdgarError: An address is malformed. Each method also raises this error, or a kind of it, when it fails.

    Examples:
        This needs `TEXTRISK_IDENTITY`.

        >>> import textrisk
        >>> with textrisk.Edgar() as edgar:
        ...     entry = edgar.annual_reports("AAPL")[2022]
        ...     filing = textrisk.read_filing(edgar.download(entry))
        >>> filing.identity.form, filing.identity.fiscal_year
        ('10-K', 2022)
    """

    def __init__(
        self,
        identity: str | None = None,
        *,
        cache: str | os.PathLike[str] | None = None,
        www_url: str | None = None,
        data_url: str | None = None,
        transport: "httpx.BaseTransport | None" = None,
    ) -> None:
        settings = Settings.resolve(identity, www_url, data_url)
        folder = home() / "cache" if cache is None else Path(cache).expanduser().absolute()
        self._www = settings.www_url
        self._data = settings.data_url
        self._fetcher = Fetcher(settings, Cache(folder), transport)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connections. A later call opens new ones."""
        self._fetcher.close()

    def company(self, ticker_or_cik: str | int) -> Company:
        """Look up a company.

        Args:
            ticker_or_cik: A ticker, such as `BRK.B` or `aapl`, or a CIK, such as `320193` or `CIK0000320193`. A
                failed or delisted company has only a CIK.

        Returns:
            The `Company`, as EDGAR describes it today.
        """
        return self._profile(ticker_or_cik).value.company

    def filings(self, ticker_or_cik: str | int, forms: Forms = None) -> list[FilingEntry]:
        """List a company's filings.

        Args:
            ticker_or_cik: The company's ticker or CIK.
            forms: One form or several. By default, all. Case and hyphens are ignored, and `10-K` leaves out `10-K/A`.

        Returns:
            A `FilingEntry` for each filing, oldest first.
        """
        is_wanted = form_filter(forms)
        return [entry for entry in self._history(self._profile(ticker_or_cik)) if is_wanted(entry.form)]

    def annual_reports(self, ticker_or_cik: str | int) -> dict[int, FilingEntry]:
        """Find a company's original annual report for each fiscal year.

        A report is on Form 10-K or a variant of it, or on a foreign issuer's Form 20-F or 40-F. It is never an
        amendment.

        Args:
            ticker_or_cik: The company's ticker or CIK.

        Returns:
            A `FilingEntry` for each year, keyed by the calendar year in which the report's period ends. A period that
            ends in the first seven days of January counts as the year before.
        """
        profile = self._profile(ticker_or_cik)
        return by_fiscal_year(self._history(profile), profile.value.year_end)

    def bankruptcies(self, ticker_or_cik: str | int) -> list[date]:
        """Find the dates on which a company's bankruptcies or receiverships began, from its 8-K reports.

        Reports up to two years apart count as one case. The error rate of these rules is not known, so check the dates
        that matter.

        Args:
            ticker_or_cik: The company's ticker or CIK.

        Returns:
            For each case, the date of the earliest event in its first 8-K, oldest first. The list is empty if the
            company reported none.
        """
        return bankruptcy_dates(self.filings(ticker_or_cik), self._text)

    def facts(self, ticker_or_cik: str | int) -> list[Fact]:
        """Fetch a company's XBRL figures as they were first reported, never as restated.

        Args:
            ticker_or_cik: The company's ticker or CIK.

        Returns:
            One `Fact` for each concept, unit and period. The list is empty if the company has filed no XBRL.
        """
        cik = self._cik(ticker_or_cik)
        url = f"{self._data}/api/xbrl/companyfacts/CIK{cik:010}.json"
        try:
            return self._fetcher.fetch(url, read_facts, time.time() - _MAX_LIST_AGE).value
        except NotFoundError:
            self._profile(cik)  # Raises if it is the company that is unknown.
            return []

    def index(self, year: int, quarter: int | None = None, forms: Forms = None) -> list[FilingEntry]:
        """List what all companies filed in a calendar year, or in one of its quarters.

        Args:
            year: The year of filing, from 1993.
            quarter: 1, 2, 3 or 4. By default, every quarter that has begun.
            forms: One form or several. By default, all.

        Returns:
            A `FilingEntry` for each filing, oldest first. A joint filing comes once, under the company that sent it
            or else the lowest CIK.
        """
        read = partial(read_index, form_filter(forms))
        entries: list[FilingEntry] = []
        for period in begun_quarters(year, quarter):
            url = f"{self._www}/Archives/edgar/full-index/{period.folder}/master.idx"
            since = min(time.time() - _MAX_LIST_AGE, period.settled)
            try:
                entries += self._fetcher.fetch(url, read, since).value
            except NotFoundError:
                if today() - period.first_day > _FIRST_INDEX_WITHIN:
                    raise
        return each_once(entries)

    def daily_index(self, day: date | str, forms: Forms = None) -> list[FilingEntry]:
        """List what all companies filed on one day.

        Args:
            day: A date, or text such as `2024-01-02`.
            forms: One form or several. By default, all.

        Returns:
            A `FilingEntry` for each filing, once. The list is empty for a weekend, a holiday or a future day.

        Raises:
            NotFoundError: The day's index is not out yet. The SEC builds it from about 10 p.m. Eastern time.
        """
        day = as_day(day)
        if day > today() or day.weekday() > 4:
            return []
        quarter = Quarter.of(day)
        is_wanted = form_filter(forms)
        url = f"{self._www}/Archives/edgar/daily-index/{quarter.folder}/master.{day:%Y%m%d}.idx"
        published = midnight(day) + 30 * _HOUR
        try:
            since = min(time.time() - _HOUR, published)
            return each_once(self._fetcher.fetch(url, partial(read_index, is_wanted), since).value)
        except NotFoundError:
            if time.time() < published:
                raise NotFoundError(f"The index for {day} is not out yet. Try after 10 p.m. Eastern time.") from None
        # A holiday has no file, and an old day's file may go by another name. The quarter's index settles both.
        return [entry for entry in self.index(*quarter) if entry.filing_date == day and is_wanted(entry.form)]

    def download(self, entry: FilingEntry) -> Path:
        """Download a filing with its exhibits, unless it is in the cache already.

        Args:
            entry: The filing, from one of this client's lists.

        Returns:
            The path of the gzipped full submission in the cache, which `read_filing` and `score_filing` can read.

        Raises:
            LimitError: The filing is over 600 MB once decompressed.
        """
        return self._fetcher.fetch(f"{self._www}/{submission_path(entry)}", check_submission).path

    def _cik(self, key: str | int) -> int:
        if (cik := as_cik(key)) is not None:
            return cik
        url = f"{self._www}/files/company_tickers.json"
        return look_up(str(key), self._fetcher.fetch(url, read_tickers, time.time() - _MAX_TICKERS_AGE).value)

    def _profile(self, key: str | int) -> Copy[Profile]:
        cik = self._cik(key)
        url = f"{self._data}/submissions/CIK{cik:010}.json"
        try:
            return self._fetcher.fetch(url, read_profile, time.time() - _MAX_LIST_AGE)
        except NotFoundError:
            raise NotFoundError(
                f"The SEC knows no company with CIK {cik}. Look it up at https://www.sec.gov/search-filings/cik-lookup."
            ) from None

    def _history(self, profile: Copy[Profile]) -> list[FilingEntry]:
        """Filings move from the recent list into the pages, so a page older than the list could leave a gap."""
        entries = list(profile.value.recent)
        read = partial(read_page, profile.value.company)
        for name in profile.value.pages:
            entries += self._fetcher.fetch(f"{self._data}/submissions/{name}", read, profile.fetched).value
        return in_filing_order({entry.accession: entry for entry in reversed(entries)}.values())

    def _text(self, entry: FilingEntry) -> str:
        """The main document; empty if it is gone or unreadable."""
        try:
            return "\n".join(split_submission(read_bytes(self.download(entry))).main.lines)
        except (NotFoundError, FilingError):
            return ""
