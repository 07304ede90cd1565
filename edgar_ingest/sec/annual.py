"""Which filing is the annual report of which fiscal year."""

from datetime import date, timedelta

from edgar_ingest.sec.records import FilingEntry, form_filter

ANNUAL_FORMS = ("10-K", "10-K405", "10-KSB", "10-KSB40", "10-KT", "10-KT405")
"""The 10-K family, without amendments."""

FOREIGN_ANNUAL_FORMS = ("20-F", "40-F")

_YEAR_END_DRIFT = timedelta(days=7)  # A 52/53-week year may end this far into January.
_QUICKEST_REPORT = timedelta(days=5)  # A period that ends later than this before the filing is a keying error.
_USUAL_DELAY = timedelta(days=90)


def by_fiscal_year(filings: list[FilingEntry], year_end: str) -> dict[int, FilingEntry]:
    """Each year's 10-K or, for a year without one, its 20-F or 40-F."""
    years = _reports_on(FOREIGN_ANNUAL_FORMS, filings, year_end) | _reports_on(ANNUAL_FORMS, filings, year_end)
    return dict(sorted(years.items()))


def _reports_on(forms: tuple[str, ...], filings: list[FilingEntry], year_end: str) -> dict[int, FilingEntry]:
    """Of several reports for a year, a full year beats a transition period, a dated one beats an undated one, and
    then the first filed wins.
    """
    is_annual = form_filter(forms)
    reports = [entry for entry in filings if is_annual(entry.form)]
    dated = {
        entry: end for entry in reports if (end := entry.report_date) and entry.filing_date - end >= _QUICKEST_REPORT
    }
    years: dict[int, FilingEntry] = {}
    for entry in sorted(reports, key=lambda entry: ("KT" in entry.form, entry not in dated, entry.filing_date)):
        end = dated.get(entry) or _likely_end(entry.filing_date, dated, year_end)
        years.setdefault((end - _YEAR_END_DRIFT).year, entry)
    return years


def _likely_end(filed: date, dated: dict[FilingEntry, date], year_end: str) -> date:
    """The last year end before the filing. Companies move it, so a neighbouring report tells it better than today's."""
    if dated:
        year_end = f"{dated[min(dated, key=lambda entry: abs(entry.filing_date - filed))]:%m%d}"
    try:
        end = date(filed.year, int(year_end[:2]), min(int(year_end[2:]), 28))
    except ValueError:
        return filed - _USUAL_DELAY
    return end if filed - end >= _QUICKEST_REPORT else end.replace(year=end.year - 1)
