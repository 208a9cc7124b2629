"""Words a message in one language. Each language's labels are in the TOML file of its name."""

import math
import tomllib
from functools import cache
from pathlib import Path
from string import Formatter

from siting.messages import Message

_MOST_NAMED = 8


@cache
def labels(code: str) -> dict[str, str]:
    """Every label of a language, by `section.name`."""
    return {
        f"{section}.{name}": text
        for file in Path(__file__).parent.glob(f"{code}*.toml")
        for section, texts in tomllib.loads(file.read_text(encoding="utf-8")).items()
        for name, text in texts.items()
    }


class Language(Formatter):
    """Call it with a message, or a key and its values, for the words.

    Beside Python's own formats, a blank may be `{x:amount}` (4.25 million) or `{x:figure}` (four digits).
    """

    def __init__(self, code: str) -> None:
        self.code = code
        self._labels = labels(code)

    def __call__(self, message: Message | str, /, **values: object) -> str:
        if isinstance(message, Message):
            return self.vformat(self._labels[message.key], (), dict(message.values))
        return self.vformat(self._labels[message], (), values)

    def sentence(self, message: Message) -> str:
        """With a capital, for words that may also follow a site's name. A key keeps its case."""
        words = self(message)
        plain = words.partition(" ")[0].rstrip(",:").isalpha() and self._labels[message.key][0] != "{"
        return words[0].upper() + words[1:] if plain else words

    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, Message):
            return self(value)
        if isinstance(value, tuple):
            return self._list([self.format_field(item, format_spec) for item in value])
        if isinstance(value, int | float) and format_spec == "amount":
            return self._amount(value)
        if isinstance(value, int | float) and format_spec == "figure":
            return figure(value)
        return format(value, format_spec)

    def _list(self, items: list[str]) -> str:
        if len(items) > _MOST_NAMED:
            items = [*items[: _MOST_NAMED - 1], self("word.others", count=len(items) - _MOST_NAMED + 1)]
        if len(items) < 2:
            return "".join(items)
        return self("word.and", first=self("word.comma").join(items[:-1]), last=items[-1])

    def _amount(self, value: float) -> str:
        for size, key in ((1e12, "word.trillion"), (1e9, "word.billion"), (1e6, "word.million")):
            if abs(value) >= size:
                return self(key, value=figure(value / size, 3))
        return figure(value)


def figure(value: float, digits: int = 4) -> str:
    """A number to `digits` significant digits, or all its whole digits, and never with an exponent."""
    if value == 0 or not math.isfinite(value):
        return f"{abs(value):.0f}"
    decimals = min(max(digits - 1 - math.floor(math.log10(abs(value))), 0), 12)
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


ENGLISH = Language("en")
