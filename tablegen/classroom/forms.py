"""Pages of ruled text: questions, answers and workings."""

from collections.abc import Sequence

from ..layout import grids
from ..layout.measure import Type, wrap
from ..layout.page import Cell, Grid, Line, Page, Row, head
from ..layout.typeface import Typeface

#: A line to write on.
SPACE = "." * 30


def form(
    titles: Sequence[Line],
    columns: Sequence[tuple[str, int]],
    items: Sequence[Sequence[str] | str],
    rows: int,
    colophon: str,
    spaced: bool = False,
) -> list[Page]:
    """Items under `columns` of a heading and a width in ems. An item that is one text is a subheading."""
    typeface = Typeface(oldstyle=False)
    pages: list[list[Row]] = [[]]
    after_heading = False
    for item in items:
        if isinstance(item, str):
            block = [Row([head(item, span=len(columns))], "rule")]
        else:
            texts = [
                wrap(typeface, text, Type("roman", 1, 1), width) for text, (_, width) in zip(item, columns, strict=True)
            ]
            cells = [[Cell(line, "text") for line in lines] for lines in texts]
            block = list(grids.grid(cells, [], []).body)
            block[0] = block[0]._replace(above="rule" if spaced or after_heading else "")
        if pages[-1] and len(pages[-1]) + len(block) + 2 * isinstance(item, str) > rows:
            pages.append([])
        pages[-1] += block
        after_heading = isinstance(item, str)
    heads = [Row([head(name) for name, _ in columns])]
    return [
        Page(titles, Grid([1] * (len(columns) - 1), heads, body), bookmark=titles[0].text, colophon=colophon)
        for body in pages
    ]
