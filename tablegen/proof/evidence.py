"""How much an alignment proves, and how much is enough. The aligner must not invent agreement."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log2

from .fields import Entries
from .mend import likeness
from .panel import Panel
from .template import SLIP

#: Enough cells to judge a panel by.
_ENOUGH = 3000
#: Bits to an entry, below which a table is flat and above which its entries are precise.
_FLAT, _PRECISE = 1.2, 4.5


@dataclass
class Evidence:
    #: The worth of the agreeing entries, and the number of those that are in main columns.
    bits: float = 0
    mains: int = 0
    #: What the labels add: each row that one bears out, and the size of the entries that they lead to.
    label_bits: float = 0
    #: The rows in which a label bears the entries out, and those in which any entry agrees.
    labelled_rows: int = 0
    firm_rows: int = 0
    #: All rows, and those whose label agrees.
    rows: int = 0
    labels: int = 0
    #: Whether some labels are written out in full.
    spelled_out: bool = False
    #: The agreeing entries that have all the figures that the notation asks for.
    whole: int = 0
    agreeing: float = 0
    placed: int = 0

    @property
    def share(self) -> float:
        return self.agreeing / max(self.placed, 1)

    @property
    def labelled(self) -> bool:
        return self.labelled_rows >= max(2, 0.3 * self.firm_rows)

    @property
    def precise(self) -> bool:
        return self.bits > _PRECISE * self.mains

    @property
    def beyond_doubt(self) -> bool:
        """What is asked of rows that had to be rearranged, since every rearrangement is one more try at chance."""
        return self.share >= 0.7 and (self.labels >= 0.7 * self.rows or (self.precise and self.whole > 0))

    def suffices(self, named: bool, final: bool) -> bool:
        """Before a spread is extended, its share of agreeing entries is not `final`."""
        bars: list[tuple[float, float]] = []  # Bits, with the share that must go with them.
        if not self.labelled:  # Short entries of a smooth table agree with many a smooth run of figures.
            bars += [(80, 0.9), *([(40, 0.6), (200, 0.3)] if self.precise else [])] * (self.whole > 0)
        elif self.bits < _FLAT * self.mains:  # Any page may have a column that counts beside one that runs 10, 20, 30.
            bars += [(20, 0.5 if self.spelled_out and self.labelled_rows > 11 else 0.85)] * (self.labelled_rows > 7)
        elif self.labelled_rows > 2:
            bars += [(20, 0.38), *([(100, 0.15)] if self.precise else [])]
        # Under its own name, a table is known by a long run of its labels and a few of its entries.
        bars += [(12, 0)] * (self.labelled and named and self.spelled_out and self.labels >= max(6, 0.7 * self.rows))
        total = self.bits + self.label_bits * self.labelled
        return any(total >= bits and (self.share >= share or not final) for bits, share in bars)


def weigh(panels: Sequence[Panel]) -> Evidence:
    found = Evidence()
    seen: set[tuple[str, int]] = set()
    for panel in panels:
        label = next((i for i, slot in enumerate(panel.slots) if slot.is_label), None)
        rows, largest, labelled = panel.rows[:: len(panel.rows) * len(panel.slots) // _ENOUGH + 1], 0, 0
        for row in rows:
            found.placed += sum(piece is not None for i, piece in enumerate(row.pieces) if i != label)
            found.agreeing += likeness(panel, row, strict=True)
            found.rows += 1
            found.labels += panel.label_agrees(row)
            firm = False
            for slot, piece, good in zip(panel.slots, row.pieces, row.agreements, strict=True):
                if not (good and piece and isinstance(slot.field, Entries)):
                    continue
                point = panel.point(slot, row.number)
                bits = slot.field.worth(piece.text, point, panel.stride)
                firm |= bits is not None
                # A real page does not print one entry in many places, as figures that climb evenly would seem to.
                if bits is None or (slot.field.name, point) in seen:
                    found.agreeing -= 1
                    found.placed -= bits is None
                elif slot.field.column.is_main:
                    seen.add((slot.field.name, point))
                    found.mains += 1
                    found.whole += bool(
                        slot.field.column.notation.tail or slot.field.agreement(piece.text, point, False)
                    )
                    found.bits += bits
                    largest = max(largest, abs(slot.field.entry(point) or 0))
            found.firm_rows += firm
            if firm and label is not None:
                numbers = (row.number + shift for shift in (0, *range(-SLIP, SLIP + 1)))
                labelled += any(panel.agreement(panel.slots[label], row.pieces[label], n) for n in numbers)
        if label is not None:
            found.spelled_out |= not panel.slots[label].short
            found.labelled_rows += labelled
            found.label_bits += labelled and labelled + log2(1 + largest)
        elif len(rows) == len(panel.rows):  # Without labels, rows that were passed over count against it.
            found.placed += max(0, sum(panel.lines.figures[rows[0].y : rows[-1].y + 1]) - len(rows)) * len(panel.slots)
    return found
