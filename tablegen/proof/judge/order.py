"""Rows that are sound, and stand away from their place among the others."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from ..findings import Block
from . import runs
from .rows import EXTRACT, Row, Stretch

_OUT_OF_ORDER = "the row is sound, but stands out of order"
#: A row has a place to go back to if its neighbours are so many times further apart than the rows beyond them.
_A_HOLE = 1.5
#: A table has an order if this share of its rows keeps to it. One of constants, say, has none.
_IN_ORDER = 0.6


def judge(stretches: Sequence[Stretch]) -> tuple[list[Block], list[str]]:
    """A block for a few rows together, and a note of more: OCR may give whole pages or panels out of turn."""
    blocks, notes = list[Block](), list[str]()
    for rows in _in_reading_order(stretches):
        for run in _strays(rows):
            cells = [cell for row in run for cell in row.cells if cell.piece and not cell.suspect]
            if cells and len(run) <= EXTRACT:
                blocks.append(Block("displaced", _OUT_OF_ORDER, cells, runs.POSSIBLE))
            elif cells:
                notes.append(f"{len(run):,} rows stand out of order, from line {cells[0].line}")
    return runs.merged(blocks, ("displaced",)), notes[:1]


def _in_reading_order(stretches: Sequence[Stretch]) -> Iterator[list[Row]]:
    """The sure rows of each printed panel, through all its pages. One that stands twice is another's to judge."""
    panels: defaultdict[object, list[Row]] = defaultdict(list)
    for stretch in stretches:
        panel = stretch.panel
        if stretch.is_of_lines:
            stride = panel.subject.labels_down(panel.step).stride
            for row in (row for row in stretch.rows if row.is_sure):
                panels[stretch.place, panel.step, row.cells[0].field, row.cells[0].point % stride].append(row)
    for rows in panels.values():
        by_point = defaultdict[int, list[Row]](list)
        for row in rows:
            by_point[row.cells[0].point].append(row)
        yield [own[0] for own in by_point.values() if len(own) == 1]


def _strays(rows: Sequence[Row]) -> Iterator[list[Row]]:
    """The runs that break the longest order of the rest, and are lacking from it."""
    ticks = list(map(_argument, rows))
    if sum(b < a for a, b in pairwise(ticks)) > len(ticks) / 2:
        ticks = [-tick for tick in ticks]
    kept = _longest_rising(ticks)
    if len(kept) < _IN_ORDER * len(ticks):
        return
    ordered = [ticks[at] for at in sorted(kept)]
    for is_kept, group in groupby(range(len(rows)), kept.__contains__):
        run = list(group)
        if not is_kept and any(_is_lacking(ticks[at], ordered) for at in run):
            yield [rows[at] for at in run]


def _argument(row: Row) -> int:
    labels = row.cells[0].subject.labels_down(row.step)
    return labels.argument.ticks[labels.index(row.cells[0].point)]


def _longest_rising(ticks: Sequence[int]) -> set[int]:
    """The indices of a longest rising subsequence, by patience sorting."""
    ends, before = list[int](), dict[int, int | None]()
    for at, tick in enumerate(ticks):
        pile = bisect_left(ends, tick, key=ticks.__getitem__)
        before[at] = ends[pile - 1] if pile else None
        ends[pile : pile + 1] = [at]
    kept, last = set[int](), ends[-1] if ends else None
    while last is not None:
        kept.add(last)
        last = before[last]
    return kept


def _is_lacking(tick: int, ordered: Sequence[int]) -> bool:
    """Whether the rows have a gap for an argument. A book may add halves and quarters after its last row."""
    at = bisect_left(ordered, tick)
    steps = [b - a for a, b in pairwise(ordered[max(at - 2, 0) : at + 2])]
    if not steps:
        return False
    if 0 < at < len(ordered):
        return ordered[at] - ordered[at - 1] >= _A_HOLE * min(steps)
    return min(abs(tick - ordered[end]) for end in (0, -1)) == steps[0]
