"""The types of each function's request and reply, made from the catalogue."""

from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, create_model

from textrisk._catalogue import Each, Entry, Kind, Lines, Matrix, Named, Parameter, Rows
from textrisk._catalogue.results import Fields
from textrisk._limits import MAX_ROWS
from textrisk_api.service.settings import MAX_CALLS

Scalar = float | str | bool | None
Cik = Annotated[int, Field(ge=1, lt=10**10)]
Ticker = Annotated[str, Field(max_length=20, description="A ticker or a CIK. Never a path or a URL.")]
Year = Annotated[int, Field(ge=1990, le=2100)]
Sha256 = Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]
Records = Annotated[list[dict[str, Scalar]], Field(max_length=MAX_ROWS, fail_fast=True)]


class Request(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)


class FilingText(Request):
    text: str = Field(description="A whole filing, or only its MD&A.")


class FilingId(Request):
    id: Sha256 = Field(description="The sha256 of a filing in the store.")


class BatchCall(Request):
    function: str
    arguments: dict[str, Any] = {}


class BatchRequest(Request):
    calls: list[Annotated[BatchCall | Any, Field(union_mode="left_to_right")]] = Field(
        max_length=MAX_CALLS, description="Each call is an object with a `function` and its `arguments`."
    )


class PlottedRange(Request):
    cells: list[list[Scalar]] = Field(max_length=MAX_ROWS)
    subset: str


class CallError(BaseModel):
    code: str
    message: str


class CallResult(BaseModel):
    result: Any


class CallFailure(BaseModel):
    error: CallError


class BatchReply(BaseModel):
    results: list[CallResult | CallFailure]


AnyFiling = FilingText | FilingId | Ticker | Cik


def _limited_list(item: Any) -> Any:
    return Annotated[list[item], Field(max_length=MAX_ROWS, fail_fast=True)]


_TYPES: dict[Kind, Any] = {
    Kind.NUMBER: float,
    Kind.INTEGER: int,
    Kind.YEAR: Year,
    Kind.FLAG: bool,
    Kind.TEXT: str,
    Kind.NUMBERS: _limited_list(float | None) | float | None,
    Kind.TEXTS: _limited_list(str | None) | str | None,
    Kind.TABLE: _limited_list(dict[str, Scalar]) | dict[str, Scalar],
    Kind.RECORDS: _limited_list(dict[str, Scalar]) | dict[str, Scalar],
    Kind.MATRIX: _limited_list(dict[str, Scalar]) | _limited_list(_limited_list(Scalar)),
    Kind.SUBSET: _limited_list(bool | Literal[0, 1] | None) | str,
    Kind.DATE: Annotated[str, Field(description="Such as 2024-12-31.")],
    Kind.FILING: AnyFiling,
    Kind.COMPANY: Ticker | Cik,
}


@cache
def request_model(entry: Entry) -> type[Request]:
    fields: dict[str, Any] = {parameter.name: _field(parameter) for parameter in entry.parameters}
    model: type[Request] = create_model(f"{_title(entry)}Request", __base__=Request, **fields)
    return model


@cache
def reply_model(entry: Entry) -> type[BaseModel]:
    shape = entry.returns
    result: Any
    if isinstance(shape, Rows | Named):
        record = record_model(f"{_title(entry)}Result", shape.fields)
        result = _list_of(record) if isinstance(shape, Rows) else record
    elif isinstance(shape, Matrix):
        result = _list_of(dict[str, float | str | None])
    elif isinstance(shape, Each | Lines):
        result = _list_of(_nullable(shape.type))
        if isinstance(shape, Each) and all(parameter.kind is not Kind.TABLE for parameter in entry.by_row):
            result |= _nullable(shape.type)
    else:
        result = _nullable(shape.type)
    return create_model(f"{_title(entry)}Reply", result=(result, ...))


def record_model(name: str, fields: Fields) -> type[BaseModel]:
    definitions: dict[str, Any] = {field: (_nullable(kind), ...) for field, kind in fields.items()}
    return create_model(name, **definitions)


def example_request(entry: Entry) -> dict[str, Any]:
    return {
        name: {"text": value.read_text("utf-8")} if isinstance(value, Path) else value
        for name, value in entry.example.items()
    }


def _field(parameter: Parameter) -> tuple[Any, Any]:
    kind = Literal[parameter.choices] if parameter.choices else _TYPES[parameter.kind]
    description = parameter.help
    if parameter.columns:
        description += f" The columns read are {', '.join(parameter.columns)}."
    if parameter.required:
        return kind, Field(description=description)
    if parameter.default is None:
        kind = kind | None
    return kind, Field(parameter.default, description=description)


def _list_of(item: Any) -> Any:
    return list[item]


def _nullable(kind: type) -> Any:
    return Scalar if kind is object else kind | None


def _title(entry: Entry) -> str:
    return entry.name.title().replace("_", "")
