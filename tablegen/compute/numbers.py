"""Three kinds of number to compute with, each held in NumPy arrays: doubles, fractions and mpmath's."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import limits

Array = NDArray[Any]


class Irrational(Exception):
    """The formula cannot be computed in fractions."""


class Numbers:
    """Doubles. Each operation is allowed an error of 16 units in the last place; NumPy documents at most 4."""

    #: Whether a result that cannot be told from a boundary is taken to lie on it.
    final = False
    #: Set when a step of a formula passed the limit on magnitude.
    overflowed = False

    def __init__(self) -> None:
        self.epsilon: Array = np.array([2.0**-48])
        self.underflow: Array = np.array([1e-320])
        self.largest: Array = np.array([1e300])

    def ratios(self, numerators: Sequence[int] | Array, denominator: int) -> Array:
        try:
            return np.asarray(np.asarray(numerators, dtype=float) / float(denominator))
        except OverflowError:
            return np.full(len(numerators), np.nan)

    def pi(self) -> Array:
        return np.array([math.pi])

    def apply(self, name: str, x: Array) -> Array:
        if name in ("erf", "erfc"):
            return np.array([getattr(math, name)(item) for item in x.tolist()])
        result: Array = getattr(np, "arc" + name[1:] if name.startswith("a") else name)(x)
        return result


class Fractions(Numbers):
    """Exact arithmetic, which settles ties in rational formulas outright."""

    final = True

    def __init__(self) -> None:
        self.epsilon = self.underflow = np.array([0], dtype=object)
        self.largest = np.array([10**limits.MAGNITUDE], dtype=object)

    def ratios(self, numerators: Sequence[int] | Array, denominator: int) -> Array:
        return np.array([Fraction(int(numerator), denominator) for numerator in numerators], dtype=object)

    def pi(self) -> Array:
        raise Irrational

    def apply(self, name: str, x: Array) -> Array:
        if name != "floor":
            raise Irrational
        return np.array([Fraction(math.floor(item)) for item in x], dtype=object)


@cache
def _context(bits: int) -> Any:
    """A context of our own, so that a caller's `mp.dps` is neither read nor changed."""
    from mpmath import MPContext

    context = MPContext()
    context.prec = bits
    return context


class Multiprecision(Numbers):
    def __init__(self, bits: int, final: bool = False) -> None:
        self.context = _context(bits)
        self.final = final
        self.epsilon = np.array([self.context.ldexp(1, 5 - bits)], dtype=object)
        self.underflow = np.array([0], dtype=object)
        self.largest = np.array([self.context.mpf(10) ** limits.MAGNITUDE], dtype=object)

    def ratios(self, numerators: Sequence[int] | Array, denominator: int) -> Array:
        return np.array([self.context.mpf(int(numerator)) / denominator for numerator in numerators], dtype=object)

    def pi(self) -> Array:
        return np.array([+self.context.pi], dtype=object)

    def apply(self, name: str, x: Array) -> Array:
        function = getattr(self.context, name)
        return np.array([function(item) for item in x], dtype=object)
