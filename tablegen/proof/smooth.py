"""Checking a table with no formula, by its differences.

The differences of some order vanish, but for rounding, just where a polynomial of a lower degree fits. So each stretch
is fitted with the simplest polynomial that leaves only rounding, allowing a few entries to stand aside. Those are the
entries that break the differences, and the polynomial says what they should be.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from numpy.typing import NDArray

from ..compute import Values
from ..errors import TablegenError
from ..formula import Formula
from ..layout.default import Plan
from ..readers import Document
from ..table import Argument, Column, Table
from . import reasons
from .check import unplaced
from .fields import Subject
from .findings import Cell, Proof
from .lines import Lines
from .series import SHORTEST, Series, find_series

Floats = NDArray[np.float64]

_WINDOWS, _STEP, _HIGHEST_DEGREE = (19, 13, 9), 4, 9
#: What rounding and a careful computer may leave, in units of the last place.
_NOISE = 1.15
#: In degrees of the polynomial, the price of setting one entry aside.
_ASIDE = 1.7


class _Smoothed(NamedTuple):
    value: float
    #: How far from `value` a sound entry may lie.
    doubt: float
    degree: int


def _fit(x: Floats, y: Floats, degree: int, kept: NDArray[np.bool_]) -> tuple[Floats, Floats]:
    """The polynomial through the kept points, at every point; and each point's leverage."""
    basis = chebvander(x, degree)
    inverse = np.linalg.pinv(basis[kept])
    weights = basis @ inverse
    return weights @ y[kept], (weights**2).sum(axis=1)


def _window(x: Floats, y: Floats) -> list[_Smoothed] | None:
    x = 2 * (x - x.min()) / (x.max() - x.min()) - 1
    best: tuple[float, int, NDArray[np.bool_]] | None = None
    for degree in range(1, min(_HIGHEST_DEGREE, len(x) - 5) + 1):
        kept = np.ones(len(x), dtype=bool)
        for aside in range(min(len(x) // 4, len(x) - degree - 5) + 1):
            if best and degree + _ASIDE * aside >= best[0]:
                break
            fitted, leverage = _fit(x, y, degree, kept)
            strain = np.where(kept, abs(y - fitted) / np.sqrt(np.maximum(1 - leverage, 1e-9)), 0)
            if strain.max() <= _NOISE:
                best = degree + _ASIDE * aside, degree, kept
                break
            kept[strain.argmax()] = False
    if not best:
        return None
    _, degree, kept = best
    (fitted, leverage), (finer, _) = _fit(x, y, degree, kept), _fit(x, y, degree + 1, kept)
    # Where one degree more would say otherwise, as at the steep end of a table, the polynomial is no witness.
    doubts = 1.3 + np.sqrt(leverage) + np.where(leverage > 1, 6, 1.5) * abs(finer - fitted)
    doubts[(leverage > 6) & (degree > 3)] = np.inf
    return [
        _Smoothed(value, np.inf if own else doubt, degree)
        for value, doubt, own in zip(fitted, doubts, kept, strict=True)
    ]


def _smooth(arguments: Floats, units: Sequence[int]) -> Iterator[tuple[int, _Smoothed]]:
    """For each entry that a polynomial could be fitted around, its index and the value less the entry."""
    for start in range(0, len(units), _STEP):
        for size in _WINDOWS:
            first = max(0, min(start + (_STEP - size) // 2, len(units) - size))
            y = np.array([float(unit - units[start]) for unit in units[first : first + size]])
            if found := _window(arguments[first : first + size], y):
                for index in range(start, min(start + _STEP, len(units))):
                    yield index, found[index - first]._replace(value=found[index - first].value - y[index - first])
                break


class _Given(Values):
    """Entries that come from the differences, where no formula gives them."""

    def __init__(self, table: Table, units: Sequence[int | None]) -> None:
        super().__init__(table)
        self.units = units

    def entries(self, name: str, extra: int = 0) -> list[int | None]:
        return [None if unit is None else unit * 10**extra for unit in self.units]


def _cells(lines: Lines, series: Series, name: str) -> list[Cell]:
    legible = [(i, unit) for i, unit in enumerate(series.units) if unit is not None]
    x = np.array([float(argument - series.arguments[0]) for argument in series.arguments])
    smoothed = {legible[i][0]: found for i, found in _smooth(x[[i for i, _ in legible]], [unit for _, unit in legible])}
    faults = {i: found for i, found in smoothed.items() if abs(found.value) > found.doubt}
    if len(legible) < SHORTEST or 2 * len(smoothed) < len(legible) or 4 * len(faults) > len(smoothed):
        return []
    expected = [
        None if i not in smoothed else (unit or 0) + (round(faults[i].value) if i in faults else 0)
        for i, unit in enumerate(series.units)
    ]
    for i in (i for i, unit in enumerate(series.units) if unit is None):
        if len(near := sorted((j for j in smoothed if abs(j - i) < 6), key=lambda j: abs(j - i))[:8]) > 3:
            base = expected[near[0]] or 0
            curve = np.polyfit(
                x[near] - x[i],
                [float((expected[j] or 0) - base) for j in near],
                min(smoothed[near[0]].degree, len(near) - 2),
            )
            expected[i] = base + round(curve[-1])
    # Labels are quoted where they are plain numbers; otherwise the entries are counted.
    quoted = series.labelled and all(10**6 % argument.denominator == 0 for argument in series.arguments)
    numbers = series.arguments if quoted else [Fraction(i + 1) for i in range(len(x))]
    order = sorted(range(len(x)), key=numbers.__getitem__)
    argument = Argument("argument" if quoted else "entry", "", tuple((numbers[i], numbers[i], 1) for i in order))
    column = Column(name, Formula("0"), series.quantum, series.notation, tolerance=1)
    subject = Subject(_Given(Table("smooth", "", (argument,), (column,), Plan()), [expected[i] for i in order]), True)
    cells = []
    for point, i in enumerate(order):
        if (entry := expected[i]) is None:
            continue
        piece, unit = series.pieces[i], series.units[i]
        lines.take(piece)
        cell = Cell(subject, subject.columns[0], point, lines, piece.y, piece, series.short)
        cell.error = None if unit is None else unit - entry
        cells.append(cell)
        if cell.error != 0:
            cell.verdict, cell.confidence = (
                ("garbled", 0.9) if unit is None else ("misread", 0.85 if abs(cell.error or 0) > 4 else 0.55)
            )
            cell.suggestion = reasons.suggest(cell, 1, 0, ())
            breaks = (
                f"; it breaks the differences of order {faults[i].degree + 1}; {reasons.SCAN}" if i in faults else ""
            )
            cell.reason = reasons.slip(cell.text, cell.suggestion) + breaks
    return cells


def check_smooth(document: Document) -> Proof:
    lines = Lines(document.rows)
    cells = [cell for n, series in enumerate(find_series(lines), 1) for cell in _cells(lines, series, f"series_{n}")]
    if not cells:
        raise TablegenError(
            f"{document.name}: no table found: no column of {SHORTEST} or more figures has smooth differences. "
            "Define the table with `tablegen new`"
        )
    return Proof(document, cells, [], list(unplaced(lines)), by_differences=True)
