"""How each kind of fact is worded. A module here is a kind: its name is the kind's, and it holds a `KIND`."""

from importlib import import_module
from pkgutil import iter_modules

from textrisk_lexicons.facts.wording import Kind

_FOUND: dict[str, Kind] = {
    module.name: import_module(f"{__name__}.{module.name}").KIND for module in iter_modules(__path__)
}
KINDS = dict(sorted(_FOUND.items(), key=lambda named: named[1].rank))
"""Each kind by its name, with the gravest first."""
