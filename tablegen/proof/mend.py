"""Completing a panel between and beyond its waypoints."""

from collections.abc import Iterable, Iterator, Sequence

from ..notation import figures
from . import fill, glyphs
from .follow import Waypoint, onward, read_row
from .panel import Panel, Placed

#: Bounds on one alignment, in tokens, rows of the panel, and rows of the document beyond an end.
_TOKENS, _ROWS, _WINDOW = 700, 120, 40

#: A position between tokens: a row of the document, and the index of the next token.
Position = tuple[int, int]


def _start(row: Placed) -> Position:
    return min((piece.y, piece.first) for piece in row.pieces if piece)


def _end(row: Placed) -> Position:
    return max((piece.y, piece.last) for piece in row.pieces if piece)


def _free_tokens(panel: Panel, start: Position, end: Position) -> list[Position]:
    """In ruled rows, only the tokens in or beside the panel's own columns."""
    lines, last = panel.lines, panel.slots[-1]
    low, high = panel.slots[0].place - 1, last.place + last.width
    return [
        (y, index)
        for y in range(start[0], min(end[0] + 1, len(lines)))
        if not lines.headings[y]
        for index, token in enumerate(lines.rows[y].tokens)
        if start <= (y, index) < end
        and not lines.taken[y][index]
        and (low <= token.place <= high or not lines.rows[y].ruled)
    ]


def likeness(panel: Panel, row: Placed, strict: bool = False) -> float:
    """How many of the row's entries agree, counting as half those that are within a slip or two of agreeing.

    If `strict`, a well-formed number gets that half only for one common slip: it may be another table's entry.
    """
    total = 0.0
    for slot, piece, good in zip(panel.slots, row.pieces, row.agreements, strict=True):
        if piece and not slot.is_label and not good:
            meant = glyphs.skeleton(next(iter(slot.field.spellings(panel.point(slot, row.number))), ""))
            allowed = 0.9 if strict and figures(piece.text) else len(meant) // 3
            total += 0.5 * (len(meant) > 2 and glyphs.cost(glyphs.skeleton(piece.text), meant) <= allowed)
        total += bool(good) and not slot.is_label
    return total


def _supported(panel: Panel, row: Placed) -> bool:
    """Whether anything but its position says that this is the row it is taken for."""
    if panel.label_agrees(row) and (panel.shaped(row) or sum(map(bool, row.pieces)) < 3 or likeness(panel, row)):
        return True
    long = any(piece and good and len(piece.text) > 3 for piece, good in zip(row.pieces, row.agreements, strict=True))
    return long or likeness(panel, row) >= max(0.5, 0.34 * panel.expected(row.number))


def _stands_in_line(panel: Panel, row: Placed) -> bool:
    first = row.pieces[0]
    return bool(first and abs(panel.lines.place(first) - panel.slots[0].place) < 2) and panel.shaped(row)


def _keep(panel: Panel, rows: Iterable[Placed]) -> list[Placed]:
    kept = [row for row in rows if panel.label_agrees(row) or _supported(panel, row) or _stands_in_line(panel, row)]
    panel.take(kept)
    return kept


def complete(panel: Panel, waypoints: Sequence[Waypoint]) -> None:
    """Give the panel its rows: the clean waypoints as they are, and all else between them by alignment."""
    rows: list[Placed] = []
    start, first = (waypoints[0].row.y, 0), waypoints[0].row.number
    last = first - 1

    def close(end: Position, upto: int) -> None:
        if start < end and first <= upto:
            numbers = range(first, min(upto + 1, first + _ROWS))
            rows.extend(_keep(panel, fill.align(panel, _free_tokens(panel, start, end)[: 3 * _TOKENS], numbers)))

    for way in waypoints:
        row = way.row
        if way.clean or row.number <= last or row.y - start[0] > _TOKENS // (len(panel.slots) + 3):
            close(_start(row) if way.clean else (row.y, 0), max(last, row.number - 1))
            start, first = (_end(row), row.number + 1) if way.clean else ((row.y, 0), row.number)
            rows += [row] if way.clean else []
        last = row.number
    close((waypoints[-1].row.y + 1, 0), last)
    panel.rows = rows[:1]
    for row in rows[1:]:
        panel.rows += [*_surplus(panel, panel.rows[-1], row), row]


def _surplus(panel: Panel, above: Placed, below: Placed) -> list[Placed]:
    """Rows between two neighbours that look like the panel's, though the table has none there."""
    found = []
    for y in range(above.y + 1, below.y):
        if panel.lines.headings[y]:
            break
        way = read_row(panel, y, panel.slots[0].place, above.number) if panel.lines.is_open(y) else None
        if way and all(way.row.pieces) and panel.shaped(way.row):
            way.row.surplus = not way.firm
            found.append(way.row)
    panel.take(found)
    return found


def _add(panel: Panel, rows: list[Placed], step: int) -> None:
    panel.rows = panel.rows + rows if step > 0 else rows[::-1] + panel.rows


def run_on(panel: Panel, step: int) -> None:
    """Take the next rows, for as long as their labels run on and they look right."""
    _add(panel, _keep(panel, _labelled_rows(panel, step)), step)


def _labelled_rows(panel: Panel, step: int) -> Iterator[Placed]:
    lines, row = panel.lines, panel.rows[-1 if step > 0 else 0]
    for y in range(row.y + step, len(lines) if step > 0 else -1, step):
        if lines.headings[y]:
            return
        if lines.figures[y]:
            way = read_row(panel, y, panel.slots[0].place, row.number + step)
            if not (way and panel.label_agrees(way.row) and panel.shaped(way.row)):
                return
            yield (row := way.row)


def carry_over(panel: Panel) -> None:
    """Take in a last page too short to be found by itself."""
    _add(panel, _keep(panel, [way.row for way in onward(panel, panel.rows[-1], 1, alike=False) if way.clean]), 1)


def extend(panel: Panel, step: int, by_shape: bool) -> None:
    """Carry the panel on past its last firm row, upwards or downwards, as far as the next heading.

    Rows in which no entry agrees are taken only `by_shape`, once every other page has had its turn.
    """
    lines = panel.lines
    while panel.rows:
        if by_shape:
            run_on(panel, step)
        edge = panel.rows[-1 if step > 0 else 0]
        y, count = edge.y if step < 0 else _end(edge)[0], 0
        while count < _WINDOW and 0 <= y + step < len(lines) and not lines.headings[y + step]:
            if step < 0 and lines.worded[y + step] and not any(lines.worded[row.y] for row in panel.rows[:9]):
                break  # The heads of the columns.
            y += step
            count += lines.figures[y]
            if lines.figures[y] and not lines.is_open(y):
                break
        bounds = (_end(edge), (y + 1, 0)) if step > 0 else ((y, 0), _start(edge))
        tokens = _free_tokens(panel, *bounds)[::step][:_TOKENS][::step]
        if not count and lines.rows[edge.y].ruled:
            return
        reach = min(count + 5, len(tokens), _ROWS)
        reach = next((n for n in range(reach) if not panel.expected(edge.number + step * (n + 1))), reach)
        numbers = (
            range(edge.number + 1, edge.number + 1 + reach) if step > 0 else range(edge.number - reach, edge.number)
        )
        found = fill.align(panel, tokens, numbers, step)[::step]
        # Rows with no support of their own are kept only as a run, or on the way to one that has some.
        supported = max((i + 1 for i, row in enumerate(found) if _supported(panel, row)), default=0)
        run = next((i for i, row in enumerate(found[supported:]) if not panel.shaped(row)), len(found) - supported)
        if not by_shape:
            shares = [likeness(panel, row) / max(panel.expected(row.number), 1) - 0.25 for row in found]
            supported, run = max(range(len(found) + 1), key=lambda count: sum(shares[:count])), 0
        kept = _keep(panel, found[: supported + (run if run >= 3 else 0)])
        _add(panel, kept, step)
        if not kept or (count < _WINDOW and len(tokens) < _TOKENS) or 2 * len(kept) < len(found):
            return
