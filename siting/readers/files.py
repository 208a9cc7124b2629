"""A file's bytes, unpacked if need be, and never more of them than a stated limit."""

import gzip
import zlib
from pathlib import Path
from typing import BinaryIO

from siting.errors import InputError, refusal

_CHUNK_BYTES = 1 << 20
# Real records shrink up to about 50 times; deflate can reach 1,000.
_MOST_EXPANSION = 200
_HARMLESS_BYTES = 16 << 20


def read_bytes(path: Path, *, max_bytes: int) -> bytes:
    """The content of a plain or gzipped file."""
    try:
        if path.is_dir():
            raise refusal(path.name or str(path), "this is a folder. Name a file in it")
        if path.exists() and not path.is_file():
            raise refusal(str(path), "this is not an ordinary file. Save the data to one")
        with path.open("rb", buffering=0) as file:
            packed = file.read(2) == b"\x1f\x8b"
            file.seek(0)
            if packed:
                return _unpack(file, path.name, max_bytes)
            if path.stat().st_size > max_bytes:
                raise too_large(path.name, max_bytes)
            return file.read()
    except FileNotFoundError:
        raise refusal(str(path), "there is no such file") from None
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise refusal(path.name, "the gzip file is damaged or cut short. Fetch it again") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise refusal(str(path), f"the file cannot be read ({reason})") from None


def too_large(place: str, max_bytes: int) -> InputError:
    size = f"{max_bytes / 1e6:,.0f} MB" if max_bytes >= 1e6 else f"{max_bytes:,} bytes"
    return refusal(place, f"the content is larger than the limit of {size}. Keep only what is needed")


def check_expansion(place: str, packed_bytes: int, unpacked_bytes: int, max_bytes: int) -> None:
    """Refuse compressed content that is too large, or that grows as no real data does."""
    if unpacked_bytes > max_bytes:
        raise too_large(place, max_bytes)
    if unpacked_bytes > max(_HARMLESS_BYTES, _MOST_EXPANSION * packed_bytes):
        raise refusal(
            place,
            f"the file expands past the limit of {_MOST_EXPANSION} times its size. "
            "If it is real data, save it as plain CSV",
        )


def _unpack(file: BinaryIO, place: str, max_bytes: int) -> bytes:
    """Measure first and keep nothing, so that a refusal costs no memory."""
    with gzip.GzipFile(fileobj=file) as stream:
        size = 0
        while chunk := stream.read(_CHUNK_BYTES):
            size += len(chunk)
            check_expansion(place, file.tell(), size, max_bytes)
        stream.seek(0)
        return stream.read(size)
