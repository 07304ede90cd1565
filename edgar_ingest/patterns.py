"""Regular expressions that are compiled when first used, so that a program which needs few of them starts sooner."""

import re
from typing import Any, cast


class _LazyPattern:
    def __init__(self, pattern: str, flags: int) -> None:
        self.pattern = pattern
        self._flags = flags

    def __getattr__(self, name: str) -> Any:
        """Keep the compiled pattern's method, so that later calls go straight to it."""
        method = getattr(re.compile(self.pattern, self._flags), name)
        setattr(self, name, method)
        return method


def lazy_pattern(pattern: str, flags: int = 0) -> re.Pattern[str]:
    """Like `re.compile`, for use through the pattern's own methods."""
    return cast("re.Pattern[str]", _LazyPattern(pattern, flags))
