"""Bytes to text, whatever the encoding and the line ends."""

import codecs
import re
from pathlib import Path

from siting.errors import InputError, refusal
from siting.readers.files import read_bytes

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 1 << 20
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_LONE_RETURN = re.compile(rb"\r(?!\n)")
_LETTER = rb"[\x81\x8d\x8e\x90\x98\xc0-\xff]"
_FOREIGN_WORD = re.compile(rb"(?<![A-Za-z\x80-\xff])[\x80-\xff]*?%b{2}[\x80-\xff]*" % _LETTER)
_ACCENT = re.compile(rb"(?<=[A-Za-z])%b|%b(?=[A-Za-z])" % (_LETTER, _LETTER))
_PERSIAN = re.compile("[ء-يپچژکگ\u200c،؛؟\xa0]")


def read_text(path: Path, *, max_bytes: int, encoding: str | None = None) -> str:
    """The text of a file, with every line ended by a line feed."""
    return to_utf8(read_bytes(path, max_bytes=max_bytes), path.name, encoding)[0].decode()


def to_utf8(data: bytes, place: str, encoding: str | None) -> tuple[bytes, str]:
    """The same text as UTF-8 with line feeds, and the encoding that it had.

    A byte-order mark outranks `encoding`, which may have been given for several files at once.
    """
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _detect(data, place)
    try:
        if encoding == "utf-8":
            data = data.removeprefix(codecs.BOM_UTF8)
        if encoding != "utf-8" or not data.isascii():
            data = data.decode(encoding).replace("\ufeff", "").encode()
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise _unknown(f"{place}, line {line}", f"the text is not valid {encoding}") from None
    except (LookupError, ValueError):
        raise _unknown(place, f'"{encoding}" is not a known encoding') from None
    # Old programs end a file with Ctrl-Z, and loggers pad it with zeros.
    data = data.rstrip(b"\x1a\x00")
    if b"\x00" in data or _CONTROL.search(data, 0, 4096):
        raise refusal(place, "this is not a text file. Save it as UTF-8 text")
    if b"\r" in data and _LONE_RETURN.search(data):
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    # Deleting one byte is ten times as quick as replacing a pair.
    return data.replace(b"\r", b""), encoding


def _unknown(place: str, fault: str) -> InputError:
    return refusal(place, f"{fault}. Save it as UTF-8 or, for a table, give `encoding`, such as windows-1256")


def _detect(data: bytes, place: str) -> str:
    head = data[:4096].rstrip(b"\x00")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    if data.isascii() or _CONTROL.search(head):
        return "utf-8" if data.isascii() else "latin-1"
    try:
        data.decode()
    except UnicodeDecodeError as error:
        start = max(error.start - _SAMPLE_BYTES // 2, 0)
        sample = data[start : start + _SAMPLE_BYTES]
        # Mostly valid UTF-8 is damaged UTF-8, and is reported as such.
        text = sample.decode(errors="replace")
        invalid = text.count("\ufffd")
        if len(text) - len(text.encode("ascii", "ignore")) <= 2 * invalid:
            return _code_page(sample, place)
    return "utf-8"


def _code_page(sample: bytes, place: str) -> str:
    """Persian words are whole runs of high bytes; a Western accent stands among ASCII letters."""
    words = b"".join(_FOREIGN_WORD.findall(sample))
    if len(words) <= len(_ACCENT.findall(sample)):
        return "windows-1252"
    if len(_PERSIAN.findall(words.decode("windows-1256"))) < 0.85 * len(words):
        raise _unknown(place, "the text is in a code page that is neither Persian nor Western")
    return "windows-1256"
