"""Rows that stand twice in one copy. A book repeats a row on purpose only at the edge of a panel or page."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..findings import Block
from . import runs
from .rows import EXTRACT, Row, Stretch


class _Standing(NamedTuple):
    row: Row
    stretch: int
    #: Whether it neither follows the row above nor leads to the row below.
    is_astray: bool


def repeated_rows(stretches: Sequence[Stretch]) -> list[Block]:
    twins: defaultdict[tuple[object, ...], list[_Standing]] = defaultdict(list)
    for index, (panel, _, rows, _) in enumerate(stretches):
        follows = [False, *(b.number - a.number == panel.step for a, b in pairwise(rows)), False]
        for at, row in enumerate(rows):
            if row.is_sure:
                is_astray = len(rows) > EXTRACT and not follows[at] and not follows[at + 1]
                twins[row.cells[0].field, row.cells[0].point].append(_Standing(row, index, is_astray))
    blocks = [
        Block("displaced", "the row stands twice", cells, runs.POSSIBLE, is_only_misplaced=True)
        for same in twins.values()
        for row in _spare(same)
        if (cells := [cell for cell in row.cells if cell.piece and not cell.suspect])
    ]
    return runs.merged(blocks, ("displaced",))


def _spare(same: Sequence[_Standing]) -> Iterator[Row]:
    """Of the places in which one row stands, those that are too many."""
    own, *others = sorted(same, key=lambda each: each.is_astray)
    stretches = {own.stretch}
    for other in others:
        if other.is_astray or other.stretch in stretches:
            yield other.row
        stretches.add(other.stretch)
