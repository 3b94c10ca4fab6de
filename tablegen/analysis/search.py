"""A first guess at parameters so far out that no entry agrees, from the labels alone."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.optimize import minimize

from ..compute import Values
from ..notation import Form
from ..proof.fields import Key, Subject, label_keys
from ..proof.lines import Lines
from ..readers import Document
from ..table import Table
from .estimate import Floats, scales, with_values

_ROWS, _CANDIDATES, _FOLLOWING, _INDEXED = 3000, 70, 3, 200_000
_SIGHTINGS = 250
_LADDER = (1 / 30, 1 / 8, 1 / 3, 0.5, 0.7, 0.85, 1, 1.2, 1.45, 2, 3, 8, 30, -1)


def _sightings(document: Document, subject: Subject) -> Iterator[tuple[int, int, int, list[int]]]:
    """Entries soon after a label: the column, the units and modulus, and the points that the label allows."""
    points: dict[Key, list[int]] = {}
    for point in range(min(subject.table.size, _INDEXED)):
        for key in subject.labels[0].forms(point):
            points.setdefault(key, []).append(point)
    lines = Lines(document.rows)
    ys = [y for y in range(len(lines)) if lines.figures[y]]
    for y in ys[:: len(ys) // _ROWS + 1]:
        pieces = list(lines.pieces(y, 2 if lines.rows[y].ruled else 3))
        labels = [(p.last, points[key]) for p in pieces for key in label_keys(p.text)[:2] if key in points]
        for piece in pieces:
            near = [found for end, found in labels if 0 <= piece.first - end < _FOLLOWING and len(found) <= _CANDIDATES]
            for index, column in enumerate(subject.columns):
                for reading in column.read(piece.text)[:1] if near and column.column.is_main else ():
                    tail = reading.form is Form.SHORT and reading.modulus == column.column.notation.tail
                    if (reading.form is Form.FULL or tail) and sum(map(str.isdigit, piece.text)) > 1:
                        yield index, reading.units, reading.modulus, sorted({p for found in near for p in found})


def guesses(document: Document, table: Table, names: Sequence[str]) -> Iterator[Table]:
    """The table with the values, best first, that bring labelled entries nearest to agreeing."""
    subject = Subject(Values(table), alone=True)
    sightings = list(_sightings(document, subject))
    sightings = sightings[:: len(sightings) // (8 * _SIGHTINGS) + 1]
    groups = []
    for index, column in enumerate(subject.columns):
        if own := [sighting for sighting in sightings if sighting[0] == index]:
            points, where = np.unique(np.concatenate([found for *_, found in own]), return_inverse=True)
            sizes = [len(found) for *_, found in own]
            units, moduli = np.repeat(np.array([sighting[1:3] for sighting in own], dtype=float), sizes, axis=0).T
            groups.append((column.column, points, where, units, moduli, np.cumsum([0, *sizes[:-1]])))
    scale = scales(table, names)
    start = np.array([float(table.parameter(name).value) for name in names]) / scale

    def misfit(relative: Floats) -> float:
        """Logarithmic, so that wrong pairings weigh little and the true values make a sharp pit."""
        values, total = Values(with_values(table, names, relative * scale)), 0.0
        for column, points, where, units, moduli, starts in groups:
            errors = units - values.approximate(column, points)[where]
            with np.errstate(all="ignore"):
                errors = abs(np.where(moduli > 0, (errors + moduli / 2) % moduli - moduli / 2, errors))
            total += float(np.log1p(np.minimum.reduceat(np.nan_to_num(errors, nan=1e15, posinf=1e15), starts)).sum())
        return total

    if not groups:
        return
    axes = np.eye(len(names))
    trials = [start + axis * (factor * np.where(start, start, 1) - start) for axis in axes for factor in _LADDER]
    results = []
    for trial in sorted([start, *trials], key=misfit)[:3]:
        options = {
            "initial_simplex": [trial, *(trial + 0.1 * axes * np.where(trial, trial, 1))],
            "xatol": 1e-8,
            "fatol": 0.05,
            "maxfev": 90 * len(names) ** 2,
        }
        results.append(minimize(misfit, trial, method="Nelder-Mead", options=options))
    for result in sorted(results, key=lambda result: result.fun):
        yield with_values(table, names, result.x * scale)
