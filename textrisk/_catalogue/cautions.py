"""Pass on a warning from a function whose result is one number, and so has no place for it."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from textrisk._errors import InputError

_CAN_WARN = ContextVar("can_warn", default=True)


@contextmanager
def without_warnings() -> Iterator[None]:
    """For the calls of the service and the spreadsheets, whose users never see a Python warning."""
    token = _CAN_WARN.set(False)
    try:
        yield
    finally:
        _CAN_WARN.reset(token)


def caution(message: str, *, is_doubt: bool, alternative: str) -> None:
    """Warn the caller of the public function. Where no warning is seen, a doubt about the result is an error instead.

    `alternative` names the function that gives the result together with its warnings.
    """
    if _CAN_WARN.get():
        warnings.warn(message, UserWarning, stacklevel=3)
    elif is_doubt:
        raise InputError(f"{message} To get the result together with this warning, use {alternative}.")
