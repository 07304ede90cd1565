"""The distance to default, on invented prices."""

import numpy as np
import pandas as pd
import pytest

import textrisk
from textrisk._catalogue.calls import Call, run_call
from textrisk._catalogue.entries import catalogue
from textrisk._failures import Failure
from textrisk._inputs.prices.reader import read_prices

AMOUNTS = {"market_value": 600, "current_liabilities": 250, "long_term_debt": 300}
RIGHT = 2.2915


def invented_prices(frequency="B", a_year=252, volatility=0.5, start=80.0):
    """A year of prices whose sample volatility is exact."""
    shocks = np.random.default_rng(3).normal(size=a_year)
    returns = (shocks - shocks.mean()) / shocks.std(ddof=1) * volatility / np.sqrt(a_year)
    days = pd.date_range(end="2024-12-31", periods=a_year + 1, freq=frequency)
    return pd.Series(start * np.exp(np.append(0, returns.cumsum())), index=days)


def details(prices, **arguments):
    return textrisk.distance_to_default_details(prices, **AMOUNTS | arguments)


def moved(prices, factor, place=150):
    return prices * np.where(np.arange(len(prices)) >= place, factor, 1)


DAILY = invented_prices()
OTHER = invented_prices(volatility=0.2)


@pytest.mark.parametrize(("frequency", "a_year"), [("B", 252), ("W-FRI", 52), ("ME", 12), ("D", 364)])
def test_the_worked_example_at_any_spacing_and_in_either_order(frequency, a_year):
    prices = invented_prices(frequency, a_year)
    for series in (prices, prices[::-1], prices.tz_localize("Asia/Tokyo")):
        distance = textrisk.distance_to_default(series, **AMOUNTS)
        assert type(distance) is float
        assert distance == pytest.approx(RIGHT, abs=0.02 if frequency == "ME" else 1e-4)


def test_only_the_year_to_the_as_of_date_counts():
    wild = invented_prices(volatility=2)
    longer = pd.concat([wild.shift(-400, "D"), DAILY, wild.shift(400, "D")])
    assert details(longer, as_of="2024-12-31")["distance_to_default"] == pytest.approx(RIGHT, abs=1e-4)


def lines(header, row, prices=DAILY):
    return "\n".join([header, *(row.format(d=d, p=p, o=OTHER[d]) for d, p in prices.items())]) + "\n"


EXPORTS = {
    "yahoo": lines("Date,Open,Close,Adj Close,Volume", "{d:%Y-%m-%d},{o},{o},{p},45000")
    + "2025-01-01,null,null,null,null\n",
    "nasdaq": lines("Date,Close/Last,Volume,Open", "{d:%m/%d/%Y},${p:.4f},45000,${o:.2f}", DAILY[::-1]),
    "stooq": lines("Data,Otwarcie,Zamkniecie,Wolumen", "{d:%Y-%m-%d},{o},{p},45000"),
    "stooq in bulk": lines("<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>", "ABC.US,D,{d:%Y%m%d},000000,{o},{p}"),
    "investing": lines('\ufeff"Date","Price","Open","Vol.","Change %"', '"{d:%b %d, %Y}","{p}","{o}","1.2M","0.5%"'),
    "google": lines("Date,Close", "{d.month}/{d.day}/{d.year} 16:00:00,{p}"),
    "bloomberg": lines(
        "Security,ABC US Equity\nStart Date,1/1/2024\nPeriod,D\n\nDate,PX_LAST,PX_VOLUME", "{d:%m/%d/%Y},{p},45000"
    ),
    "bloomberg pairs": lines(
        "XYZ US Equity,,,ABC US Equity,\nDate,PX_LAST,,Date,PX_LAST", "{d:%m/%d/%Y},{o},,{d:%m/%d/%Y},{p}"
    ),
    "refinitiv": lines("Abc Inc | Price History\n\nExchange Date,Close,Net,%Chg,Open", "{d:%d-%b-%Y},{p},+1,+1%,{o}"),
    "yfinance": lines(
        "Price,Close,Close,Open,Open\nTicker,XYZ,ABC,XYZ,ABC\nDate,,,,", "{d:%Y-%m-%d} 00:00:00-05:00,{o},{p},{o},{o}"
    ),
    "yfinance by ticker": lines(
        "Ticker,XYZ,XYZ,ABC,ABC\nPrice,Open,Close,Open,Close\nDate,,,,", "{d:%Y-%m-%d},{o},{o},{o},{p}"
    ),
    "european": lines("Datum;Erster;Schlusskurs", "{d:%d/%m/%Y};{o};{p}").replace(".", ",").replace("/", "."),
    "long": lines("Symbol,Date,Close", "XYZ,{d:%Y-%m-%d},{o}\nABC,{d:%Y-%m-%d},{p}"),
    "wide": lines("date,LOW,ABC,NA", "{d:%Y-%m-%d},{o},{p},"),
    "volume first": lines("Volume,Close,Date", "45000,{p},{d:%Y-%m-%d}"),
    "a row of units": lines("Ticker,Date,Close\n-,-,USD", "XYZ,{d:%Y-%m-%d},{o}\nABC,{d:%Y-%m-%d},{p}"),
    "duplicates": lines("Date,Close", "{d:%Y-%m-%d},{p}\n{d:%Y-%m-%d},{p}"),
}


@pytest.mark.parametrize("vendor", EXPORTS)
def test_an_ordinary_export_is_read_without_a_warning(vendor, tmp_path):
    path = tmp_path / "prices.csv"
    path.write_text(EXPORTS[vendor], encoding="utf-8")
    assert textrisk.distance_to_default(path, **AMOUNTS, ticker="abc") == pytest.approx(RIGHT, abs=1e-4)


def test_tables_in_memory_are_read_like_files(tmp_path):
    two_levels = pd.concat({("Close", "ABC"): DAILY, ("Close", "XYZ"): OTHER, ("Open", "ABC"): OTHER}, axis=1)
    serials = pd.DataFrame({"Date": (DAILY.index - pd.Timestamp("1899-12-30")).days, "Close": DAILY.to_numpy()})
    stacked = pd.concat({"ABC": DAILY, "XYZ": OTHER}, names=["ticker", "date"])
    headless = pd.DataFrame(serials.to_numpy()[1:], columns=serials.to_numpy()[0])
    serials.to_excel(tmp_path / "prices.xlsx", index=False)
    DAILY.to_frame("close").tz_localize("America/New_York").to_parquet(tmp_path / "prices.parquet")
    files = (tmp_path / "prices.xlsx", tmp_path / "prices.parquet")
    for table in (two_levels, two_levels.swaplevel(axis=1), serials, stacked, DAILY.to_dict(), *files):
        assert textrisk.distance_to_default(table, **AMOUNTS, ticker="ABC") == pytest.approx(RIGHT, abs=1e-4)
    assert textrisk.distance_to_default(headless, **AMOUNTS) == pytest.approx(RIGHT, abs=0.02)


@pytest.mark.parametrize("spelling", ["%d/%m/%Y", "%m/%d/%Y"])
def test_first_days_of_months_show_their_order(spelling):
    prices = invented_prices("MS", 12)
    assert details(prices.set_axis(prices.index.strftime(spelling)))["last_date"].isoformat() == "2024-12-01"


def test_one_company_with_bad_rows_leaves_the_others_whole():
    table = pd.DataFrame({"ABC": DAILY, "XYZ": OTHER.astype(object)})
    table.iloc[::3, 1] = "halted"
    prices = read_prices(table)
    assert not prices.one("ABC").cautions
    assert prices.one("XYZ").cautions[0].is_doubt
    assert prices.find("QRS") is None
    with pytest.raises(textrisk.InputError, match="ABC, XYZ"):
        prices.one()


@pytest.mark.parametrize(("factor", "name"), [(1 / 2, "2-for-1"), (1 / 10, "10-for-1"), (8, "1-for-8")])
def test_a_split_is_removed_with_a_warning(factor, name):
    with pytest.warns(UserWarning, match=name):
        assert textrisk.distance_to_default(moved(DAILY, factor), **AMOUNTS) == pytest.approx(RIGHT, abs=0.01)
    confirmed = textrisk.distance_to_default(moved(DAILY, factor), **AMOUNTS, splits="remove")
    assert confirmed == pytest.approx(RIGHT, abs=0.01)


@pytest.mark.parametrize(
    "prices",
    [
        moved(invented_prices(start=6), 0.5),
        moved(DAILY, 0.5).rename("Adj Close"),
        moved(DAILY, 0.5, place=252),
        moved(DAILY, 0.41),
        moved(DAILY, 0.5)
        * np.where((np.arange(253) > 150) & (np.arange(253) % 2 == 1) & (np.arange(253) < 162), 0.85, 1),
    ],
    ids=["cheap", "adjusted", "last day", "no split's ratio", "turbulent"],
)
def test_a_crash_stays_in_the_volatility(prices):
    result = details(prices)
    assert "real move" in result["warnings"]
    assert result["volatility"] > 0.8
    assert result["volatility"] == details(prices, splits="none")["volatility"]


def test_a_distressed_firm_is_not_refused():
    collapse = invented_prices(volatility=1.5, start=3) * np.exp(np.linspace(0, -3, 253))
    assert details(collapse, market_value=1)["distance_to_default"] < 0.1


def replaced(start, stop, price):
    prices = DAILY.copy()
    prices.iloc[start:stop] = price
    return prices


@pytest.mark.parametrize(
    ("prices", "arguments", "warning"),
    [
        (replaced(220, 253, DAILY.iloc[219]), {}, "has not changed since"),
        (replaced(0, 60, DAILY.iloc[60]), {}, "stale until"),
        (replaced(100, 130, DAILY.iloc[99]), {}, "gap, or are stale"),
        (replaced(100, 130, np.nan), {}, "gap, or are stale"),
        (replaced(100, 101, 0), {}, "zero or less"),
        (replaced(100, 101, DAILY.iloc[100] * 100), {}, "both their neighbours"),
        (pd.concat([DAILY.iloc[[9]] * 2, DAILY]), {}, "different prices"),
        (DAILY[-100:], {}, "cover only"),
        (DAILY, {"as_of": "2025-02-15"}, "46 days before"),
    ],
)
def test_a_fault_is_mended_with_a_warning(prices, arguments, warning):
    result = details(prices, **arguments)
    assert warning in result["warnings"]
    assert result["volatility"] == pytest.approx(0.5, abs=0.05)


@pytest.mark.parametrize(
    ("prices", "arguments", "message"),
    [
        (DAILY[-8:], {}, "too few"),
        (DAILY[-25:], {}, "too few"),
        (DAILY * 0 + 5, {}, "stale"),
        (DAILY.pct_change(), {}, "not returns"),
        (DAILY.reset_index(drop=True), {}, "no column of dates"),
        (DAILY.to_frame("Volume"), {}, "no column of closing prices"),
        (pd.concat([DAILY, OTHER]), {}, "several companies"),
        (DAILY, {"as_of": "2025-08-01"}, "last fresh price"),
        (DAILY, {"as_of": "2020-01-01"}, "year up to 2020"),
        (DAILY, {"market_value": 600e3}, "another unit"),
        (DAILY, {"market_value": 0.6}, "another unit"),
        (DAILY, {"market_value": 0}, "market_value"),
        (DAILY, {"long_term_debt": float("nan")}, "or 0 if there is none"),
        (DAILY, {"current_liabilities": 0, "long_term_debt": 0}, "owes nothing"),
    ],
)
def test_what_cannot_be_mended_is_refused(prices, arguments, message):
    with pytest.raises(textrisk.InputError, match=message):
        details(prices, **arguments)


def test_a_doubt_is_an_error_where_no_warning_can_be_seen():
    records = [{"date": str(day.date()), "close": price} for day, price in moved(DAILY, 0.5).items()]
    entry = catalogue()["distance_to_default"]
    failure = run_call(Call(entry, {"prices": records} | AMOUNTS))
    assert isinstance(failure, Failure)
    assert "distance_to_default_details" in repr(failure)
    assert run_call(Call(entry, {"prices": records, "splits": "remove"} | AMOUNTS)) == pytest.approx(RIGHT, abs=1e-4)
