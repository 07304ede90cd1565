"""The reference of the commands, made from their definitions in Typer."""

import enum
import inspect
from collections.abc import Iterator
from typing import Any, get_args, get_type_hints

import typer

from docs.generate.markdown import anchor, code_list, fenced, page, sentences, table
from docs.generate.signatures import value_text
from textrisk._catalogue.docstrings import as_markdown, one_line
from textrisk_api.cli import app

# Typer's commands and parameters are Click's, or its own copies of them, depending on its version.
Command = Any
Parameter = Any

_INTRODUCTION = """
Add `--help` to any command to see its options in the terminal. `textrisk --version` shows the version.
"""
_USUAL_EXIT_CODES = (
    ("0", "The command did its work. A bad filing among good ones has its own row, and leaves the code at 0."),
    ("1", "The SEC, the store or the cluster failed. The commands below have further causes."),
    ("2", "An argument, an option or an input file is wrong. The message says which, and what was expected."),
)
_OWN_EXIT_CODES = (
    ("textrisk portfolio", "1", "The SEC failed for a borrower's filing. The pack is written all the same."),
    ("textrisk portfolio", "2", "No loan could be measured."),
    ("textrisk grade", "2", "No borrower could be graded."),
    ("textrisk score", "1", "No filing could be scored, or the SEC failed for one."),
    ("textrisk extract", "1", "No filing could be read."),
    ("textrisk history", "1", "No year could be read, or the SEC failed for one."),
    ("textrisk panel", "1", "The panel has no row, or the SEC failed and a second run is needed."),
    ("textrisk excel check", "1", "None of the front ends that were checked works."),
    ("textrisk quality check", "1", "A control of severity `ko` failed or, with `--strict`, any control failed."),
    ("textrisk quality check", "2", "There is a mistake in the rules."),
    ("textrisk quality check", "3", "No failure gave code 1, but a control could not run."),
)


def commands_page() -> str:
    return page("Commands", "the commands' help, or docs/generate/commands.py for the exit codes", _blocks())


def _blocks() -> Iterator[str]:
    commands = dict(_subcommands("textrisk", typer.main.get_command(app)))
    summaries = ((_link(name), one_line(command.help.partition("\n\n")[0])) for name, command in commands.items())
    yield _INTRODUCTION
    yield table(("Command", "Summary"), summaries)
    yield "## Exit codes"
    yield table(("Code", "Meaning"), _USUAL_EXIT_CODES)
    yield table(("Command", "Code", "Cause"), ((_link(name), code, cause) for name, code, cause in _OWN_EXIT_CODES))
    for name, command in commands.items():
        yield from _command(name, command)


def _subcommands(name: str, group: Command) -> Iterator[tuple[str, Command]]:
    for word, command in getattr(group, "commands", {}).items():
        yield f"{name} {word}", command
        yield from _subcommands(f"{name} {word}", command)


def _link(name: str) -> str:
    return f"[`{name}`](#{anchor(name)})"


def _command(name: str, command: Command) -> Iterator[str]:
    level = "#" * len(name.split())
    yield f"{level} `{name}`"
    yield fenced("text", _usage(name, command))
    yield as_markdown(command.help)
    panels: dict[str, list[tuple[str, str]]] = {"": []}
    for parameter in sorted(command.params, key=_is_option):
        row = (f"`{_as_typed(parameter)}`", _meaning(parameter, command))
        panels.setdefault(parameter.rich_help_panel or "", []).append(row)
    for panel, rows in panels.items():
        yield table((panel or "Argument or option", "Meaning"), rows)


def _usage(name: str, command: Command) -> str:
    if hasattr(command, "commands"):
        return f"{name} COMMAND"
    words = [name]
    for parameter in sorted(command.params, key=_is_option):
        if parameter.required:
            words.append(_as_typed(parameter))
        elif not _is_option(parameter):
            words.append(f"[{_as_typed(parameter)}]")
    if any(_is_option(parameter) and not parameter.required for parameter in command.params):
        words.append("[OPTIONS]")
    return " ".join(words)


def _is_option(parameter: Parameter) -> bool:
    return bool(parameter.param_type_name == "option")


def _as_typed(parameter: Parameter) -> str:
    placeholder: str = (parameter.metavar or parameter.name.upper()).strip("[]")
    if not _is_option(parameter):
        return placeholder
    flags = ", ".join([*parameter.opts, *parameter.secondary_opts])
    if parameter.is_flag:
        return flags
    return f"{flags} {placeholder}"


def _meaning(parameter: Parameter, command: Command) -> str:
    parts = [parameter.help]
    choices = _choices(parameter, command)
    if not all(choice in parameter.help for choice in choices):
        parts.append(f"One of {code_list(choices)}")
    if parameter.multiple:
        parts.append("It may be repeated")
    if parameter.required:
        parts.append("Required")
    elif parameter.default is not None and parameter.default is not False:
        default = value_text(parameter.default).strip('"').removesuffix(".0")
        parts.append(f"By default, `{default}`")
    return sentences(*parts)


def _choices(parameter: Parameter, command: Command) -> list[str]:
    annotation = get_type_hints(command.callback)[parameter.name]
    for kind in (annotation, *get_args(annotation)):
        if inspect.isclass(kind) and issubclass(kind, enum.Enum):
            return [choice.value for choice in kind]
    return []
