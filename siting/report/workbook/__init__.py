"""Workbooks for planners."""

from siting.report.workbook.study import write_workbook

__all__ = ["write_workbook"]
