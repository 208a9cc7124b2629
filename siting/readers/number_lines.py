"""Lines of numbers, as the plain-text files of wind programs hold them."""

import re

from siting.numerals import parse_number, plain

_SPACED = re.compile(r"[\s;\"]+")
_COMMAS = re.compile(r",(?!\d)|(?<!\d),|,\d*[.,]|\.\d*,")


def number_lines(lines: list[str]) -> list[list[float | None]]:
    """Each line's numbers, with None for a word. Commas part them, or are decimal marks, throughout."""
    lines = [plain(line) for line in lines]
    numeric = [line for line in lines if re.fullmatch(r"[-+\d\s;\".,]*", line)]
    parting = any(_COMMAS.search(line) for line in numeric)
    cells = (_SPACED.split(line.replace(",", " " if parting else ".")) for line in lines)
    return [[parse_number(cell) for cell in row if cell] for row in cells]


def leading(cells: list[float | None]) -> list[float]:
    """The numbers before the first word."""
    return [cell for cell in (cells[: cells.index(None)] if None in cells else cells) if cell is not None]
