"""Correctly rounded values: ball arithmetic, in doubles first and then in mpmath, until each rounding is settled."""

from .values import FULLER, Values

__all__ = ["FULLER", "Values"]
