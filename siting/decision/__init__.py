"""Screening, scoring, and the choice of a fleet."""
