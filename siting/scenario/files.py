"""Finding the files that a scenario names, and keeping a record of them."""

import glob
import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from siting.errors import refusal, suggest


@dataclass(frozen=True)
class InputFile:
    """`name` is relative to the scenario where it can be, so that a workbook gives no private folder away."""

    name: str
    path: Path
    sha256: str


def locate(folder: Path, name: str, place: str) -> Path:
    """A file named relative to `folder`. Windows' backslashes work everywhere."""
    path = folder / name.replace("\\", "/")
    try:
        if path.is_file():
            return path
        beside = [entry.name for entry in islice(path.parent.iterdir(), 200)] if path.parent.is_dir() else []
    except (OSError, ValueError):
        beside = []
    advice = suggest(path.name, beside)
    raise refusal(place, f"there is no file {path}. {advice if advice.endswith('?') else ''}".strip())


def locate_all(folder: Path, names: Iterable[str], place: str) -> tuple[Path, ...]:
    """As `locate`, for several names, in which * stands for any letters."""
    paths: list[Path] = []
    for name in names:
        pattern = "*".join(map(glob.escape, name.replace("\\", "/").split("*")))
        matches = sorted(glob.glob(pattern, root_dir=folder)) if "*" in name and "\0" not in name else []  # noqa: PTH207
        paths += [locate(folder, match, place) for match in matches or [name]]
    return tuple(dict.fromkeys(paths))


def sha256(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def checksums(
    paths: Iterable[Path], folder: Path, known: Mapping[Path, str] | None = None
) -> tuple[InputFile, ...]:
    def record(path: Path) -> InputFile:
        name = path.relative_to(folder).as_posix() if path.is_relative_to(folder) else path.name
        return InputFile(name, path, (known or {}).get(path) or sha256(path))

    return tuple(map(record, dict.fromkeys(paths)))
