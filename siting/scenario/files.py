"""A record of the files behind a result."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class InputFile:
    """`name` is relative to the scenario where it can be, so that a workbook gives no private folder away."""

    name: str
    path: Path
    sha256: str


def checksums(paths: Iterable[Path], folder: Path) -> tuple[InputFile, ...]:
    files = []
    for path in dict.fromkeys(paths):
        with path.open("rb") as stream:
            digest = hashlib.file_digest(stream, "sha256").hexdigest()
        name = path.relative_to(folder).as_posix() if path.is_relative_to(folder) else path.name
        files.append(InputFile(name, path, digest))
    return tuple(files)
