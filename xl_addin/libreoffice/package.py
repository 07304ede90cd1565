"""Build the ``.oxt`` from the catalogue.

Its interface goes in as IDL source, which LibreOffice reads as well as a compiled library, so users need no SDK.
"""

import json
import os
import sys
import zipfile
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from textrisk._catalogue import Kind, catalogue_version
from xl_addin.names import NAMESPACE, argument_help, function_help, sheet_names

IDENTIFIER = "org.textrisk.calc"
# Saved documents name each function by the service and its method, so neither may ever change.
_SERVICE = "org.textrisk.Functions"
_TEMPLATES = ("META-INF/manifest.xml", "description.xml", "functions.idl", "functions.xcu", "functions.components")
# The extension keeps these variables, because Calc is seldom started from the shell that has them.
_SETTINGS_KEPT = ("TEXTRISK_HOME", "TEXTRISK_IDENTITY", "TEXTRISK_TONE_MODEL", "TEXTRISK_FLOORS")
# Calc passes a single blank cell as 0. For any other kind of argument, a 0 can only be a blank.
_ZERO_MEANS = dict.fromkeys((Kind.NUMBER, Kind.NUMBERS, Kind.INTEGER), "unclear") | {Kind.FLAG: "false"}


def method_name(name: str) -> str:
    return NAMESPACE.lower() + name.title().replace("_", "")


def stored_name(name: str) -> str:
    """The name under which Calc finds the function in a saved file."""
    return f"{_SERVICE}.{method_name(name)}".upper()


def write_extension(path: Path) -> None:
    templates = Environment(loader=PackageLoader(__package__, "extension"), autoescape=True, undefined=StrictUndefined)
    functions = [(f"{NAMESPACE}.{name}", method_name(name), entry) for name, entry in sheet_names()]
    values = {
        "functions": functions,
        "service": _SERVICE,
        "identifier": IDENTIFIER,
        "version": catalogue_version(),
        "function_help": function_help,
        "argument_help": argument_help,
    }
    settings = {
        "python": sys.executable,
        "environment": {name: os.environ[name] for name in _SETTINGS_KEPT if name in os.environ},
        "service": _SERVICE,
        "interface": "org.textrisk.XFunctions",
        "methods": {
            method: (entry.name, [(p.name, _ZERO_MEANS.get(p.kind, "blank")) for p in entry.parameters])
            for _, method, entry in functions
        },
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in _TEMPLATES:
            archive.writestr(name, templates.get_template(Path(name).name).render(values))
        archive.write(Path(__file__).with_name("extension") / "component.py", "component.py")
        archive.writestr("settings.json", json.dumps(settings))
