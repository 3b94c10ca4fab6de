"""The page plan of a table that has none of its own."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
from typing import TYPE_CHECKING

from ..table import Argument, Column
from . import grids
from .page import Cell, Grid, Line, Page, head

if TYPE_CHECKING:
    from ..compute import Values

#: About how many figures fit across a page in comfortable type.
_MEASURE = 84


@dataclass(frozen=True)
class Plan:
    """Zero leaves a count to be chosen from the table's size."""

    rows: int = 0
    #: Panels side by side, for one argument.
    panels: int = 0
    #: Values of the second argument across a page; with one argument, consecutive entries across a row.
    across: int = 0
    group: int = 5
    repeat_boundary: bool = False
    point: str = "."
    subtitle: str = ""
    note: str = ""

    def __call__(self, values: Values) -> list[Page]:
        table = values.table
        titles = [Line(table.title, "title"), *([Line(self.subtitle, "italic")] if self.subtitle else [])]
        notes = [Line(self.note, "italic")] if self.note else []
        pages: list[Page] = []
        for columns in self._column_sets(values):
            make = self._crossed if len(table.arguments) > 1 else self._rows_across if self.across else self._folded
            pages += [Page(titles, grid, notes) for grid in make(values, columns)]
        return pages

    def _column_sets(self, values: Values) -> list[list[Column]]:
        if self.across and len(values.table.arguments) == 1:
            return [[column] for column in values.table.columns]
        sets: list[list[Column]] = [[]]
        for column in values.table.columns:
            if sets[-1] and _width(values, [*sets[-1], column]) > _MEASURE:
                sets.append([])
            sets[-1].append(column)
        return sets

    def _rows(self, count: int, panels: int = 1) -> int:
        """Rows to a panel: whole groups, shared evenly among as few pages as will hold them."""
        if self.rows:
            return self.rows
        count, group = max(1, count - 1), self.group if 0 < self.group <= 25 else 1
        per_panel = count / (panels * ceil(count / (panels * 50)))
        return max(ceil(per_panel / group) * group, 10)

    def _pieces(self, count: int, rows: int) -> list[Sequence[int]]:
        pieces = grids.chunks(range(count), rows, int(self.repeat_boundary))
        if len(pieces) > 1 and len(pieces[-1]) == 1 and not self.rows:  # A last row does not stand alone.
            pieces[-2:] = [range(pieces[-2][0], count)]
        return pieces

    def _breaks(self, rows: int) -> range:
        return range(self.group, rows, self.group) if self.group else range(0)

    def _folded(self, values: Values, columns: list[Column]) -> list[Grid]:
        (argument,) = values.table.arguments
        panels = self.panels or max(1, min(_MEASURE // (_width(values, columns) + 8), ceil(len(argument) / 31)))
        rows = self._rows(len(argument), panels)

        def panel(run: Sequence[int]) -> list[list[Cell]]:
            entries = [grids.entries(values, column.name, run, self._breaks(rows)) for column in columns]
            return [grids.labels(argument, run, point=self.point), *entries]

        heads = [head(_heading(argument)), *(head(_heading(column)) for column in columns)]
        pages = grids.chunks(self._pieces(len(argument), rows), panels)
        return [grids.folded(runs, panel, heads, self._breaks(rows)) for runs in pages]

    def _rows_across(self, values: Values, columns: list[Column]) -> list[Grid]:
        (argument,), (column,) = values.table.arguments, columns
        across, count = min(self.across, len(argument)), ceil(len(argument) / self.across)
        steps = [head("+" + argument.describe(argument[i] - argument[0])) for i in range(across)]
        heads = [[head(_heading(argument), rows=2), head(_heading(column), span=across)], steps]
        result = []
        for run in self._pieces(count, self._rows(count)):
            points = [[p if (p := row * across + i) < len(argument) else None for row in run] for i in range(across)]
            body = [grids.entries(values, column.name, down, None) for down in points]
            side = grids.labels(argument, points[0], point=self.point)
            result.append(grids.grid([side, *body], heads, [2] + [1] * (across - 1), self._breaks(self._rows(count))))
        return result

    def _crossed(self, values: Values, columns: list[Column]) -> list[Grid]:
        down, along = values.table.arguments
        most = self.across or max(1, (_MEASURE - 8) // _width(values, columns))
        rows, result = self._rows(len(down)), []
        notation, scale = grids.label_notation(along, point=self.point)
        for tops in grids.chunks(range(len(along)), self.across or ceil(len(along) / ceil(len(along) / most))):
            several = len(columns) > 1
            heads = [
                [head(_heading(down), rows=2 + several), head(_heading(along), span=len(tops) * len(columns))],
                [head(notation.typeset(round(along[j] * scale), first=True), span=len(columns)) for j in tops],
                *([[head(_heading(column)) for column in columns] * len(tops)] if several else []),
            ]
            rules = [2, *(([0] * (len(columns) - 1) + [1]) * len(tops))[:-1]]
            for run in self._pieces(len(down), rows):
                body = [
                    grids.entries(values, column.name, [i * len(along) + j for i in run], self._breaks(rows))
                    for j in tops
                    for column in columns
                ]
                side = grids.labels(down, run, point=self.point)
                result.append(grids.grid([side, *body], heads, rules, self._breaks(rows)))
        return result


def _heading(item: Argument | Column) -> str:
    return item.heading or item.name.replace("_", " ").capitalize()


def _width(values: Values, columns: list[Column]) -> int:
    """Roughly, in figures."""
    total = 0
    for column in columns:
        longest = max(filter(None, values.entries(column.name)), key=abs, default=0)
        total += 2 + max(len(column.notation.typeset(longest)), min(12, len(_heading(column))) * 3 // 4)
    return total
