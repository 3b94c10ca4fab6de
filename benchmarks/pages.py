"""Synthetic transcriptions: a stretch of a table, folded at random, with a period computer's last-place errors.

The folding is written here, apart from the product's layouts, so that the aligner meets pages it has not drawn.
"""

import random
from dataclasses import dataclass, field

from tablegen.compute import Values
from tablegen.table import Column
from tablegen.units import plain

PROSE = ("The following table was computed for the use of 12 observers in 1804.", "Printed for the Academy, p. 37.")


@dataclass
class Spot:
    text: str
    #: "label", "entry" or "extra".
    kind: str
    column: Column | None = None
    point: int = -1
    panel: int = 0


@dataclass
class Page:
    values: Values
    head: list[str]
    rows: list[list[Spot]]
    #: Whether the entries across a row are consecutive columns of one grid, under one label.
    grid: bool
    #: Rows that are broken over two lines, and where.
    breaks: dict[int, int] = field(default_factory=dict)

    def write(self, style: str) -> tuple[str, list[range]]:
        """The text, and the lines of each row."""
        separator = {"tabs": "\t", "spaces": "  ", "bars": " | ", "csv": ";"}[style]
        lines, spans = [PROSE[0], "", separator.join(self.head)], []
        for index, row in enumerate(self.rows):
            texts, first = [spot.text for spot in row], len(lines) + 1
            cut = self.breaks.get(index) if style == "spaces" else None
            lines += [separator.join(part) for part in ([texts[:cut], texts[cut:]] if cut else [texts])]
            spans.append(range(first, len(lines) + 1))
        return "\n".join([*lines, "", PROSE[1], ""]), spans


def label(values: Values, axis: int, point: int) -> str:
    argument, value = values.table.arguments[axis], values.table.at(point)[axis]
    if argument.unit in ("arcmin", "s", "min") and argument[-1] > 100:
        return "{} {}".format(*divmod(abs(int(value)), 60))
    if argument.unit == "arcsec":
        return f"{int(value) // 3600} {int(value) // 60 % 60} {int(value) % 60}"
    return plain(value, 1 if argument.denominator > 1 else 0)


def entry(values: Values, column: Column, point: int, rng: random.Random, short: bool = False) -> Spot:
    shown, units = values.printed_as(column, point)
    if units is None:
        return Spot("", "extra")
    units += rng.choice((-1, 1)) if rng.random() < 0.12 and units > 1 else 0
    return Spot(" ".join(shown.notation.typeset(units, short=short).split()), "entry", column, point)


def fold(values: Values, rng: random.Random) -> Page:
    table = values.table
    mains = [column for column in table.columns if column.is_main]
    count = rng.randint(20, 36)
    if len(table.arguments) == 2:
        down, along = (len(argument) for argument in table.arguments)
        count, across = min(count, down), rng.randint(4, min(8, along))
        first = rng.randint(0, down - count) * along + rng.randint(0, along - across)
        page = _grid(values, mains[0], rng, [first + y * along for y in range(count)], across)
        page.head = ["Arg.", *(label(values, 1, first + x) for x in range(across))]
    elif table.size > 2000 and len(mains) == 1 and rng.random() < 0.5:
        across = 6 if table.arguments[0].unit == "arcsec" else 10
        first = across * rng.randint(0, table.size // across - count - 1)
        page = _grid(values, mains[0], rng, [first + y * across for y in range(count)], across)
    else:
        page = _panels(values, rng, count)
    if rng.random() < 0.2:
        page.head.append("Note")
        for row in page.rows:
            row.append(Spot(str(rng.randint(1700, 1899)), "extra"))
    if rng.random() < 0.3:
        page.breaks = {rng.randrange(len(page.rows)): rng.randrange(1, len(page.rows[0])) for _ in range(2)}
    return page


def _grid(values: Values, column: Column, rng: random.Random, starts: list[int], across: int) -> Page:
    rows = [
        [Spot(label(values, 0, start), "label"), *(entry(values, column, start + x, rng) for x in range(across))]
        for start in starts
    ]
    scale = 10 if values.table.arguments[0].unit == "arcsec" else 1
    return Page(values, ["Arg.", *(str(x * scale) for x in range(across))], rows, grid=True)


def _panels(values: Values, rng: random.Random, count: int) -> Page:
    table = values.table
    columns = [column for column in table.columns if not column.every]
    panels = max(1, min(rng.randint(1, 4), (table.size - 2) // count, 12 // len(columns)))
    overlap, direction = rng.random() < 0.4, rng.choice((1, 1, 1, -1))
    elide = rng.random() < 0.5
    points = list(range(table.size - 1))
    if table.arguments[0].reflect:
        points = [point for point in points if table.at(point)[0] < table.arguments[0].reflect]
    first = rng.randint(0, len(points) - panels * count)
    points = points[first : first + panels * count][::direction]
    rows: list[list[Spot]] = [[] for _ in range(count)]
    for panel in range(panels):
        for y, point in enumerate(points[panel * (count - overlap) :][:count]):
            spots = [Spot(label(values, 0, point), "label")]
            for column in columns:
                tail, units = column.notation.tail, values.entries(column.name)
                near = {(units[p] + d) // tail for p in (point, point - direction) for d in (-1, 1)} if tail else ()
                spots.append(entry(values, column, point, rng, elide and len(near) == 1 and y % 5 > 0))
            for spot in spots:
                spot.panel = panel
            rows[y] += spots
    return Page(values, ["Arg.", *(column.name for column in columns)] * panels, rows, grid=False)
