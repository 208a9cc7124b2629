"""The pipeline, from a scenario to a frozen study that holds every number reported."""

from siting.study.pipeline import rank
from siting.study.result import Fleet, Study

__all__ = ["Fleet", "Study", "rank"]
