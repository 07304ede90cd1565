"""What the workers do for each route: a request's body in, and the JSON of its reply out."""

import json
import tempfile
from dataclasses import asdict, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, Field

from edgar_ingest.compression import read_bytes
from edgar_ingest.decoding import narrow
from edgar_ingest.exhibits import HEAD_BYTES, exhibit_type
from textrisk._catalogue import catalogue
from textrisk._catalogue.calls import Call, run_call, run_calls
from textrisk._catalogue.results import plain_value
from textrisk._columns.scores import COLUMNS
from textrisk._errors import InputError
from textrisk._failures import Failure, attempt
from textrisk._outputs.reasons import REASON_FIELDS, reason_row
from textrisk._scoring.filing_keys import PastedText
from textrisk._scoring.lookup import LookupResult, look_up, score_filing, usual_database
from textrisk._scoring.records import Record
from textrisk._scoring.score import FilingScore, details_of
from textrisk._scoring.share_prices import MarketData, market_data
from textrisk._text.facts.credit_fact import FACT_FIELDS, fact_row
from textrisk_api.service.requests import FILING_IN_JSON, Body, call_of, checked, parsed, reference_of
from textrisk_api.service.schemas import (
    AnyFiling,
    BatchCall,
    BatchRequest,
    FilingId,
    Records,
    Request,
    Scalar,
    Year,
    record_model,
)
from textrisk_api.service.settings import MAX_CALLS
from textrisk_api.service.uploads import Upload
from xl_addin.cells import grid_from_json, grid_to_json
from xl_addin.formulas import evaluate

_EFFECT = {"label": str, "value": float, "typical": float, "log_odds": float, "reason": str}
_FACT = record_model("CreditFact", FACT_FIELDS)
_REASON = record_model("PdReason", REASON_FIELDS)


class ScoreRequest(Request):
    filing: AnyFiling = Field(description="The filing's text, its id in the store, a ticker or a CIK.")
    year: Year | None = Field(default=None, description="A company's fiscal year. By default, its latest.")
    prices: Records | None = Field(default=None, description="A year of share prices, each with its date and close.")


class Quote(BaseModel):
    sentence: str
    signal: str
    grades: float


class TextReason(BaseModel):
    subject: str
    grades: float
    quotes: list[Quote]


class Disclosure(BaseModel):
    kind: str
    sentence: str


class Score(record_model("ScoreRow", COLUMNS)):  # type: ignore[misc]
    credit_facts: list[_FACT] = Field(description="The matters that stand, gravest first.")  # type: ignore[valid-type]
    ended_facts: list[_FACT] = Field(description="The matters that are said to be over.")  # type: ignore[valid-type]
    accounting_reasons: list[record_model("Effect", _EFFECT)]  # type: ignore[valid-type]
    text_reasons: list[TextReason]
    disclosure_sentences: list[Disclosure]
    report: str | None = Field(description="The report page, if it was asked for.")
    pd_reasons: list[_REASON] = Field(description="The steps from a typical firm's PD to `pd`.")  # type: ignore[valid-type]
    pd_curve: list[float | None] = Field(description="The probability of default within each of 1 to 10 years.")


class ScoreReply(BaseModel):
    result: Score


class _ErrorCell(Request):
    error: Annotated[str, Field(max_length=20)]


class _Formula(Request):
    function: str
    arguments: list[list[list[Scalar | _ErrorCell | FilingId]] | None]


class _Formulas(Request):
    calls: list[_Formula] = Field(max_length=MAX_CALLS)


def warm_up() -> bytes:
    """Load what the first call would otherwise wait for."""
    return _json([run_call(Call(catalogue()["rating"], {"pd": 0.01}))])


def handle_call(body: Body, name: str) -> bytes | Failure:
    result = run_call(call_of(catalogue()[name], parsed(body)))
    return result if isinstance(result, Failure) else _json({"result": result})


def handle_batch(body: Body) -> bytes:
    request = checked(BatchRequest, parsed(body))
    results = run_calls([attempt(_batch_call, call) for call in request.calls])
    return _json({"results": list(map(_batch_reply, results))})


def handle_formulas(body: Body) -> bytes:
    data = parsed(body)
    checked(_Formulas, data)  # The cells are read from the JSON itself, where a whole number is still whole.
    formulas = []
    for call in data["calls"]:
        grids = [grid_from_json(grid) if grid else None for grid in call["arguments"]]
        formulas.append((call["function"], grids))
    return _json({"results": list(map(grid_to_json, evaluate(formulas, local=False)))})


def handle_score(
    upload: Upload, report: bool, keep: bool, market_value: float | None, as_of: str | None = None
) -> bytes:
    if upload.is_json:
        request = checked(ScoreRequest, parsed(upload.body), {"filing": FILING_IN_JSON})
        market = market_data(market_value, request.prices, as_of)
        reference = reference_of(request.filing)
        _check_may_keep(keep, market)
        own_result = look_up(reference, request.year)
        is_new = isinstance(reference, PastedText)
    else:
        own_result, market = _score_files(upload, market_value, as_of)
        _check_may_keep(keep, market)
        is_new = True
    if keep and is_new:
        usual_database().save(Record.of(own_result.details))
    result = own_result.in_market(market)
    return _json({"result": result.row | _explanation(result.score, report)})


def _check_may_keep(keep: bool, market: MarketData) -> None:
    arguments = {"market_value": market.value, "prices": market.prices, "as_of": market.as_of}
    given = [name for name, value in arguments.items() if value is not None]
    if keep and given:
        raise InputError(f"keep: got it with {given[0]}; the store holds only scores from the filing's own figures")


def _score_files(upload: Upload, market_value: float | None, as_of: str | None) -> tuple[LookupResult, MarketData]:
    """The filing's own score, and the market that was sent with it."""
    with tempfile.TemporaryDirectory(prefix="textrisk-") as folder:
        files = upload.save_by_field(Path(folder))
        documents = [path for field, path in files if field != "prices"]
        prices = [path for field, path in files if field == "prices"]
        if not documents or len(prices) > 1:
            raise InputError("Send the filing as -F file=@report.htm, and any prices as one -F prices=@prices.csv")
        main, *exhibits = sorted(documents, key=_is_exhibit)
        market = _market_sent(market_value, prices[0] if prices else None, as_of)
        result = LookupResult(score_filing(main, exhibits))
        # The row would otherwise name the exhibits by their temporary paths.
        result.row["exhibits"] = ", ".join(path.name for path in exhibits) or None
    return result, market


def _market_sent(market_value: float | None, prices: Path | None, as_of: str | None) -> MarketData:
    """A message names the file of prices as it was sent, and not by its temporary path."""
    if prices is None:
        return market_data(market_value, None, as_of)
    try:
        market = market_data(market_value, prices, as_of)
    except InputError as error:
        raise InputError(str(error).replace(str(prices), prices.name)) from None
    return replace(market, prices=replace(market.prices, source=prices.name)) if market.prices else market


def _explanation(score: FilingScore, report: bool) -> dict[str, Any]:
    """Give the fields that `Score` adds to a row of scores."""
    effects = [{name: plain_value(getattr(effect, name)) for name in _EFFECT} for effect in score.accounting_reasons]
    reason_rows = map(reason_row, score.reasons)
    findings = details_of(score).text.findings
    return {
        "credit_facts": list(map(fact_row, findings.facts)),
        "ended_facts": list(map(fact_row, findings.ended)),
        "accounting_reasons": effects,
        "text_reasons": list(map(asdict, score.text_reasons)),
        "disclosure_sentences": [disclosure._asdict() for disclosure in score.disclosures],
        "report": score.to_html() if report else None,
        "pd_reasons": [{name: plain_value(value) for name, value in row.items()} for row in reason_rows],
        "pd_curve": list(map(plain_value, score.pd_curve.values())),
    }


def _batch_call(item: Any) -> Call | Failure:
    call = item if isinstance(item, BatchCall) else checked(BatchCall, item)
    entry = catalogue().get(call.function)
    if entry:
        return call_of(entry, call.arguments)
    suggestions = get_close_matches(call.function[:60].lower(), catalogue(), 1)
    expected = suggestions[0] if suggestions else "one in /docs"
    return Failure("not_found", f"function: got {call.function!r:.60}; expected {expected}")


def _batch_reply(result: Any) -> dict[str, Any]:
    if isinstance(result, Failure):
        return {"error": {"code": result.code, "message": result.message}}
    return {"result": result}


def _is_exhibit(path: Path) -> bool:
    return exhibit_type(path.name, narrow(read_bytes(path, first=HEAD_BYTES))) is not None


def _json(value: Any) -> bytes:
    return json.dumps(value, allow_nan=False, separators=(",", ":")).encode()
