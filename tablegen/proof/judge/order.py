"""Rows that are sound, and stand away from their place among the others."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from ..findings import Block
from . import runs
from .rows import EXTRACT, Row, Stretch

_OUT_OF_ORDER = "the row is sound, but stands out of order"
#: A table has an order if this share of its rows keeps to it. One of constants, say, has none.
_IN_ORDER = 0.6


def judge(stretches: Sequence[Stretch]) -> tuple[list[Block], list[str]]:
    """A block for a few rows together, and a note of more: OCR may give whole pages or panels out of turn."""
    blocks, notes = list[Block](), list[str]()
    # A few rows by themselves may be those of a worked example.
    apart = {row.top for stretch in stretches if len(stretch.rows) <= EXTRACT for row in stretch.rows}
    for step, rows in _in_reading_order(stretches):
        for run in (run for run in _strays(rows, step) if not apart.issuperset(row.top for row in run)):
            cells = [cell for row in run for cell in row.cells if cell.piece and not cell.suspect]
            if cells and len(run) <= EXTRACT:
                blocks.append(Block("displaced", _OUT_OF_ORDER, cells, runs.POSSIBLE, is_only_misplaced=True))
            elif cells:
                notes.append(f"{len(run):,} rows stand out of order, from line {cells[0].line}")
    return runs.merged(blocks, ("displaced",)), notes[:1]


def _in_reading_order(stretches: Sequence[Stretch]) -> Iterator[tuple[int, list[Row]]]:
    """The step and sure rows of each printed panel, through all its pages. `repeats` has those that stand twice."""
    panels: defaultdict[tuple[int, int, object, int], list[Row]] = defaultdict(list)
    for stretch in stretches:
        panel = stretch.panel
        if stretch.is_of_lines:
            stride = panel.subject.labels_down(panel.step).stride
            for row in (row for row in stretch.rows if row.is_sure):
                panels[stretch.place, panel.step, row.cells[0].field, row.cells[0].point % stride].append(row)
    for (_, step, _, _), rows in panels.items():
        by_point = defaultdict[int, list[Row]](list)
        for row in rows:
            by_point[row.cells[0].point].append(row)
        yield step, [own[0] for own in by_point.values() if len(own) == 1]


def _strays(rows: Sequence[Row], step: int) -> Iterator[list[Row]]:
    """The runs that break the longest order of the rest, and are lacking from it."""
    ticks = [_argument(row, step) for row in rows]
    if sum(b < a for a, b in pairwise(ticks)) > len(ticks) / 2:
        ticks = [-tick for tick in ticks]
    kept = _longest_rising(ticks)
    if len(kept) < _IN_ORDER * len(ticks):
        return
    ordered = [ticks[at] for at in sorted(kept)]
    for is_kept, group in groupby(range(len(rows)), kept.__contains__):
        run = list(group)
        own = [ticks[at] for at in run]
        # Hours may begin with 12, and months with March.
        goes_round = (run[0] == 0 and min(own) > ordered[-1]) or (run[-1] == len(rows) - 1 and max(own) < ordered[0])
        if not (is_kept or goes_round) and _fills_a_gap(own, ordered):
            yield [rows[at] for at in run]


def _argument(row: Row, step: int) -> int:
    labels = row.cells[0].subject.labels_down(step)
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


def _fills_a_gap(run: Sequence[int], ordered: Sequence[int]) -> bool:
    """Whether some arguments go by even steps with those beside their place. A book may add odd ones at its foot."""
    at = bisect_left(ordered, min(run))
    around = [*ordered[max(at - 1, 0) : at], *sorted(run), *ordered[at : at + 1]]
    if not 0 < at < len(ordered):
        around = sorted({*around, *(ordered[-2:] if at else ordered[:2])})
    return len({b - a for a, b in pairwise(around)}) == 1
