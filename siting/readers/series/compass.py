"""Points of the compass, in English and Persian."""

import re

from siting.readers.names import fold

_POINTS = ("n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw")
_WORDS = {"n": "north|شمالی?", "e": "east|شرقی?|خاوری?", "s": "south|جنوبی?", "w": "west|غربی?|باختری?"}


def bearing(cell: str) -> float | None:
    """The degrees from north of a point such as `NNE`, `south-west` or `شمال غربی`."""
    text = re.sub("erly$|ern$", "", fold(cell))
    for letter, words in _WORDS.items():
        text = re.sub(words, letter, text)
    return 22.5 * _POINTS.index(text) if text in _POINTS else None
