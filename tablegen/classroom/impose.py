"""Pages onto sheets of paper: one or two to a side, folded as a booklet, or enlarged."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil

from ..layout.drawing import Drawing
from ..layout.measure import Measurer, Paper, least_height
from ..layout.page import Cell, Page, Row
from ..layout.typeface import Typeface
from ..render.pdf import Placed, Sheet

_LARGE = 18


def impose(drawings: Sequence[Drawing], paper: Paper, two_up: bool, booklet: bool) -> list[Sheet]:
    if not (two_up or booklet):
        return [Sheet(drawing.paper, [Placed(drawing)]) for drawing in drawings]
    count, wide = len(drawings), paper.turned()
    pairs = [(first, first + 1) for first in range(0, count, 2)]
    if booklet:  # Each sheet has the outermost pages left on its front, and the next two on its back.
        last = 4 * ceil(count / 4) - 1
        pairs = [(i, last - i) if i % 2 else (last - i, i) for i in range((last + 1) // 2)]
    scale = min(wide.width / 2 / paper.width, wide.height / paper.height)
    x, y = (wide.width / 2 - scale * paper.width) / 2, (wide.height - scale * paper.height) / 2
    return [
        Sheet(
            wide, [Placed(drawings[i], x + side * wide.width / 2, y, scale) for side, i in enumerate(pair) if i < count]
        )
        for pair in pairs
    ]


def enlarge(pages: Sequence[Page], paper: Paper, oldstyle: bool) -> tuple[list[Page], Paper]:
    """The pages cut into as many parts as large type needs, and the paper, turned if they are wide."""
    measurer = Measurer(Typeface(oldstyle), paper._replace(largest_type=_LARGE))
    widest = max(sum(measurer.columns(page.grid)[0]) for page in pages if page.grid)
    if paper.measure / widest < 0.85 * _LARGE:
        measurer.paper = measurer.paper.turned()
    size = min(_LARGE, measurer.paper.measure / widest)
    return [part for page in pages for part in _cut(page, measurer.room(page) / size)], measurer.paper


def _cut(page: Page, room: float) -> Iterator[Page]:
    grid = page.grid
    if not grid:
        yield page
        return
    for count in range(1, len(grid.body) + 1):
        size = ceil(len(grid.body) / count)
        parts = [replace(grid, body=_rows(grid.body, start, size)) for start in range(0, len(grid.body), size)]
        if max(map(least_height, parts)) <= room:
            break
    yield from (replace(page, grid=part, bookmark="" if i else page.bookmark) for i, part in enumerate(parts))


def _rows(body: Sequence[Row], start: int, size: int) -> list[Row]:
    """Some rows, opening with whatever the rows above had said once for all: leading figures, and notes."""
    rows = list(body[start : start + size])
    if not start or any(len(row.cells) != len(body[0].cells) for row in body):
        return rows
    columns = [list(cells) for cells in zip(*(row.cells for row in rows), strict=True)]
    for cells in columns:
        if (first := next((y for y, cell in enumerate(cells) if cell.text), None)) is not None and cells[first].full:
            cells[first] = cells[first]._replace(text=cells[first].full)
    rows = [row._replace(cells=cells) for row, cells in zip(rows, zip(*columns, strict=True), strict=True)]
    above = zip(*(row.cells for row in body[:start]), strict=True)
    notes = [
        next((cell for cell in reversed(cells) if cell.kind == "note" and not cell.source), Cell()) for cells in above
    ]
    return [Row(notes), *rows] if any(note.text for note in notes) else rows
