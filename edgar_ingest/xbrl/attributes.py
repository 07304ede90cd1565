"""The attributes of a fact's opening tag."""

import re
from collections.abc import Callable
from functools import lru_cache
from operator import itemgetter

# In lower case, as a browser saves them.
_NAMES = (b"name", b"contextref", b"unitref", b"format", b"scale", b"decimals", b"sign", b"nil")
_NAME = re.compile(rb"[\s:](\w{1,40}+)\s?=\s?\Z")


def read_attributes(tag: bytes) -> tuple[bytes, ...]:
    """The name, context, unit, format, scale, decimals, sign and nil. One that is absent is empty."""
    pieces = tag.replace(b"'", b'"').split(b'"')
    pick = _picker(tuple(pieces[:-1:2]))
    pieces.append(b"")
    return pick(pieces)


@lru_cache(maxsize=256)
def _picker(between_values: tuple[bytes, ...]) -> Callable[[list[bytes]], tuple[bytes, ...]]:
    """A report orders its attributes in only a few ways, so each order is worked out once."""
    names = (_NAME.search(text[-50:]) for text in between_values)
    positions = {name[1].lower(): 2 * index + 1 for index, name in enumerate(names) if name}
    return itemgetter(*(positions.get(name, -1) for name in _NAMES))
