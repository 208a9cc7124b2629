"""The version, and where the catalogue and the examples are: in an installed wheel, or atop a checkout."""

from pathlib import Path

VERSION = "0.1.0"

_PACKAGE = Path(__file__).parent
_HOME = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent

CATALOG = _HOME / "turbines.yaml"
EXAMPLES = _HOME / "scenarios"
