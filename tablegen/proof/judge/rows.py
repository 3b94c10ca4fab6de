"""A copy's rows, as they follow one another on its pages."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median_low
from typing import NamedTuple

from ..align import Panel, PanelRow
from ..findings import Cell
from .tracks import Track

#: A stretch of no more rows than this may be an extract, and has no order that a row could break.
EXTRACT = 3


class Row(NamedTuple):
    number: int
    cells: list[Cell]
    #: The first and last `y` of its lines.
    top: int
    bottom: int
    #: Whether its label, and some entry, bear its number out. Otherwise it may be any row.
    is_sure: bool


class Stretch(NamedTuple):
    """The rows of a panel that no other lines come between."""

    panel: Panel
    #: The panel's place across its page, from 0.
    place: int
    rows: list[Row]
    #: False where columns come one after another, or run across the page, so that the rows' lines overlap.
    is_of_lines: bool


def _row(panel: Panel, row: PanelRow, cells: list[Cell]) -> Row:
    ys = [piece.line.y for piece in row.pieces if piece]
    labels = ((slot, piece) for slot, piece in zip(panel.slots, row.pieces, strict=True) if piece and slot.is_label)
    has_entry = any(cell.piece and not cell.suspect and cell.field in panel.subject.mains for cell in cells)
    is_sure = has_entry and all(slot.agreement(piece.text, row.number) is not None for slot, piece in labels)
    return Row(row.number, cells, min(ys), max(ys), is_sure)


def stretches(tracks: Sequence[Track]) -> Iterator[Stretch]:
    """`tracks` are those of one copy, with their verdicts."""
    own_rows: defaultdict[object, list[Row]] = defaultdict(list)
    panels: dict[object, tuple[Panel, int]] = {}
    for panel, group in groupby(tracks, lambda track: track.panel):
        own = list(group)
        # An alignment is cut where its rows go back, but its panels go on.
        key = own[0].alignment.template, panel.slots
        panels[key] = panel, own[0].alignment.panels.index(panel)
        for row, cells in zip(panel.rows, zip(*(track.cells for track in own), strict=True), strict=True):
            own_rows[key].append(_row(panel, row, list(filter(None, cells))))
    for which, rows in own_rows.items():
        gaps = [b.top - a.bottom for a, b in pairwise(rows)]
        usual = median_low(gaps or [1])
        widest = 0 if usual < 0 else max(usual, 1)
        cuts = [at for at, gap in enumerate(gaps, 1) if gap > widest]
        yield from (Stretch(*panels[which], rows[a:b], usual >= 0) for a, b in pairwise([0, *cuts, len(rows)]))
