"""A ruled page, read a column at a time.

The survey goes word by word, and names each column by itself. Where a file has cells, and the rows have their numbers,
the cells can be taken whole, and named together: a rough or flat column is then known by its place among the rest.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, product
from typing import NamedTuple

from ..fields import Entries, Subject
from ..fields.base import Leeway, chance
from ..regions import Kind, Line, Piece, without
from . import headings
from .laying import laid_out
from .pattern import within_one_stranger
from .placing import named_by_place
from .seeds import Seed
from .survey import Surveyed
from .template import Alignment, Slot, Template

#: Columns are named by about so many rows. A page has no fewer than `_FEWEST_ROWS`.
_ROWS, _FEWEST_ROWS = 12, 5
#: A slot is first tried on about so many, of which one must be within this part of its entry.
_FIRST_TRIAL, _ROUGHEST = 4, 0.03
#: A column with fewer different numbers than this is no column of labels, though they may be minutes somewhere.
_FEWEST_LABELS = 4
#: A column is there if this share of the rows has a cell in it.
_PRESENT = 0.25
#: It may be a slot's if it gains there this share of what it costs by chance.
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

    def admits(self, slot: Slot, is_grid: bool) -> bool:
        """Entries stand once, differences after their own, and the first after a label is of its argument."""
        if not slot.is_entry:
            return True
        same = [each.field for each, _ in self.columns if each.is_entry and each[1:3] == slot[1:3]]
        labels = [each for each, _ in self.columns[-1:] if each.is_label and not is_grid]
        is_labelled_otherwise = any(each[1:3] != slot[1:3] for each in labels)
        return slot.field not in same and (slot.is_main or bool(same)) and not is_labelled_otherwise


def leaves_doubt(alignment: Alignment) -> bool:
    """Whether it has a column that it cannot name, or most rows are cut otherwise than the file cuts them."""
    rows = alignment.panels[0].rows[:_ROWS]
    miscut = sum(any(piece.straddles_cells for piece in row.pieces if piece) for row in rows)
    return any(slot.is_foreign for slot in alignment.template.slots) or 2 * miscut > len(rows)


def template_of(seed: Seed, alignment: Alignment) -> Template | None:
    """The likeliest naming of the cells in an alignment's rows; None if it has no cells, or that is its own."""
    template, rows = alignment.template, alignment.panels[0].rows
    lines = {row.number: row.line for row in rows if row.line.row.ruled}
    if len({line.y for line in lines.values()}) < max(_FEWEST_ROWS, len(rows) / 2) or not template.slots[0].begins_line:
        return None
    if sum(piece.touches_a_figure for piece in alignment.pieces()) >= len(lines):
        return None  # The file's cells are not the table's.
    columns = _columns(dict(list(lines.items())[:: len(lines) // _ROWS + 1]))
    named = _named(columns, list(dict.fromkeys(_slots(alignment))), template.subject)
    if not any(slot.is_main for slot, _ in named):
        return None
    named = named_by_place(seed, headings.followed(template.subject, named, alignment.above))
    named = [_by_first_words(each) if each.slot.is_foreign else each for each in named]
    slots = within_one_stranger(list(laid_out(named, seed.slack)))
    is_new = _places(slots) != _places(template.slots)
    return Template(template.subject, slots, template.step) if is_new and _loses_nothing(slots, alignment) else None


def _loses_nothing(slots: Sequence[Slot], alignment: Alignment) -> bool:
    """Whether there are as many functions as the alignment has; and the same, if their heads bear those out."""
    new, old = ({slot[:3] for slot in each if slot.is_main} for each in (slots, alignment.template.slots))
    return old <= new or (len(old) <= len(new) and not headings.name_each(alignment))


def gain_of(alignment: Alignment) -> float:
    """That of the pieces that agree, and are cut as the file's cells are."""
    lines = {piece.line.y: piece.line for piece in alignment.pieces()}
    left = {line.y: {word.x for word in line.numbers} for line in without(list(lines.values()), alignment.pieces())}
    cells = (cell for panel in alignment.panels for cell in panel.cells())
    whole = (
        (slot, point, piece)
        for slot, point, piece in cells
        if not (piece.straddles_cells or (piece.line.row.ruled and left[piece.line.y] & {piece.x, piece.last_x()}))
    )
    return sum(slot.field.agreement(piece.text, point, slot.leeway) or 0 for slot, point, piece in whole)


def _places(slots: Sequence[Slot]) -> list[object]:
    return [slot[:4] for slot in slots if not slot.is_foreign]


def _columns(lines: dict[int, Line]) -> list[_Column]:
    found: defaultdict[float, _Column] = defaultdict(dict)
    for number, line in lines.items():
        for x, group in groupby(line.words, lambda word: word.x):
            words = list(group)
            if any(word.kind is Kind.NUMBER for word in words):
                found[x or 0][number] = line.piece(words[0].start, words[-1].end)
    return [found[x] for x in sorted(found) if len(found[x]) >= _PRESENT * len(lines)]


def _slots(alignment: Alignment) -> Iterator[Slot]:
    """Every field at each place that the alignment has, or that a plain page with its rows would have."""
    subject, own = alignment.subject, [slot for slot in alignment.template.slots if not slot.is_foreign]
    places = [*(slot[1:3] for slot in own), *((offset, 1) for offset in _offsets(alignment)[:_MOST_PLACES])]
    labels = [subject.labels_down(alignment.template.step), *subject.second_labels]
    yield from (Slot(field, *place) for place, field in product(places, subject.columns))
    yield from (Slot(field, *slot[1:3]) for slot, field in product(own, labels))
    yield from (Slot(*slot[:3]) for slot in own)


def _offsets(alignment: Alignment) -> Sequence[int]:
    """Those of a grid's other columns; or of entries that run on along the rows, or from the foot of each column."""
    template, rows = alignment.template, alignment.panels[0].rows
    first = next(slot for slot in (*alignment.panels[0].slots, *template.slots) if not slot.is_foreign)
    if template.stride > 1:
        start = first.offset - first.point(rows[0].number) % template.stride
        return range(start, start + template.stride)
    span = abs(rows[-1].number - rows[0].number)
    feet = (gap * count for count in range(1, _ROWS) for gap in (span, span + abs(template.step)))
    return [first.offset + move for move in (*range(abs(template.step)), *feet)]


def _named(columns: Sequence[_Column], slots: Sequence[Slot], subject: Subject) -> list[Surveyed]:
    """By Viterbi's algorithm. One slot may take several ruled columns, as degrees and minutes do."""
    namings: list[dict[Slot | None, _Naming]] = [{None: _Naming(0, ())}, *({} for _ in columns)]
    for at in range(len(columns)):
        for (count, found, gain), before in product(_options(columns[at:], slots), namings[at].values()):
            if not before.admits(found.slot, len(subject.labels) > 1):
                continue
            cost = _cost_of_turn(before.last_entry, found.slot, subject) * len(found.pieces)
            naming = _Naming(before.gain + gain - cost, (*before.columns, found))
            rival = namings[at + count].get(naming.last_entry)
            if not rival or naming.gain > rival.gain:
                namings[at + count][naming.last_entry] = naming
    return list(max(namings[-1].values(), key=lambda naming: naming.gain).columns)


def _options(columns: Sequence[_Column], slots: Sequence[Slot]) -> Iterator[tuple[int, Surveyed, float]]:
    """What the first few columns may be: how many they are, their slot, and the gain."""
    yield 1, Surveyed.foreign(columns[0]), 0
    for count in range(1, min(max(slot.field.words for slot in slots), len(columns)) + 1):
        pieces = _joined(columns[:count])
        widest = sorted(piece.text.count(" ") for piece in pieces.values())[len(pieces) // 2]
        enough = _LIKE * sum(chance(piece.text) for piece in pieces.values())
        is_counting = len({piece.text for piece in pieces.values()}) >= _FEWEST_LABELS
        trial = list(pieces.items())[1 :: len(pieces) // _FIRST_TRIAL + 1]
        for slot in (slot for slot in slots if widest < slot.field.words and (is_counting or not slot.is_label)):
            if (
                any(_is_near(slot, piece, number) for number, piece in trial)
                and (gain := _gain(slot, pieces)) >= enough
            ):
                yield count, Surveyed(slot, pieces), gain


def _is_near(slot: Slot, piece: Piece, number: int) -> bool:
    """A quick test, which most slots fail."""
    field, point = slot.field, slot.point(number)
    rough = int(_ROUGHEST * abs(field.entry(point) or 0)) if isinstance(field, Entries) and field.is_main else 0
    return field.agreement(piece.text, point, Leeway(slack=rough)) is not None


def _by_first_words(column: Surveyed) -> Surveyed:
    """A foreign column has one word to a row."""
    ends = {number: piece.line.words[piece.line.word_at(piece.start)].end for number, piece in column.pieces.items()}
    pieces = {number: piece.line.piece(piece.start, ends[number]) for number, piece in column.pieces.items()}
    return Surveyed.foreign(pieces)


def _joined(columns: Sequence[_Column]) -> _Column:
    cells = {number: [each[number] for each in columns if number in each] for number in columns[-1]}
    return {number: own[0].line.piece(own[0].start, own[-1].end) for number, own in cells.items()}


def _gain(slot: Slot, pieces: _Column) -> float:
    """That of the cells that agree, however rough the computer of a function would have to be."""
    cells = [(piece.text, slot.point(number)) for number, piece in pieces.items()]
    field = slot.field
    leeway = Leeway(slack=field.slack(cells) if isinstance(field, Entries) and field.is_main else 0)
    return sum(field.agreement(text, point, leeway) or 0 for text, point in cells)


def _cost_of_turn(before: Slot | None, slot: Slot, subject: Subject) -> float:
    """The next column of the definition is due at the same place, and a function at a later one."""
    if not before or not slot.is_entry:
        return 0
    if before[1:3] == slot[1:3]:
        order: list[object] = list(subject.columns)
        return _NOT_DUE * (order.index(slot.field) != order.index(before.field) + 1)
    is_onward = slot.direction == before.direction and slot.offset > before.offset
    return (0 if slot.field is subject.mains[0] else _NOT_DUE) + _BACKWARDS * (not is_onward)
