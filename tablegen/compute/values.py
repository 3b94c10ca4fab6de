"""A table's entries, computed on demand and kept."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import floor

import numpy as np

from .. import limits
from ..formula import Formula
from ..table import Column, Difference, Table
from ..units import ARCSEC
from .balls import Ball, Balls
from .evaluate import Points, Scope, unit_ball
from .numbers import Array, Multiprecision, Numbers
from .rounding import settle

#: How many more places a fuller value has than the printed entry.
FULLER = 4

Entries = list[int | None]


class Values:
    """Entries are integers in units of their column's last place, listed by point; None where there is no value."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self._kept: dict[tuple[str, int], Entries] = {}

    def entries(self, name: str, extra: int = 0) -> Entries:
        """A whole column, to `extra` more places than the book has."""
        if (name, extra) not in self._kept:
            self._kept[name, extra] = self._column(self.table.column(name), extra)
        return self._kept[name, extra]

    def printed_as(self, column: Column, point: int) -> tuple[Column, int | None]:
        """An entry with the column whose notation spells it, which differs in the coarser early rows."""
        units = self.entries(column.name)[point]
        if units is not None and column.early and self.table.at(point)[0] < column.early[0]:
            return column.early[1], int(units * column.quantum / column.early[1].quantum)
        return column, units

    def spell(self, column: Column, point: int) -> str:
        column, units = self.printed_as(column, point)
        return "" if units is None else column.notation.spell(units)

    def at(self, column: Column, arguments: Sequence[Fraction], quantum: Fraction | None = None) -> int | None:
        """One formula's value anywhere, on the grid or off it: as an entry, or else to the nearest `quantum`."""
        if quantum is not None:
            column = replace(column, quantum=quantum, rounding="nearest")
        points = [(np.array([value.numerator], dtype=object), value.denominator) for value in arguments]
        return self._rounded(column, points)[0]

    def approximate(self, column: Column, points: Array, less: Sequence[int] | None = None) -> Array:
        """Unrounded values in units of the last place, `less` some entries; without proof, and NaN where none."""
        numbers = Numbers() if column.quantum > Fraction(1, 10**11) else Multiprecision(256)
        with np.errstate(all="ignore"):
            ball = self._value(Balls(numbers), column, self._points(points))
            centre = ball.centre - (0 if less is None else numbers.ratios(less, 1))
            return np.broadcast_to(np.where(ball.radius < np.inf, centre, np.nan).astype(float), len(points)).copy()

    def sibling(self, table: Table) -> "Values":
        """Another table of the same book, with this one's values for the parameters that they share."""
        return Values(table.sharing({parameter.name: parameter.value for parameter in self.table.parameters}))

    def _points(self, points: Array, moved: int | None = None) -> Points:
        """The arguments at `points`; with `moved`, those one step further along that axis."""
        result = []
        for axis, argument in enumerate(self.table.arguments):
            ticks = argument.ticks
            if axis == moved:
                ticks = [*ticks[1:], ticks[-1] + int(argument.runs[-1][2] * argument.denominator)]
            array = np.array(ticks, dtype=np.int64 if max(-ticks[0], ticks[-1]) < 2**53 else object)
            result.append((array[points // self.table.stride(axis) % len(ticks)], argument.denominator))
        return result

    def _value(self, balls: Balls, column: Column, points: Points) -> Ball:
        assert isinstance(column.rule, Formula)
        value = Scope.of(balls, self.table, points).value(column.rule.term)
        if column.unit in ARCSEC:
            value = balls.divide(value, unit_ball(balls, column.unit))
        return balls.multiply(value, balls.constant(1 / column.quantum))

    def _rounded(self, column: Column, points: Points) -> Entries:
        assert isinstance(column.rule, Formula)

        def evaluate(balls: Balls, cells: Array) -> Ball:
            return self._value(balls, column, _some(points, cells))

        entries = settle(evaluate, len(points[0][0]), column.rounding, column.rule)
        if max(map(abs, filter(None, entries)), default=0) * column.quantum >= 10**limits.WHOLE_FIGURES:
            raise column.rule.error(f"an entry passes the limit of {limits.WHOLE_FIGURES} figures before the point")
        return entries

    def _column(self, column: Column, extra: int) -> Entries:
        finer = replace(column, quantum=column.quantum / 10**extra, rounding="nearest") if extra else column
        points = np.arange(self.table.size)
        if isinstance(finer.rule, Difference):
            entries = self._differences(finer, finer.rule)
        elif column.every:
            ticks = self._points(points)[0][0]
            points = points[ticks % (column.every * self.table.arguments[0].denominator) == 0]
            found = dict(zip(points.tolist()[:-1], self._rounded(finer, self._points(points[:-1])), strict=True))
            entries = [found.get(point) for point in range(self.table.size)]
        else:
            entries = self._rounded(finer, self._points(points))
        if column.early:
            limit, early = column.early
            count, ratio = self.table.point(limit), int(early.quantum / column.quantum)
            entries[:count] = [units and units * ratio for units in self._column(early, extra)[:count]]
        return entries

    def _differences(self, column: Column, rule: Difference) -> Entries:
        base, argument = self.table.column(rule.of), self.table.arguments[rule.along]
        assert isinstance(base.rule, Formula)
        points, stride = np.arange(self.table.size), self.table.stride(rule.along)
        here, there = self._points(points), self._points(points, moved=rule.along)
        last = (points // stride % len(argument) == len(argument) - 1).tolist()
        steps = there[rule.along][0] - here[rule.along][0] if rule.per else np.ones(len(points), dtype=int)
        scale = (1 if rule.in_last_place else base.quantum) / column.quantum
        scale *= rule.per * argument.denominator if rule.per else 1
        if rule.rounded:
            printed = self.entries(base.name)
            following = self._rounded(base, there) if rule.end == "extend" else printed[stride:] + [None] * stride
            entries = [
                None
                if a is None or b is None
                else _round(abs(b - a) * scale.numerator, step * scale.denominator, column)
                for a, b, step in zip(printed, following, steps.tolist(), strict=True)
            ]
        else:

            def evaluate(balls: Balls, cells: Array) -> Ball:
                change = balls.subtract(*(self._value(balls, base, _some(side, cells)) for side in (there, here)))
                scaled = balls.multiply(Ball(abs(change.centre), change.radius), balls.constant(scale))
                return balls.divide(scaled, balls.ratios(steps[cells], 1))

            entries = settle(evaluate, len(points), column.rounding, base.rule)
        if rule.end == "extend":
            return entries
        ending = 0 if rule.end == "zero" else None
        return [ending if at_end else units for units, at_end in zip(entries, last, strict=True)]


def _some(points: Points, cells: Array) -> Points:
    return [(numerators[cells], denominator) for numerators, denominator in points]


def _round(numerator: int, denominator: int, column: Column) -> int:
    if denominator == 1 or column.rounding == "truncate":
        return numerator // denominator
    exact = Fraction(numerator, denominator)
    return round(exact) if column.rounding == "nearest-even" else floor(exact + Fraction(1, 2))
