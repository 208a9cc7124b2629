"""Time series of wind: their quality, their climate, and how they relate to one another."""

from siting.resource.records.analysis import Analysis, analyse
from siting.resource.records.comparison import Comparison, compare
from siting.resource.records.long_term import LongTerm
from siting.resource.records.mast import fit_shear
from siting.resource.records.patterns import Patterns
from siting.resource.records.quality import Checked, Summary, check

__all__ = [
    "Analysis",
    "Checked",
    "Comparison",
    "LongTerm",
    "Patterns",
    "Summary",
    "analyse",
    "check",
    "compare",
    "fit_shear",
]
