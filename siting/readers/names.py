"""Headers and labels, compared whatever their case, spacing or form of a letter."""

import re
import unicodedata

from siting.numerals import plain

_LETTERS = str.maketrans("يىئكةۀأإآؤ", "یییکههاااو", "ـ" + "".join(map(chr, range(0x64B, 0x656))))
_WORD = re.compile(r"[^\W_]+|%")
_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")


def words(label: str) -> list[str]:
    """The words of a label in lower case and Persian letter forms; a percent sign is a word."""
    label = _CAMEL.sub(" ", unicodedata.normalize("NFKC", plain(label)))
    return _WORD.findall(label.casefold().translate(_LETTERS))


def fold(label: str) -> str:
    """A label reduced to its letters and digits: `Max MW`, `max_mw` and `MaxMW` are one."""
    return "".join(words(label))


def vocabulary(pattern: str) -> re.Pattern[str]:
    """A pattern for whole words in `phrase(label)`. A space in it also matches none, or a half-space."""
    return re.compile(rf"(?<!\S)(?:{pattern.translate(_LETTERS).replace(' ', ' ?')})(?!\S)")


def phrase(label: str) -> str:
    """The words of a label, with one space between them."""
    return " ".join(words(label))


TOTAL = vocabulary("(grand |sub )?totals?|sum|all|جمع( کل)?|مجموع|کل")
