"""Lays a result out: in the terminal, as JSON, as a workbook. Computes nothing."""
