"""The slots of a ruled page's columns, chosen together."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from ..fields import Entries, Subject
from ..fields.base import Leeway, chance
from ..regions import Piece
from .survey import Surveyed
from .template import Alignment, Slot

#: So many columns may go on from one another's feet.
_MOST_FEET = 12
#: A slot is first tried on about so many.
_FIRST_TRIAL = 4
#: One column may be so many times rougher than the seed's.
_ROUGHER = 3
#: A column with fewer different numbers than this is no column of labels, though they may be minutes somewhere.
_FEWEST_LABELS = 4
#: A column may be a slot's if it gains there this share of what it costs by chance.
_LIKE = 0.4
#: In bits to a row: a column is not the one that is due, or is of a place to the left of the last.
_NOT_DUE, _BACKWARDS = 1.5, 3
#: No more places than this are tried for a column.
_MOST_PLACES = 400

#: The cells of a ruled column, by the numbers of their rows.
_Column = dict[int, Piece]


class _Naming(NamedTuple):
    """The columns of a page from its left edge."""

    gain: float
    columns: tuple[Surveyed, ...]

    @property
    def last_entry(self) -> Slot | None:
        return next((slot for slot, _ in reversed(self.columns) if slot.is_entry), None)


class _Page:
    """What the columns of a page may be, given an alignment of its rows."""

    def __init__(self, alignment: Alignment, slack: int) -> None:
        self.subject, template, rows = alignment.subject, alignment.template, alignment.panels[0].rows
        self.own = [slot for slot in template.slots if not slot.is_foreign]
        #: The columns of a page have one computer.
        self.slack = _ROUGHER * slack
        #: With one argument, how far an unlabelled column may be from the one before.
        self.gaps: set[int] | None = None
        first, step = alignment.panels[0].slots[0], abs(template.step)
        if template.stride > 1:
            start = first.offset - first.point(rows[0].number) % template.stride
            offsets = [*range(start, start + template.stride)]
        else:
            # Entries may run on along the rows, or from the foot of each column to the head of the next.
            span = abs(rows[-1].number - rows[0].number)
            self.gaps = {1, span, span + step}
            feet = (gap * count for count in range(1, _MOST_FEET) for gap in (span, span + step))
            offsets = [first.offset + move for move in (*range(step), *feet)]
        self.slots = list(dict.fromkeys(self._slots(offsets[:_MOST_PLACES], template.step)))

    def _slots(self, offsets: Sequence[int], step: int) -> Iterator[Slot]:
        places = [*(slot[1:3] for slot in self.own), *((offset, 1) for offset in offsets)]
        labels = [self.subject.labels_down(step), *self.subject.second_labels]
        if len(self.subject.labels) > 1:
            labels += self.subject.labels
        yield from (Slot(field, *place) for place, field in product(places, self.subject.columns))
        yield from (Slot(field, *slot[1:3]) for slot, field in product(self.own, labels))
        yield from (Slot(*slot[:3]) for slot in self.own)

    def admits(self, before: _Naming, slot: Slot) -> bool:
        """Entries stand once, and differences after their own. With one argument, something must say where they are."""
        if not slot.is_entry:
            return True
        same = [each.field for each, _ in before.columns if each.is_entry and each[1:3] == slot[1:3]]
        if slot.field in same or not (slot.is_main or same):
            return False
        last = before.columns[-1].slot if before.columns else None
        if self.gaps is None or same:
            return True
        if last and last.is_label:
            return last[1:3] == slot[1:3]
        if last and last.is_entry and last.direction == slot.direction and slot.offset - last.offset in self.gaps:
            return True
        return slot[:3] in (each[:3] for each in self.own)


def named(columns: Sequence[_Column], alignment: Alignment, slack: int) -> list[Surveyed]:
    """By Viterbi's algorithm. One slot may take several ruled columns, as degrees and minutes do."""
    page = _Page(alignment, slack)
    namings: list[dict[object, _Naming]] = [{None: _Naming(0, ())}, *({} for _ in columns)]
    for at in range(len(columns)):
        for (count, found, gain), before in product(_options(columns[at:], page), namings[at].values()):
            if not page.admits(before, found.slot):
                continue
            cost = _cost_of_turn(before.last_entry, found.slot, page.subject) * len(found.pieces)
            naming = _Naming(before.gain + gain - cost, (*before.columns, found))
            key = naming.last_entry, found.slot if found.slot.is_label else None
            if key not in namings[at + count] or naming.gain > namings[at + count][key].gain:
                namings[at + count][key] = naming
    return list(max(namings[-1].values(), key=lambda naming: naming.gain).columns)


def _options(columns: Sequence[_Column], page: _Page) -> Iterator[tuple[int, Surveyed, float]]:
    """What the first few columns may be: how many they are, their slot, and the gain."""
    yield 1, Surveyed.foreign(columns[0]), 0
    slots = page.slots
    for count in range(1, min(max(slot.field.words for slot in slots), len(columns)) + 1):
        pieces = _joined(columns[:count])
        widest = sorted(piece.text.count(" ") for piece in pieces.values())[len(pieces) // 2]
        enough = _LIKE * sum(chance(piece.text) for piece in pieces.values())
        is_counting = len({piece.text for piece in pieces.values()}) >= _FEWEST_LABELS
        trial, leeway = list(pieces.items())[1 :: len(pieces) // _FIRST_TRIAL + 1], Leeway(slack=page.slack)
        for slot in (slot for slot in slots if widest < slot.field.words and (is_counting or not slot.is_label)):
            is_near = any(slot.field.agreement(piece.text, slot.point(n), leeway) is not None for n, piece in trial)
            if is_near and (gain := _gain(slot, pieces, page.slack)) >= enough:
                yield count, Surveyed(slot, pieces), gain


def _joined(columns: Sequence[_Column]) -> _Column:
    cells = {number: [each[number] for each in columns if number in each] for number in columns[-1]}
    return {number: own[0].line.piece(own[0].start, own[-1].end) for number, own in cells.items()}


def _gain(slot: Slot, pieces: _Column, most: int) -> float:
    """That of the cells that agree. Those of a function may be out by as much as `most`."""
    cells = [(piece.text, slot.point(number)) for number, piece in pieces.items()]
    field = slot.field
    leeway = Leeway(slack=min(field.slack(cells), most) if isinstance(field, Entries) and field.is_main else 0)
    return sum(field.agreement(text, point, leeway) or 0 for text, point in cells)


def _cost_of_turn(before: Slot | None, slot: Slot, subject: Subject) -> float:
    """The next column of the definition is due at the same place, and a function at a later one; a label is plain."""
    if slot.is_label:
        return _NOT_DUE * (slot.field not in subject.labels)
    if not before or not slot.is_entry:
        return 0
    if before[1:3] == slot[1:3]:
        order: list[object] = list(subject.columns)
        return _NOT_DUE * (order.index(slot.field) != order.index(before.field) + 1)
    is_onward = slot.direction == before.direction and slot.offset > before.offset
    return (0 if slot.field is subject.mains[0] else _NOT_DUE) + _BACKWARDS * (not is_onward)
