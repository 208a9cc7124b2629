"""The quick way to cut unquoted rows of equal width into columns, with no Python object for a short cell."""

from collections.abc import Sequence

import numpy as np

from siting.arrays import Ints

_WORD_BYTES = 8
_MASKS = np.array([(1 << 8 * size) - 1 for size in range(_WORD_BYTES + 1)], dtype=np.uint64)


def plain_columns(
    data: bytes, separator: str, width: int, wanted: Sequence[int]
) -> list[tuple[list[str], Ints]] | None:
    """For each wanted column, some cells and which of them each row has. None if the rows are not plain."""
    if b'"' in data or not data.endswith(b"\n"):
        return None
    letters = np.frombuffer(data, np.uint8)
    breaks = letters == ord("\n")
    rows = np.count_nonzero(breaks)
    breaks |= letters == ord(separator)
    ends: Ints = np.flatnonzero(breaks)
    if len(ends) != rows * width or np.any(letters[ends[width - 1 :: width]] != ord("\n")):
        return None
    ends = ends.reshape(rows, width)
    line_starts = np.concatenate([[0], ends[:-1, -1] + 1])
    padded = data + bytes(_WORD_BYTES)
    return [_column(padded, ends[:, at - 1] + 1 if at else line_starts, ends[:, at]) for at in wanted]


def _column(data: bytes, starts: Ints, ends: Ints) -> tuple[list[str], Ints]:
    sizes = ends - starts
    if sizes.max() > _WORD_BYTES:
        cells = [data[a:b] for a, b in zip(starts.tolist(), ends.tolist(), strict=True)]
        return b"\n".join(cells).decode().split("\n"), np.arange(len(cells))
    import pandas as pd

    # The eight bytes from each offset, as one number; the mask clears those beyond the cell.
    words = np.ndarray(len(data) - _WORD_BYTES + 1, "<u8", data, strides=(1,))
    which, distinct = pd.factorize(words[starts] & _MASKS[sizes])
    return b"\n".join(distinct.astype("<u8").view("S8").tolist()).decode().split("\n"), which.astype(np.int64)
