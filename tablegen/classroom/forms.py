"""Pages of ruled text: questions, answers and workings."""

from collections.abc import Sequence
from typing import NamedTuple

from ..layout import grids
from ..layout.measure import Type, wrap
from ..layout.page import Cell, Grid, Kind, Line, Page, Row, head
from ..layout.typeface import Typeface
from ..notation import FIGURE_SPACE

#: A line to write on.
SPACE = "." * 30


class Field(NamedTuple):
    heading: str
    #: In ems.
    width: int
    kind: Kind = "text"


def form(
    titles: Sequence[Line],
    columns: Sequence[Field],
    items: Sequence[Sequence[str] | str],
    rows: int,
    colophon: str,
    spaced: bool = False,
) -> list[Page]:
    """Items, with a text for each column. An item that is one text is a subheading."""
    typeface = Typeface(oldstyle=False)
    pages: list[list[Row]] = [[]]
    after_heading = False
    for item in items:
        if isinstance(item, str):
            block = [Row([head(item, span=len(columns))], "rule")]
        else:
            cells = [
                [_cell(line, column.kind) for line in wrap(typeface, text, Type("roman", 1, 1), column.width)]
                for text, column in zip(item, columns, strict=True)
            ]
            block = list(grids.grid(cells, [], []).body)
            block[0] = block[0]._replace(above="rule" if spaced or after_heading else "")
        if pages[-1] and len(pages[-1]) + len(block) + 2 * isinstance(item, str) > rows:
            pages.append([])
        pages[-1] += block
        after_heading = isinstance(item, str)
    heads = [Row([head(column.heading) for column in columns])]
    return [
        Page(titles, Grid([1] * (len(columns) - 1), heads, body), bookmark=titles[0].text, colophon=colophon)
        for body in pages
    ]


def _cell(text: str, kind: Kind) -> Cell:
    """Among figures a mark hangs over the space after it, and that of minutes of time needs a wide one."""
    return Cell(text.replace("ᵐ ", f"ᵐ{FIGURE_SPACE}") if kind == "value" else text, kind)
