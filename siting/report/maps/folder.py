"""Writes a folder of results, and never over somebody's work.

A list of checksums in the folder shows which files are ours and untouched.
"""

import hashlib
import json
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from siting.errors import Problems, refusal

_CHECKSUMS = ".siting.json"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _ours(folder: Path) -> dict[str, bool]:
    """The files that an earlier run wrote and that are still there, and whether each is untouched."""
    try:
        listed = dict(json.loads((folder / _CHECKSUMS).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}
    present = (path for path in folder.iterdir() if path.name in listed and path.is_file())
    return {path.name: _digest(path.read_bytes()) == listed[path.name] for path in present}


def check_folder(folder: Path, force: bool, names: Iterable[str] | None = None) -> None:
    """Raises `InputError` unless these files may be written; by default, those that were written before."""
    if folder.exists() and not folder.is_dir():
        raise refusal(str(folder), "is a file. Give --out the name of a folder")
    problems, ours = Problems(), _ours(folder)
    for name in ours if names is None else names:
        if (folder / name).exists() and not ours.get(name) and not force:
            why = "has been edited since siting wrote it" if name in ours else "exists and is not siting's"
            problems.add(
                str(folder / name), f"{why}. Give another folder with --out, or add --force to replace it"
            )
    problems.raise_if_any()


def save(contents: Mapping[str, bytes], folder: Path, force: bool, inputs: Iterable[Path]) -> None:
    """All is written aside first. Untouched files of an earlier run that would now mislead are removed."""
    try:
        check_folder(folder, force, contents)
        read = {path.resolve() for path in inputs}
        for path in read & {(folder / name).resolve() for name in contents}:
            raise refusal(str(path), "is an input of this run. Give another folder with --out")
        outdated = [
            name
            for name, untouched in _ours(folder).items()
            if untouched and name not in contents and (folder / name).resolve() not in read
        ]
        listing = json.dumps({name: _digest(content) for name, content in contents.items()}).encode()
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".siting-", dir=folder) as aside:
            for name, content in {**contents, _CHECKSUMS: listing}.items():
                Path(aside, name).write_bytes(content)
            for draft in list(Path(aside).iterdir()):
                draft.replace(folder / draft.name)
        for name in outdated:
            (folder / name).unlink()
    except OSError as error:
        raise refusal(str(error.filename or folder), f"cannot be written: {error.strerror}") from None
