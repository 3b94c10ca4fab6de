"""A panel as a matrix of cells to be judged, with its labels checked against its rows."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from . import reasons
from .fields import Entries, Labels
from .findings import Block, Cell
from .panel import Panel, Placed, Slot
from .template import SLIP


def make_cell(panel: Panel, slot: Slot, row: Placed, index: int | None) -> Cell | None:
    """The cell of `slot` in `row`; None where the table has no entry. With no `index`, the cell is absent."""
    point, piece = panel.point(slot, row.number), None if index is None else row.pieces[index]
    if not slot.field.has(point):
        return None
    cell = Cell(panel.subject, slot.field, point, panel.lines, piece.y if piece else row.y, piece, slot.short)
    if piece and isinstance(slot.field, Entries):
        cell.error = slot.field.error(piece.text, point, slot.short)
    return cell


def fault_label(cell: Cell, what: str = "argument") -> Cell:
    meant = reasons.nearest(cell.text, cell.field.spellings(cell.point))
    cell.suggestion = reasons.restyle(cell.text, meant, lambda text: cell.field.agreement(text, cell.point, True))
    cell.verdict = "misread" if cell.field.shaped(cell.text, cell.point, True) else "garbled"
    cell.reason = f"the {what} does not fit its entries: {reasons.slip(cell.text, cell.suggestion)}"
    cell.confidence = 0.85
    return cell


def rows_away(rows: int) -> str:
    side = "above" if rows < 0 else "below"
    return f"the row {side}" if abs(rows) == 1 else f"{abs(rows)} rows {side}"


@dataclass
class Sheet:
    panel: Panel
    #: The slots that hold entries, and for each the cells down it, one to a row of the panel.
    slots: list[Slot]
    columns: list[list[Cell | None]]
    #: Faulty labels.
    labels: list[Cell]
    blocks: list[Block]

    @classmethod
    def of(cls, panel: Panel) -> "Sheet":
        label = next((index for index, slot in enumerate(panel.slots) if slot.is_label), None)
        slips, doubts = ([], []) if label is None else _check_labels(panel, label)
        held = [(index, slot) for index, slot in enumerate(panel.slots) if not slot.is_label]
        columns = [[make_cell(panel, slot, row, index) for row in panel.rows] for index, slot in held]
        sheet = cls(panel, [slot for _, slot in held], columns, [], [])
        for shifts in slips:
            sheet._mark_slip(shifts)
        for run in doubts:
            assert label is not None
            cells = [
                fault_label(cell) for i in run if (cell := make_cell(panel, panel.slots[label], panel.rows[i], label))
            ]
            sheet.labels += cells
            if sum(cell.verdict == "misread" for cell in cells) > max(1, len(cells) / 2):
                reason = "the arguments cannot be trusted here: the labels do not fit the entries beside them"
                sheet.blocks.append(Block("misread", reason, cells, 0.88))
        return sheet

    @property
    def fields(self) -> frozenset[Entries | Labels]:
        return frozenset(slot.field for slot in self.slots)

    def cells(self) -> Iterator[Cell]:
        for row in zip(*self.columns, strict=True):
            yield from filter(None, row)

    def _mark_slip(self, shifts: dict[int, int]) -> None:
        """Rows that were renumbered by their labels, each holding the entries of the row `shift` away."""
        cells = []
        for slot, column in zip(self.slots, self.columns, strict=True):
            own = [(cell, shift) for index, shift in shifts.items() if (cell := column[index]) and cell.piece]
            moved = [
                cell
                for cell, k in own
                if slot.field.agreement(cell.text, cell.point + k * self.panel.stride, slot.short)
            ]
            if sum(cell.error == 0 for cell, _ in own) < len(moved):  # Otherwise this column kept its place.
                cells += moved
        if cells:
            distances = set(shifts.values())
            reason = f"each row holds the values of {rows_away(min(distances))}"
            self.blocks.append(
                Block("displaced", reason if len(distances) == 1 else "the rows are out of order", cells, 0.97)
            )


def _check_labels(panel: Panel, label: int) -> tuple[list[dict[int, int]], list[list[int]]]:
    """Runs of rows whose entries slipped from their labels, which are renumbered; and runs of wrong labels."""
    rows, slot = panel.rows, panel.slots[label]
    assert isinstance(slot.field, Labels)
    wrong = [bool(row.pieces[label]) and not row.agreements[label] and not row.surplus for row in rows]
    if not any(wrong):
        return [], []
    # A label that is absent, or right by chance, does not end a run.
    bridged = [
        wrong[i] or (sum(wrong[max(0, i - 2) : i]) + sum(wrong[i + 1 : i + 3]) > 2 and wrong[i - 1] and wrong[i + 1])
        if 0 < i < len(rows) - 1
        else wrong[i]
        for i in range(len(rows))
    ]
    slips, doubts = [], []
    for bad, indices in groupby(range(len(rows)), bridged.__getitem__):
        run = list(indices)
        if bad and (numbers := _slipped(panel, label, run)):
            slips.append({i: rows[i].number - number for i, number in zip(run, numbers, strict=True)})
            for i, number in zip(run, numbers, strict=True):
                rows[i].number = number
        elif bad:
            doubts.append([i for i in run if wrong[i]])
    return slips, doubts


def _slipped(panel: Panel, label: int, run: list[int]) -> list[int] | None:
    """The numbers that the run's labels give its rows, if it is the entries that are out of place."""
    rows, slot = panel.rows, panel.slots[label]
    own = [rows[i].number for i in run]
    before = rows[run[0] - 1].number if run[0] else None
    after = rows[run[-1] + 1].number if run[-1] + 1 < len(rows) else None
    in_turn = [
        list(range(start, start + len(run)))
        for start in ([] if before is None else [before + 1]) + ([] if after is None else [after - len(run)])
    ]
    # Entries that run on without a break at either end are in their places, whatever their labels say.
    if in_turn and all(numbers == own for numbers in in_turn) and (len(in_turn) == 2 or len(run) < 3):
        return None
    if 2 * sum(bool(panel.agreeing(rows[i])) for i in run) <= len(run):
        return None
    shifted = [[number + k for number in own] for k in range(-SLIP, SLIP + 1) if len(run) > 1]
    for numbers in in_turn + shifted:
        agreeing = sum(panel.agreement(slot, rows[i].pieces[label], n) for i, n in zip(run, numbers, strict=True))
        if numbers != own and agreeing >= 0.8 * len(run):
            return numbers
    return None
