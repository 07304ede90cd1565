"""Run many calls at once. Calls that differ only in their rows become one call on whole arrays."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from textrisk._catalogue.cautions import without_warnings
from textrisk._catalogue.entries import Entry
from textrisk._catalogue.kinds import Kind
from textrisk._catalogue.results import Each
from textrisk._failures import Failure, attempt


class Call(NamedTuple):
    entry: Entry
    arguments: dict[str, Any]
    """Plain values: a table is a list of records, or one record."""


def run_call(call: Call) -> Any:
    """Give the result in its plain form, or a `Failure`."""
    with without_warnings():
        return attempt(lambda: call.entry.returns.plain(call.entry.function(**call.arguments)))


def run_calls(calls: Sequence[Call | Failure]) -> list[Any]:
    """Do what `run_call` does for each call. A failure among the calls keeps its place among the results."""
    results: list[Any] = list(calls)
    groups: defaultdict[Hashable, list[int]] = defaultdict(list)
    for position, call in enumerate(calls):
        if isinstance(call, Call):
            groups[_join_key(call) or position].append(position)
    for positions in groups.values():
        joinable_calls = [results[position] for position in positions]
        for position, result in zip(positions, _run_joined(joinable_calls), strict=True):
            results[position] = result
    return results


def row_count(call: Call) -> int | None:
    """Count the rows of a call. The result is None if its lists differ in length, which the function will reject."""
    values = (call.arguments.get(parameter.name) for parameter in call.entry.by_row)
    lengths = {len(value) for value in values if isinstance(value, list)}
    if len(lengths) > 1:
        return None
    return lengths.pop() if lengths else 1


def _join_key(call: Call) -> Hashable | None:
    """Give a key that calls share if they differ only in their rows, or None for a call that must run alone."""
    row_parameters = [parameter for parameter in call.entry.by_row if parameter.name in call.arguments]
    if not row_parameters or not row_count(call):
        return None
    options = dict(call.arguments)
    for parameter in row_parameters:
        value = options[parameter.name]
        columns = None
        if parameter.kind is Kind.TABLE:
            # A table with no usable column is rejected, and must not pass for one whose values are missing.
            columns = {tuple(row) for row in _rows(value, 1)}
        options[parameter.name] = (columns, value is None)
    return call.entry.name, repr(options)


def _run_joined(calls: list[Call]) -> list[Any]:
    """Run the calls as one. If that call fails, halve it until the calls at fault stand alone."""
    first = calls[0]
    if len(calls) == 1:
        return [run_call(first)]
    counts = [row_count(call) or 0 for call in calls]
    joined_arguments = {
        name: [row for call, count in zip(calls, counts, strict=True) for row in _rows(call.arguments[name], count)]
        for name in _arguments_with_rows(first)
    }
    rows = run_call(Call(first.entry, first.arguments | joined_arguments))
    if isinstance(rows, Failure):
        half = len(calls) // 2
        return _run_joined(calls[:half]) + _run_joined(calls[half:])

    results = []
    start = 0
    for call, count in zip(calls, counts, strict=True):
        has_rows = any(isinstance(call.arguments[name], list | dict) for name in joined_arguments)
        if isinstance(first.entry.returns, Each) and not has_rows:
            results.append(rows[start])
        else:
            results.append(rows[start : start + count])
        start += count
    return results


def _arguments_with_rows(call: Call) -> list[str]:
    """Name the arguments to join. An optional argument of None was left out, so it has no rows."""
    return [
        parameter.name
        for parameter in call.entry.by_row
        if parameter.name in call.arguments and (parameter.required or call.arguments[parameter.name] is not None)
    ]


def _rows(value: Any, count: int) -> list[Any]:
    return value if isinstance(value, list) else [value] * count
