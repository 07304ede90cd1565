"""The job that makes a pack takes prices, and gives what Python gives. The filing and the prices are invented."""

import pandas as pd
import pytest

from tests.contract.test_real_book import finished
from tests.invented import SOUND
from tests.pack.test_market_and_default import AS_OF, LOAN, VALUE, borrower, prices


def test_the_job_takes_prices(http):
    book = pd.DataFrame([LOAN | {"filing": "report.htm", "equity_market_value": VALUE, **AS_OF}])
    uploads = {
        "book.csv": book.to_csv(index=False),
        "TWP-prices.csv": prices().to_csv(index=False),
        "report.htm": SOUND.read_bytes(),
    }
    reply = http.post("/v1/portfolio", files=[("file", upload) for upload in uploads.items()])
    (found,) = http.get(finished(http, reply)).json()["borrowers"]
    assert found["pd"] == pytest.approx(borrower(prices(ticker="TWP"), equity_market_value=VALUE)[0]["pd"])
    assert "from TWP-prices.csv" in found["market"]


def test_a_book_in_json_takes_prices(http):
    records = prices(cik=9900001).astype({"date": str}).to_dict("records")
    request = {"book": [{"drawn": 100, "cik": 9900001}], "assumptions": AS_OF, "prices": records}
    (found,) = http.get(finished(http, http.post("/v1/portfolio", json=request))).json()["borrowers"]
    assert "from prices.jsonl up to 2025-03-31" in found["market"]
