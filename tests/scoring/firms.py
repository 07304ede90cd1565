"""Invented companies for the stand-in SEC."""

import pandas as pd

from tests.invented import ANALYSIS, report
from tests.sec_server import _wrapped

DOUBT = "These conditions raise substantial doubt about our ability to continue as a going concern."
PETITION = "Item 1.03 Bankruptcy or Receivership. The Company filed a voluntary petition under Chapter 11."


def annual(year, *more):
    """A report that differs from another year's only in its figures, and in `more`."""
    return report(*ANALYSIS, f"We paid dividends of ${year - 1990} million to shareholders in March {year}.", *more)


def add_firm(server, cik, years, ticker=(), bankrupt=None, more=None):
    """Each year ends in December, and is reported on the first of March."""
    server.add_company(cik, f"Invented Works {cik}", ticker, sic=3420)
    for year in years:
        server.add_filing(cik, "10-K", f"{year + 1}-03-01", f"{year}-12-31", annual(year, *(more or {}).get(year, ())))
    if bankrupt:
        server.add_filing(cik, "8-K", bankrupt, bankrupt, PETITION, items="1.03")


def save(path, cik, period, filed="", form="10-K"):
    """A submission on disk, whose header has no filing date unless one is given."""
    path.parent.mkdir(exist_ok=True)
    accession = f"{cik or 0:010}-00-000001"
    path.write_bytes(_wrapped(annual(int(period[:4])), accession, form, filed, period, cik, "Invented Works"))
    return path


def weekly(level=40.0, swing=1.02, end="2025-02-28"):
    """A year of invented share prices, which go up and down by `swing` in turn."""
    days = pd.date_range(end=end, periods=53, freq="7D")
    return pd.Series([level, level * swing] * 26 + [level], index=days, name="close")


def downloads(server):
    return [request.path for request in server.requests if "/Archives/" in request.path]
