"""What the workers do for each route: a request's body in, and the JSON of its reply out."""

import json
import tempfile
from dataclasses import asdict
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
from textrisk._scoring.custom_model import custom_model, make_score
from textrisk._scoring.details import ScoreDetails
from textrisk._scoring.filing_keys import PastedText
from textrisk._scoring.lookup import LookupResult, look_up, score_filing, usual_database
from textrisk._scoring.records import Record
from textrisk._scoring.score import FilingScore, details_of
from textrisk._text.facts.credit_fact import FACT_FIELDS, fact_row
from textrisk_api.service.requests import FILING_IN_JSON, Body, call_of, checked, parsed, reference_of
from textrisk_api.service.schemas import (
    AnyFiling,
    BatchCall,
    BatchRequest,
    FilingId,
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


class ScoreRequest(Request):
    filing: AnyFiling = Field(description="The filing's text, its id in the store, a ticker or a CIK.")
    year: Year | None = Field(default=None, description="A company's fiscal year. By default, its latest.")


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


def handle_score(upload: Upload, report: bool, keep: bool, market_value: float | None) -> bytes:
    if keep and market_value is not None:
        raise InputError("keep: got it with market_value; the store holds only scores from the filing's own figures")
    if upload.is_json:
        request = checked(ScoreRequest, parsed(upload.body), {"filing": FILING_IN_JSON})
        reference = reference_of(request.filing)
        result = look_up(reference, request.year)
        is_new = isinstance(reference, PastedText)
        if market_value is not None:
            result = _score_again(result.details, market_value)
    else:
        result = _score_files(upload, market_value)
        is_new = True
    if keep and is_new:
        usual_database().save(Record.of(result.details))
    return _json({"result": result.row | _explanation(result.score, report)})


def _score_again(score: ScoreDetails, market_value: float) -> LookupResult:
    return LookupResult(make_score(custom_model(), score.filing, "", market_value, score.text))


def _score_files(upload: Upload, market_value: float | None) -> LookupResult:
    with tempfile.TemporaryDirectory(prefix="textrisk-") as folder:
        main, *exhibits = sorted(upload.save(Path(folder)), key=_is_exhibit)
        result = LookupResult(score_filing(main, exhibits, market_value))
        # The row would otherwise name the exhibits by their temporary paths.
        result.row["exhibits"] = ", ".join(path.name for path in exhibits) or None
    return result


def _explanation(score: FilingScore, report: bool) -> dict[str, Any]:
    """Give the fields that `Score` adds to a row of scores."""
    effects = [{name: plain_value(getattr(effect, name)) for name in _EFFECT} for effect in score.accounting_reasons]
    findings = details_of(score).text.findings
    return {
        "credit_facts": list(map(fact_row, findings.facts)),
        "ended_facts": list(map(fact_row, findings.ended)),
        "accounting_reasons": effects,
        "text_reasons": list(map(asdict, score.text_reasons)),
        "disclosure_sentences": [disclosure._asdict() for disclosure in score.disclosures],
        "report": score.to_html() if report else None,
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
