"""Pages that step otherwise than their definition, or give only some of its rows. There the labels must lead."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile

from .fields import Labels
from .follow import read_row
from .panel import Panel

#: How many rows of the document are tried beyond each end of a panel.
_REACH = 100


def follow_labels(panel: Panel) -> None:
    """Give each row the number that its label says, if that makes clearly more of them agree."""
    label, lines = panel.slots[0], panel.lines
    if not (panel.rows and isinstance(label.field, Labels)):
        return
    ys = list(_extent(panel))
    to_beat = _sound(panel) + max(2, len(ys) / 10)
    if len(ys) <= to_beat:
        return
    sense, first = 1 if panel.stride > 0 else -1, panel.rows[0].number
    origin = label.field.index(panel.point(label, first)) * label.field.stride
    slots = [replace(slot, offset=panel.point(slot, first) - origin) for slot in panel.slots]
    led = replace(panel, slots=slots, stride=sense * label.field.stride, rows=[])
    panel.take(panel.rows, taken=False)
    for y in ys:
        start = lines.index(y, label.place)
        pieces = [] if start is None else [lines.piece(y, start, width + 1) for width in range(label.field.words)]
        numbers = sorted({sense * index for piece in pieces if piece for index in label.field.indices(piece.text)})
        last = led.rows[-1].number if led.rows else 0
        ways = [way for number in numbers if (way := read_row(led, y, label.place, number))]
        ways = [way for way in ways if led.label_agrees(way.row) and (way.firm or led.shaped(way.row))]
        led.rows += [max(ways, key=lambda way: (way.firm, -abs(way.row.number - last))).row] if ways else []
    if _sound(led) > max(to_beat, 0.7 * len(led.rows)):
        panel.slots, panel.stride, panel.rows = led.slots, led.stride, led.rows
    panel.take(panel.rows)


def _extent(panel: Panel) -> Iterator[int]:
    """The panel's rows of figures, and those next to it that still have free tokens."""
    lines, ends = panel.lines, []
    for y, step in ((panel.rows[0].y, -1), (panel.rows[-1].y, 1)):
        beyond = range(y + step, min(max(y + step * _REACH, -1), len(lines)), step)
        ends.append([y, *takewhile(lambda y: lines.is_open(y) and not lines.worded[y], beyond)][-1])
    return filter(lines.figures.__getitem__, range(ends[0], ends[1] + 1))


def _sound(panel: Panel) -> int:
    """The rows in which a label agrees with an entry that is no mere difference."""
    return sum(panel.label_agrees(row) and any(slot.is_main for slot in panel.agreeing(row)) for row in panel.rows)
