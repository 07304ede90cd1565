"""What each function and argument is called in a spreadsheet, and its help text."""

from textrisk._catalogue import Entry, Kind, Parameter, catalogue

NAMESPACE = "TR"

_IN_A_SHEET = {
    Kind.TABLE: "A range with a header row.",
    Kind.RECORDS: "A range with a header row.",
    Kind.MATRIX: "A range with its labels.",
    Kind.SUBSET: "A text, or a column beside the table.",
    Kind.TEXT: "A cell or a range.",
    Kind.FILING: "In a sheet: a ticker, a CIK, a file, or a range of its text.",
}


def sheet_names() -> list[tuple[str, Entry]]:
    """Each name without the namespace, aliases included."""
    return [(name.upper(), entry) for entry in catalogue().values() for name in (entry.name, entry.alias) if name]


def argument_help(parameter: Parameter) -> str:
    default = str(parameter.default).upper() if isinstance(parameter.default, bool) else parameter.default
    parts = (parameter.help, _IN_A_SHEET.get(parameter.kind), default is not None and f"By default, {default}.")
    return " ".join(part for part in parts if part)


def signature(entry: Entry) -> str:
    arguments = ", ".join(p.name if p.required else f"[{p.name}]" for p in entry.parameters)
    return f"={NAMESPACE}.{entry.name.upper()}({arguments})"
