"""Read a file through its layers of compression, within the size limit."""

import bz2
import gzip
import io
import lzma
import stat
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from edgar_ingest.errors import FilingError, LimitError

MAX_BYTES = 600_000_000
"""The largest filing, after decompression."""
MAX_NESTING = 3
"""How many layers of compression, or of archives, may lie inside one another."""
SUFFIXES = (".gz", ".xz", ".bz2")

_OPENERS: tuple[tuple[bytes, Callable[[IO[bytes]], Any]], ...] = (
    (b"\x1f\x8b", gzip.open),
    (b"\xfd7zXZ\x00", lzma.open),
    (b"BZh", bz2.open),
)
_BLOCK = 1 << 22


def too_large() -> LimitError:
    return LimitError(f"The file is larger than the limit of {MAX_BYTES // 10**6} MB, once decompressed.")


def read_bytes(source: Path | bytes, first: int | None = None) -> bytes:
    """The whole content, or only its `first` bytes. Compression is recognised by content, not by name."""
    try:
        if isinstance(source, Path) and not stat.S_ISREG(source.stat().st_mode):
            raise FilingError("This is a folder, a pipe or a device, not a file.")
        if (len(source) if isinstance(source, bytes) else source.stat().st_size) > MAX_BYTES and first is None:
            raise too_large()
        with io.BytesIO(source) if isinstance(source, bytes) else source.open("rb") as file:
            stream = _decompressed(io.BufferedReader(file) if isinstance(file, io.BytesIO) else file)
            return _read_all(stream) if first is None else bytes(stream.read(first))
    except EOFError:
        raise FilingError("The compressed file is cut short. Download it again.") from None
    except (lzma.LZMAError, zlib.error, gzip.BadGzipFile):
        raise FilingError("The compressed file is damaged. Download it again.") from None
    except FileNotFoundError:
        raise FilingError("There is no such file.") from None
    except OSError as error:
        raise FilingError(f"The file cannot be read: {error.strerror or error}.") from None


def _decompressed(stream: Any) -> Any:
    for _ in range(MAX_NESTING + 1):
        head = stream.peek(6)
        opener = next((opener for magic, opener in _OPENERS if head.startswith(magic)), None)
        if not opener:
            return stream
        stream = opener(stream)
    raise LimitError(f"The file is compressed more than {MAX_NESTING} times over.")


def _read_all(stream: IO[bytes]) -> bytes:
    content = io.BytesIO(stream.read(min(_BLOCK, MAX_BYTES)))  # Most files end here, and are then never copied.
    content.seek(0, io.SEEK_END)
    while block := stream.read(_BLOCK):
        if content.tell() + len(block) > MAX_BYTES:
            raise too_large()
        content.write(block)
    return content.getvalue()
