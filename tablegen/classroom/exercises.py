"""Questions that can be answered from some pages of a table, and cells left blank for pupils to compute."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import floor
from typing import NamedTuple

from ..compute import Values
from ..errors import TablegenError
from ..formula import Formula
from ..layout.page import Cell, Line, Page
from ..table import Column

#: A column's name and a point.
Spot = tuple[str, int]


class Exercise(NamedTuple):
    question: str
    answer: str
    working: str
    #: The entries that it needs.
    spots: tuple[Spot, ...]


class Setter:
    def __init__(self, values: Values, pages: Sequence[Page], wanted: Callable[[int], bool], seed: int) -> None:
        self.values, self.table, self.random = values, values.table, random.Random(seed)
        mains = {(self.table.id, column.name) for column in self.table.columns if column.is_main}
        cells = [
            (page, cell) for page in pages for cell in page.entries() if cell.source in mains and cell.kind == "value"
        ]
        #: The first page of each entry that may be asked for.
        self.pages = {_spot(cell): page.number for page, cell in reversed(cells) if wanted(cell.point)}
        # An entry that carries the leading figures of those below it must stay.
        self.needed = {_spot(cell) for _, cell in cells if cell.full and len(cell.text) >= len(cell.full)}

    def _shuffled(self) -> list[Spot]:
        return self.random.sample(sorted(self.pages), len(self.pages))

    def _name(self, column: Column) -> str:
        return column.heading or column.name.replace("_", " ")

    def exercises(self, count: int) -> list[Exercise]:
        """Look-ups first, then interpolations: half of each, if the table allows."""
        spots = self._shuffled()
        harder: list[Exercise] = []
        for spot in spots[: 20 * count]:
            if len(harder) < count // 2:
                harder += self._interpolation(spot)
        asked = {exercise.spots[0] for exercise in harder}
        easier = [self.look_up(spot) for spot in [spot for spot in spots if spot not in asked][: count - len(harder)]]
        if len(easier) + len(harder) < count:
            raise TablegenError(f"--exercises: these pages allow only {len(spots)} different questions")
        self.needed.update(spot for exercise in easier + harder for spot in exercise.spots)
        return easier + harder

    def look_up(self, spot: Spot) -> Exercise:
        column = self.table.column(spot[0])
        question = f"Find {self._name(column)} for {self.table.describe(spot[1])}."
        return Exercise(question, self.values.spell(column, spot[1]), f"Page {self.pages[spot]}.", (spot,))

    def _interpolation(self, spot: Spot) -> Iterator[Exercise]:
        """One question between this entry and the next, if simple proportion is fair there."""
        (name, point), table = spot, self.table
        column, argument, following = table.column(name), table.arguments[0], (name, point + table.stride(0))
        if following not in self.pages:
            return
        (start, *others), end = table.at(point), table.at(following[1])[0]
        first, second = (self.values.entries(name)[p] or 0 for p in (point, following[1]))
        parts = 10 if not argument.unit or (end - start) % 10 == 0 or argument.unit in ("s", "arcsec") else 12
        share = Fraction(self.random.randrange(1, parts), parts)
        at, exact = start + share * (end - start), first + share * (second - first)
        true, answer = self.values.at(column, [at, *others]), floor(exact + Fraction(1, 2))
        if (
            abs(second - first) < 2
            or exact.denominator == 2
            or true is None
            or abs(true - answer) > 2 + abs(second - first) // 50
        ):
            return
        where = table.describe_at([at, *others])
        spell = column.notation.spell
        working = (
            f"Page {self.pages[spot]}: {share} of the way from {spell(first)} to {spell(second)}, "
            f"or {answer - first:+} in the last place. The formula gives {spell(true)}."
        )
        yield Exercise(f"Interpolate {self._name(column)} for {where}.", spell(answer), working, (spot, following))

    def blanks(self, count: int) -> list[Spot]:
        free = [spot for spot in self._shuffled() if spot not in self.needed]
        if len(free) < count:
            raise TablegenError(f"--blanks: these pages have only {len(free)} entries that can be left blank")
        # As far as may be, a blank has both its neighbours to be computed from.
        apart: dict[Spot, None] = {}
        for name, point in free:
            if len(apart) < count and not any((name, point + side * self.table.stride(0)) in apart for side in (-1, 1)):
                apart[name, point] = None
        return sorted([*(apart | dict.fromkeys(free))][:count], key=lambda spot: (self.pages[spot], spot[1], spot[0]))

    def blanked(self, page: Page, spots: Sequence[Spot]) -> Page:
        gone = {((self.table.id, name), point) for name, point in spots}
        columns = sorted(
            {cell.source[1] for cell in page.entries() if cell.source and (cell.source, cell.point) in gone}
        )
        if not page.grid or not columns:
            return page
        body = [
            row._replace(cells=[Cell("…", "note") if (cell.source, cell.point) in gone else cell for cell in row.cells])
            for row in page.grid.body
        ]
        rules = [
            f"{name} = {rule.text}" for name in columns if isinstance(rule := self.table.column(name).rule, Formula)
        ]
        simple = not self.table.quantities and not self.table.parameters and len("".join(rules)) < 120
        hint = f": {'; '.join(rules)}" if simple else " from their neighbours"
        note = Line(f"Compute the entries marked …{hint}.", "italic")
        return replace(page, grid=replace(page.grid, body=body), notes=[*page.notes, note])


def _spot(cell: Cell) -> Spot:
    assert cell.source
    return cell.source[1], cell.point
