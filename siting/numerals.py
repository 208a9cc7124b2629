"""Numbers as people type them: any digits, either decimal mark, thousands in groups."""

import math
import re

_PLAIN_FORMS = str.maketrans(
    "۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩０１２３４５６７８９．−–—‐‑‒－\xa0\u202f\u2009’٪",
    "012345678901234567890123456789.-------   '%",
    "\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\u061c\ufeff",
)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ '٬،,.])\d{3}(?:\1\d{3})*(?=$|(?!\1)[.,٫/]\d*$)")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_SLASHED = re.compile(r"[+-]?\d+/\d+")


def plain(text: str) -> str:
    """The text with ASCII digits, dashes and spaces, and without invisible marks."""
    return (text if text.isascii() else text.translate(_PLAIN_FORMS)).strip()


def parse_number(text: str) -> float | None:
    """One finite number with a decimal point, or None. An ASCII comma could mean two things: None."""
    if text.isascii():
        return _finite(text)
    return None if "," in text else parse_marked(text, ".")


def parse_marked(text: str, decimal: str) -> float | None:
    """One number whose decimal mark is `decimal`, or the Persian one; other marks must group thousands.

    A slash is a decimal mark between Persian digits. Between ASCII ones it may be a fraction or a date.
    """
    slash = decimal == "/" or any(letter.isdigit() for letter in text if not letter.isascii())
    text = plain(text)
    grouped = _GROUPED.match(text)
    if grouped and grouped[1] != decimal and (grouped[1], decimal) != (".", "/"):
        text = text.replace(grouped[1], "")
    if decimal == ",":
        if "." in text:
            return None
        text = text.replace(",", ".")
    if slash and _SLASHED.fullmatch(text):
        text = text.replace("/", ".")
    return _finite(text.replace("٫", "."))


def reads_either_way(text: str) -> bool:
    """Whether the one mark, as in 1,234 or 1.234, may be a decimal mark or group thousands."""
    return _EITHER_WAY.fullmatch(plain(text)) is not None


def shown_mark(text: str) -> str | None:
    """The decimal mark that a number proves by itself: "." for 0.5 and 1,234,567, but none for 1,234."""
    point, comma = parse_marked(text, "."), parse_marked(text, ",")
    if (point is None) == (comma is None):
        return None
    return "," if point is None else "."


def _finite(text: str) -> float | None:
    try:
        value = float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) else None
