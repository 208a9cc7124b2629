"""Headers and labels, compared whatever their case, spacing or form of a letter."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cached_property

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


class LazyPattern:
    """A regular expression that is compiled on first use, since most runs need few of the readers' many."""

    def __init__(self, pattern: str) -> None:
        self._pattern = pattern

    @cached_property
    def _compiled(self) -> re.Pattern[str]:
        return re.compile(self._pattern)

    def search(self, text: str) -> re.Match[str] | None:
        return self._compiled.search(text)

    def finditer(self, text: str) -> Iterator[re.Match[str]]:
        return self._compiled.finditer(text)

    def match(self, text: str) -> re.Match[str] | None:
        return self._compiled.match(text)

    def fullmatch(self, text: str) -> re.Match[str] | None:
        return self._compiled.fullmatch(text)

    def sub(self, replacement: str, text: str) -> str:
        return self._compiled.sub(replacement, text)


def vocabulary(pattern: str) -> LazyPattern:
    """A pattern for whole words in `phrase(label)`. A space in it also matches none, or a half-space."""
    return LazyPattern(rf"(?<!\S)(?:{pattern.translate(_LETTERS).replace(' ', ' ?')})(?!\S)")


def phrase(label: str) -> str:
    """The words of a label, with one space between them."""
    return " ".join(words(label))


MEAN = vocabulary("avg|ave|average|mean|میانگین|متوسط")
TOTAL = vocabulary("(grand |sub )?totals?|sum|all|جمع( کل)?|مجموع|کل")
