"""The result of alignment: panels of slots and rows, each cell holding a piece of the document or nothing."""

from dataclasses import dataclass, field

from .fields import Entries, Labels, Subject
from .lines import Lines, Piece


@dataclass
class Slot:
    """A column of a printed page."""

    field: Entries | Labels
    #: The point that it holds in row 0.
    offset: int
    place: int
    width: int
    #: 0 unless it leaves leading figures out. Then 10 to the number of decimal figures that it keeps, or else 1.
    short: int = 0
    #: Places between the slot before and this one, which hold something else.
    gap: int = 0

    @property
    def is_label(self) -> bool:
        return isinstance(self.field, Labels)

    @property
    def is_main(self) -> bool:
        return isinstance(self.field, Entries) and self.field.column.is_main

    @property
    def weight(self) -> float:
        """What its agreement says of a row's number. Differences change slowly, and so say little."""
        return 1.2 if self.is_label else 1 if self.is_main else 0.3


@dataclass(slots=True)
class Placed:
    """A row of a panel."""

    number: int
    pieces: list[Piece | None]
    agreements: list[float]
    #: The document's row in which it begins.
    y: int
    #: A row that the table has no room for.
    surplus: bool = False


@dataclass
class Panel:
    """Slots that advance together: a label and the entries that it serves."""

    subject: Subject
    lines: Lines
    slots: list[Slot]
    #: Points from one row to the next.
    stride: int
    rows: list[Placed] = field(default_factory=list)

    def point(self, slot: Slot, number: int) -> int:
        return slot.offset + self.stride * number

    def agreement(self, slot: Slot, piece: Piece | None, number: int) -> float:
        return slot.field.agreement(piece.text, slot.offset + self.stride * number, slot.short) if piece else 0

    def row(self, number: int, pieces: list[Piece | None]) -> Placed:
        agreements = [self.agreement(slot, piece, number) for slot, piece in zip(self.slots, pieces, strict=True)]
        return Placed(number, pieces, agreements, min(piece.y for piece in pieces if piece))

    def label_agrees(self, row: Placed) -> bool:
        return any(good and slot.is_label for slot, good in zip(self.slots, row.agreements, strict=True))

    def agreeing(self, row: Placed) -> list[Slot]:
        """The slots whose entries agree with the formula."""
        return [slot for slot, good in zip(self.slots, row.agreements, strict=True) if good and not slot.is_label]

    def expected(self, number: int) -> int:
        """How many entries the row should have."""
        return sum(not slot.is_label and slot.field.has(self.point(slot, number)) for slot in self.slots)

    def shaped(self, row: Placed) -> bool:
        """Whether the row looks like one of this panel, whatever its figures."""
        odd = 0
        for slot, piece in zip(self.slots, row.pieces, strict=True):
            point = self.point(slot, row.number)
            odd += slot.field.has(point) and not (piece and slot.field.shaped(piece.text, point, slot.short))
        return self.expected(row.number) > 0 and odd <= len(self.slots) // 5

    def take(self, rows: list[Placed], taken: bool = True) -> None:
        for row in rows:
            for piece in filter(None, row.pieces):
                self.lines.take(piece, taken)


@dataclass
class Spread:
    """Panels that stand side by side."""

    panels: list[Panel]
    #: Whether a heading above names the table.
    named: bool
    #: The share of its entries that agree with the formula.
    share: float = 0
