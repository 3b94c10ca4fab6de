"""Faults that come in runs: entries that slipped or changed columns, invented figures, and gaps."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from . import glyphs
from .fields import EXACT, Entries
from .findings import Block, Cell
from .panel import Placed
from .sheet import Sheet, make_cell, rows_away
from .template import SLIP

#: The least weight of an invented run; a wrong entry weighs 1.
_INVENTED = 3.1
_INVENTED_REASON = "a run of figures that follows no formula, as when OCR invents them"


def _is_open(cell: Cell | None) -> bool:
    return bool(cell and cell.piece and cell.suspect and not cell.block)


def _segments(weights: Sequence[float], least: float) -> Iterator[range]:
    """The stretches whose weights add up to at least `least`, each beginning and ending on a positive one."""
    start, total, best, end = 0, 0.0, 0.0, 0
    for index, weight in enumerate([*weights, -1e9]):
        if total <= 0 < weight:
            start, total = index, 0
        total += weight
        if total > best:
            best, end = total, index + 1
        if total <= 0 or total < best - 3:
            if best >= least:
                yield range(start, end)
            total = best = 0


def claim(block: Block) -> Block:
    for cell in block.cells:
        cell.block = block
        if isinstance(cell.field, Entries):
            cell.verdict = block.verdict
    return block


def displaced(sheet: Sheet) -> Iterator[Block]:
    """Runs down a column that agree with another row, or with another column of the same row."""
    panel = sheet.panel
    for slot, column in zip(sheet.slots, sheet.columns, strict=True):
        suspects = [index for index, cell in enumerate(column) if _is_open(cell)]
        if not suspects:
            continue
        sources = [(slot, k, f"the column holds the values of {rows_away(k)}") for k in range(-SLIP, SLIP + 1) if k]
        sources += [(other, 0, "the values belong in another column") for other in sheet.slots if other is not slot]
        found = []
        for other, shift, reason in sources:
            weights = [-1.0] * len(column)
            for index in {i + near for i in suspects for near in range(-2, 3) if 0 <= i + near < len(column)}:
                if (cell := column[index]) and cell.piece:
                    point = panel.point(other, panel.rows[index].number + shift)
                    agreement = other.field.agreement(cell.text, point, other.short)
                    figures = len(glyphs.bare(cell.text).lstrip("0"))
                    if _is_open(cell):  # The longer the entry, the less likely that it agrees by chance.
                        weights[index] = agreement * min(0.3 * figures, 1.1) if agreement else -0.8
                    else:
                        weights[index] = -0.05 if agreement else -1.5
            found += [
                (sum(weights[i] for i in run), run, reason, weights)
                for run in _segments(weights, 1 if shift == 0 else 1.6)
            ]
        for _, run, reason, weights in sorted(found, key=lambda item: -item[0]):
            cells = [cell for i in run if (cell := column[i]) and not cell.block and weights[i] > -0.1]
            suspect = [cell for cell in cells if cell.suspect]
            if len(suspect) > 1 or (suspect and _exchanged(sheet, suspect[0], run[0])):
                yield claim(Block("displaced", reason, cells, 0.95))


def displaced_across(sheet: Sheet) -> Iterator[Block]:
    """Several entries of one row that all agree with a row nearby."""
    for row in zip(*sheet.columns, strict=True):
        wrong = [cell for cell in row if cell and _is_open(cell)]
        for shift in (-1, 1) if len(wrong) > 2 else ():
            moved = [c for c in wrong if c.field.agreement(c.text, c.point + shift * sheet.panel.stride, c.short)]
            if len(moved) > 2 and len(moved) >= 0.8 * len(wrong) and not moved[0].block:
                yield claim(Block("displaced", f"these are the values of {rows_away(shift)}", moved))


def _exchanged(sheet: Sheet, cell: Cell, row: int) -> bool:
    """Whether another faulty cell of the row holds a neighbour's entry too."""
    others = [other for column in sheet.columns if (other := column[row]) and other is not cell and other.piece]
    return any(
        other.suspect
        and any(c.field.agreement(other.text, c.point, c.short) == EXACT for c in [cell, *others] if c is not other)
        for other in others
    )


def _strangeness(cell: Cell | None, stride: int) -> float:
    """How much a cell speaks for an invented run. A slip of the OCR's usual kind says little."""
    if cell is None or not cell.piece or cell.block:
        return -0.3
    assert isinstance(cell.field, Entries)
    if not cell.suspect:
        return -0.5 if cell.field.step(cell.point, stride) < 8 and len(glyphs.bare(cell.text)) < 4 else -1.5
    if cell.verdict == "garbled" or not cell.field.shaped(cell.text, cell.point, cell.short):
        return -0.3
    if abs(cell.error or 0) < 3:  # A careless computer's run.
        return 0.2
    seen, meant = glyphs.bare(cell.text), glyphs.bare(cell.expected)
    slips = glyphs.cost(seen, meant[-len(seen) :] if cell.short else meant)
    return 1 if slips > 1 else 0.3 if slips < 1 else 0.8


def spurious(sheet: Sheet) -> Iterator[Block]:
    stride, cells = sheet.panel.stride, []
    for column in sheet.columns:
        if sum(map(_is_open, column)) >= _INVENTED:
            for run in _segments([_strangeness(cell, stride) for cell in column], _INVENTED):
                cells.append([cell for i in run if (cell := column[i]) and cell.piece and not cell.block])
    for placed, row in zip(sheet.panel.rows, zip(*sheet.columns, strict=True), strict=True):
        wrong = [cell for cell in row if cell and _is_open(cell)]
        if placed.surplus:
            cells.append([cell for cell in row if cell and cell.piece and not cell.block])
        elif len(wrong) > 2 and sum(_strangeness(cell, stride) for cell in wrong) >= max(2.5, 0.6 * len(row)):
            cells.append(wrong)
    for group in cells:
        if fresh := [cell for cell in group if not cell.block]:
            yield claim(Block("spurious", _INVENTED_REASON, fresh, 0.93))


def missing(sheet: Sheet, is_absent: Callable[[Cell], bool]) -> tuple[list[Cell], list[Block]]:
    """The cells of rows that were dropped, and the blocks that they and the empty cells make."""
    panel, rows = sheet.panel, sheet.panel.rows
    added, blocks = [], []
    for column in sheet.columns:
        for empty, run in groupby(column, lambda cell: bool(cell and cell.verdict == "missing")):
            if empty and len(cells := [cell for cell in run if cell]) > 1:
                blocks.append(Block("missing", "part of a column is absent", cells))
    for row in zip(*sheet.columns, strict=True):
        cells = [cell for cell in row if cell and cell.verdict == "missing"]
        if len(cells) > 2 or len(cells) == len(row) > 1:
            blocks.append(Block("missing", "several entries of a row are absent", cells))

    def absent(numbers: range, beside: int) -> list[Cell]:
        ghosts = [Placed(number, [], [], rows[beside].y) for number in numbers]
        cells = [make_cell(panel, slot, ghost, None) for ghost in ghosts for slot in sheet.slots]
        return [cell for cell in cells if cell and is_absent(cell)]

    # Three gaps running are the book's own longer steps.
    leaps = [
        list(run)
        for leap, run in groupby(range(1, len(rows)), lambda i: rows[i].number > rows[i - 1].number + 1)
        if leap
    ]
    gaps = [(range(rows[i - 1].number + 1, rows[i].number), i) for run in leaps if len(run) < 3 for i in run]
    # Rows lost at the head or foot of a page show as a small gap before the next page takes up the table.
    for index, step in ((0, -1), (len(rows) - 1, 1)) if all(len(run) < 3 for run in leaps) else ():
        beyond = [rows[index].number + step * k for k in range(1, SLIP + 3)]
        lost = next((k for k, n in enumerate(beyond) if panel.expected(n) and not absent(range(n, n + 1), index)), 0)
        gaps += [(range(min(beyond[:lost]), max(beyond[:lost]) + 1), index)] if lost else []
    for numbers, beside in gaps:
        if numbers and (cells := absent(numbers, beside)):
            count = len({cell.point for cell in cells if cell.field is cells[0].field}) if len(numbers) > 1 else 1
            first = panel.subject.table.describe(cells[0].point)
            reason = f"the row for {first} is absent" if count == 1 else f"{len(numbers)} rows are absent, from {first}"
            added += cells
            blocks.append(Block("missing", reason, cells))
    return added, blocks


def merge(blocks: Sequence[Block]) -> list[Block]:
    """Blocks of one verdict that touch on the page have one cause."""
    merged: list[Block] = []
    extents = {block: (min(c.y for c in block.cells), max(c.y for c in block.cells)) for block in blocks}
    end = 0
    for block in sorted(blocks, key=lambda b: (id(b.cells[0].lines), b.verdict, extents[b])):
        top, bottom = extents[block]
        last = merged[-1] if merged else None
        # Invented figures are right by chance now and then.
        reach = {"spurious": 3, "displaced": 1}.get(block.verdict, 0)
        if (
            last
            and last.verdict == block.verdict
            and last.cells[0].lines is block.cells[0].lines
            and top <= end + reach
        ):
            last.reason = block.reason if len(block.cells) > len(last.cells) else last.reason
            last.cells, end = list(dict.fromkeys(last.cells + block.cells)), max(end, bottom)
        else:
            merged.append(block)
            end = bottom
    return [claim(block) for block in merged]


def absorb(blocks: list[Block], sheets: Sequence[Sheet]) -> list[Block]:
    """Let each run take in the faults at its edges that have the same cause, and chance agreements within it."""
    spanning: dict[tuple[int, int], list[Block]] = {}
    for block in blocks:
        ys = [cell.y for cell in block.cells]
        for y in range(min(ys) - 1, max(ys) + 2) if block.verdict in ("displaced", "spurious") else ():
            spanning.setdefault((id(block.cells[0].lines), y), []).append(block)
    gone = set()
    for block in blocks:
        around = set.intersection(*(set(spanning.get((id(cell.lines), cell.y), ())) for cell in block.cells))
        hosts = [host for host in around if host.verdict == "spurious" and len(host.cells) > 2 * len(block.cells)]
        if block.verdict == "displaced" and hosts:
            hosts[0].cells += block.cells
            gone.add(block)
    for sheet in sheets if spanning else ():
        for column in sheet.columns:
            for index, cell in enumerate(column):
                for block in spanning.get((id(cell.lines), cell.y), ()) if cell and _is_open(cell) else ():
                    assert cell
                    if block.verdict == "displaced":
                        points = (cell.point + k * sheet.panel.stride for k in range(-SLIP, SLIP + 1))
                        same = any(cell.field.agreement(cell.text, point, cell.short) for point in points)
                    else:
                        beside = [other for other in column[max(0, index - 1) : index + 2] if other is not cell]
                        same = cell.verdict == "misread" and any(
                            o and o.piece and o.verdict in ("misread", "spurious") for o in beside
                        )
                    if same and block not in gone and not cell.block:
                        cell.block = block
                        block.cells.append(cell)
    return [claim(block) for block in blocks if block not in gone]
