"""Last adjustments to aligned panels, where a row read by itself is ambiguous and its neighbours are not."""

from collections.abc import Sequence
from itertools import pairwise

from .lines import Piece, is_number
from .panel import Panel, Placed


def tidy(panels: Sequence[Panel]) -> None:
    for panel in panels:
        _close_gaps(panel)
        if not panel.lines.rows[panel.rows[0].y].ruled:
            _widen(panel)
            _return_extras(panel)
    for left, right in pairwise(panels):
        _return_labels(left, right)


def _set(panel: Panel, row: Placed, index: int, piece: Piece | None) -> None:
    if old := row.pieces[index]:
        panel.lines.take(old, False)
    if piece:
        panel.lines.take(piece)
    row.pieces[index], row.agreements[index] = piece, panel.agreement(panel.slots[index], piece, row.number)


def _close_gaps(panel: Panel) -> None:
    """Where the table is flat, a misread label can draw its row to a neighbour's number."""
    for index, (above, row, below) in enumerate(zip(panel.rows, panel.rows[1:], panel.rows[2:], strict=False), 1):
        if below.number - above.number == 2 and row.number != above.number + 1 and not row.surplus:
            moved = panel.row(above.number + 1, row.pieces)
            if len(panel.agreeing(moved)) >= 0.8 * len(panel.agreeing(row)):
                panel.rows[index] = moved


def _widen(panel: Panel) -> None:
    """A piece that agrees only by leaving out one of its own words is a fault, not a match."""
    lines = panel.lines
    for row in panel.rows:
        for index, (slot, piece) in enumerate(zip(panel.slots, row.pieces, strict=True)):
            if not piece or piece.last - piece.first >= slot.width:
                continue
            before, after = ([None, *row.pieces, None][index + side] for side in (0, 2))
            lines.take(piece, False)
            for first in (piece.first, piece.last - slot.width):
                wide = lines.piece(piece.y, first, slot.width) if first >= 0 else None
                if not wide or not all(is_number(token.text) or len(token.text) < 3 for token in lines.tokens(wide)):
                    continue
                starts = before.last + slot.gap == first if before else lines.place(wide) == slot.place
                if starts and (not after or wide.last + panel.slots[index + 1].gap == after.first):
                    piece = wide
                    break
            _set(panel, row, index, piece)


def _return_extras(panel: Panel) -> None:
    """Where an unrelated column follows, a row that lacks its last entry must not borrow from that."""

    def followed(row: Placed) -> bool:
        piece = row.pieces[-1]
        return bool(piece and 0 in panel.lines.taken[piece.y][piece.last : piece.last + 1])

    if sum(map(followed, panel.rows)) >= 0.8 * len(panel.rows):
        for row in panel.rows:
            if sum(map(bool, row.pieces)) > 1 and not row.agreements[-1] and not followed(row):
                _set(panel, row, len(panel.slots) - 1, None)


def _return_labels(left: Panel, right: Panel) -> None:
    """Nor may it borrow the label of the next panel."""
    unlabelled = {row.y: row for row in right.rows if not row.pieces[0]} if right.slots[0].is_label else {}
    for row in left.rows if unlabelled else ():
        other, piece = unlabelled.get(row.y), row.pieces[-1]
        if other and not row.agreements[-1] and right.agreement(right.slots[0], piece, other.number):
            _set(left, row, len(left.slots) - 1, None)
            _set(right, other, 0, piece)
