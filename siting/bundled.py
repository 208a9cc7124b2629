"""Where the catalogue and the examples are: inside an installed wheel, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_HOME = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent

CATALOG = _HOME / "turbines.yaml"
EXAMPLES = _HOME / "scenarios"
