"""Ball arithmetic on arrays: every value carries a bound on its error.

An infinite radius means "not known at this precision". A centre of NaN means "certainly has no value", which is
believed only from mpmath, since doubles also reach NaN by overflow.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import inf, log, nan
from typing import NamedTuple

import numpy as np

from .. import limits
from .numbers import Array, Fractions, Irrational, Numbers

_LARGEST_LOG = limits.MAGNITUDE * log(10)
#: Monotonic functions: the ends of the domain, whether the ends belong to it, and a harmless point inside.
_DOMAINS = {
    "sqrt": (0, inf, True, 1),
    "log": (0, inf, False, 1),
    "asin": (-1, 1, True, 0),
    "acos": (-1, 1, True, 0),
    "atan": (-inf, inf, False, 0),
    "exp": (-inf, inf, False, 0),
    "erf": (-inf, inf, False, 0),
    "erfc": (-inf, inf, False, 0),
}


class Ball(NamedTuple):
    centre: Array
    radius: Array


class Balls:
    """The primitive operations, over one kind of number."""

    def __init__(self, numbers: Numbers) -> None:
        self.numbers = numbers
        self._exact = isinstance(numbers, Fractions)

    def ratios(self, numerators: Sequence[int] | Array, denominator: int) -> Ball:
        centre = self.numbers.ratios(numerators, denominator)
        return Ball(centre, abs(centre) * self.numbers.epsilon)

    def constant(self, value: Fraction | int) -> Ball:
        return self.ratios([value.numerator], value.denominator)

    def pi(self) -> Ball:
        centre = self.numbers.pi()
        return Ball(centre, centre * self.numbers.epsilon)

    def _rounded(self, centre: Array, radius: Array) -> Ball:
        return Ball(centre, radius + abs(centre) * self.numbers.epsilon + self.numbers.underflow)

    def _bounded(self, x: Ball) -> Ball:
        if self._exact and any(item.denominator.bit_length() > 8192 for item in x.centre):
            raise Irrational
        return self._without(x, abs(x.centre) > self.numbers.largest)

    def _without(self, x: Ball, huge: Array) -> Ball:
        if not huge.any():
            return x
        self.numbers.overflowed = True
        return self.doubt(Ball(np.where(huge, self.constant(0).centre, x.centre), x.radius), huge)

    def doubt(self, x: Ball, where: Array) -> Ball:
        if self._exact and where.any():
            raise Irrational
        return Ball(x.centre, np.where(where, inf, x.radius))

    def void(self, x: Ball, where: Array) -> Ball:
        return self.doubt(Ball(np.where(where, nan, x.centre), x.radius), where)

    def choose(self, first: Array, x: Ball, y: Ball) -> Ball:
        return Ball(np.where(first, x.centre, y.centre), np.where(first, x.radius, y.radius))

    def negligible(self, x: Ball) -> Array:
        """Where the ball is so small, at the last precision, that a boundary within it is taken for the value."""
        if not self.numbers.final:
            return np.zeros(len(x.radius), dtype=bool)
        return np.asarray(x.radius**8 <= self.numbers.epsilon)

    def add(self, x: Ball, y: Ball) -> Ball:
        return self._rounded(x.centre + y.centre, x.radius + y.radius)

    def subtract(self, x: Ball, y: Ball) -> Ball:
        return self._rounded(x.centre - y.centre, x.radius + y.radius)

    def multiply(self, x: Ball, y: Ball) -> Ball:
        radius = abs(x.centre) * y.radius + (abs(y.centre) + y.radius) * x.radius
        return self._bounded(self._rounded(x.centre * y.centre, radius))

    def divide(self, x: Ball, y: Ball) -> Ball:
        clear = abs(y.centre) > y.radius * 2
        safe = self.choose(clear, y, self.constant(1))
        centre = x.centre / safe.centre
        result = self._rounded(centre, (x.radius + abs(centre) * safe.radius) / (abs(safe.centre) - safe.radius))
        pole = (y.centre != y.centre) | ((y.centre == 0) & (y.radius == 0))
        return self.void(self.doubt(self._bounded(result), ~clear), pole)

    def wave(self, name: str, x: Ball) -> Ball:
        """sin or cos, whose slope never passes 1."""
        return self._rounded(self.numbers.apply(name, x.centre), x.radius)

    def monotonic(self, name: str, x: Ball) -> Ball:
        if self._exact:
            raise Irrational
        start, stop, closed, harmless = _DOMAINS[name]
        if name in ("exp", "erf", "erfc"):
            x = self._without(x, (x.centre if name == "exp" else abs(x.centre)) + x.radius > _LARGEST_LOG)
        margin = x.radius + abs(x.centre) * self.numbers.epsilon
        low, high = x.centre - margin, x.centre + margin
        outside = (high < start) | (low > stop) | (x.centre != x.centre)
        if closed:
            snap = self.negligible(x) & ~outside
            low, high = np.where(snap & (low < start), start, low), np.where(snap & (high > stop), stop, high)
            inside = (low >= start) & (high <= stop) & (x.radius < inf)
        else:
            outside |= high <= start
            inside = (low > start) & (high < stop)
        a, b = (self.numbers.apply(name, np.where(inside, end, harmless)) for end in (low, high))
        result = self._rounded((a + b) / 2, abs(b - a) / 2 + (abs(a) + abs(b)) * self.numbers.epsilon)
        return self.void(self.doubt(result, ~inside), outside)

    def floor(self, x: Ball) -> Ball:
        known = (x.radius < inf) & (x.centre == x.centre)
        margin = x.radius + abs(x.centre) * self.numbers.epsilon
        low, high = (self.numbers.apply("floor", np.where(known, x.centre + end, 0)) for end in (-margin, margin))
        settled = known & ((low == high) | self.negligible(x))
        return self.void(self.doubt(Ball(high, high * 0), ~settled), x.centre != x.centre)

    def sign(self, x: Ball) -> tuple[Array, Array]:
        """The sign of each value, and where it is certain."""
        positive, negative = x.centre > x.radius, -x.centre > x.radius
        zero = self.negligible(x) | ((x.centre == 0) & (x.radius == 0))
        return positive.astype(int) - negative.astype(int), positive | negative | zero
