"""Which seeds some lines have, and which of them are worth following."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain
from math import inf, log2
from typing import NamedTuple

from ..glyphs import skeleton
from ..regions import Line
from ..scoring import SCORING
from . import evidence, labelled, seeds
from .evidence import Seen
from .expectations import Expectations
from .sampling import Sample
from .seeds import Seed

#: A column is first probed for in two runs of so many lines, which begin so far down the page.
PROBE, _PROBED_AT = 5, (Fraction(1, 5), Fraction(3, 5))
#: No more lines than this are searched whole, since a probe would save little.
_LONG = 3 * PROBE
#: A seed that has anchors in this share of the lines is followed though it falls short of enough by so many bits.
_DENSE, SHORTFALL = 0.3, 8
#: So is one with a few anchors of so many figures, which do not fall in line by chance.
_TELLING = 6
#: Unless it is labelled and its table named, it needs so many different entries: noughts follow many tables.
_VARIED = 4
#: In ranking seeds, the bits for each anchor that stands in the line after the one before.
_ROW_BITS = 2
#: Under a table's title, a run of so many labelled rows needs no other evidence.
TITLED_ROWS = 6


class Promising(NamedTuple):
    seed: Seed
    #: Its evidence, with any labels before its anchors, over the least that is worth following.
    promise: float


class Seeding:
    def __init__(self, expectations: Expectations) -> None:
        self.expectations = expectations
        self.columns = [(subject, column) for subject in expectations.subjects for column in subject.mains]
        self.widest = max(column.words for _, column in self.columns)

    def in_turn(self, lines: list[Line]) -> Iterator[list[Promising]]:
        """The seeds that run down these lines, the best first; then any that only labels lead to; and those across."""
        passed_over: list[Iterator[Seed]] = []
        for kind in (self._down(lines, passed_over), chain.from_iterable(passed_over), self._across(lines)):
            found = [Promising(seed, promise) for seed in kind if (promise := self._promise(seed, lines)) >= 0]
            turned = [Promising(down, promise) for seed, promise in found if (down := seeds.turned(seed, lines))]
            yield sorted(found + turned, key=lambda each: -each.promise - _ROW_BITS * each.seed.rows_running)

    def _down(self, lines: list[Line], passed_over: list[Iterator[Seed]]) -> Iterator[Seed]:
        """A hopeless column, as most are, is thrown out by a probe of a few lines.

        Where entries seem to place themselves, the slower search by labels is put off, in `passed_over`.
        """
        if len(lines) < 2:
            return
        known, is_long = self.expectations, len(lines) > _LONG
        is_untouched = 2 * sum(line is known.lines[line.y] for line in lines) > len(lines)
        starts = (int(len(lines) * part) for part in _PROBED_AT)
        sample = probe = Sample(lines, self.widest)
        if is_long:
            probe = Sample([line for start in starts for line in lines[start : start + PROBE]], self.widest)
        for subject, column in self.columns:
            is_sure = known.is_expected(subject) or (is_untouched and known.is_titled(subject, lines[0].y))
            if is_untouched and not is_sure and (is_long or column.is_short):
                is_sure = labelled.is_hopeful(sample if column.is_short or column.is_flat else probe, subject, column)
            # Short entries fall in line by chance on most pages, so only their labels make them worth a search.
            if not is_sure and (column.is_short or (is_long and not seeds.is_hopeful(probe, subject, column))):
                continue
            found = list(seeds.by_values(sample, subject, column))
            yield from found
            if is_sure and any(seed.is_plain for seed in found):
                passed_over.append(labelled.seeds(sample, subject, column))
            elif is_sure:
                yield from labelled.seeds(sample, subject, column)

    def _across(self, lines: list[Line]) -> Iterator[Seed]:
        if long := [line for line in lines if len(line.numbers) >= PROBE][:PROBE]:
            sample = Sample(long, self.widest)
            for subject, column in self.columns:
                if not column.is_short or self.expectations.is_expected(subject):
                    yield from seeds.by_values(sample, subject, column, across=True)

    def _promise(self, seed: Seed, lines: Sequence[Line]) -> float:
        cells = [Seen(seed.column, point, piece.text) for piece, point in seed.anchors]
        is_slight = len(cells) < PROBE and all(len(skeleton(cell.text)[0]) < PROBE for cell in cells)
        if is_slight and len(lines) > _LONG:  # A few short numbers on a whole page are chance.
            return -inf
        with_labels, enough = cells + seeds.labels_before(seed), self.expectations.enough(seed.subject)
        if evidence.is_close_by_its_labels(with_labels, len(cells)):
            enough = min(enough, SCORING.enough_if_labelled)
        promise = evidence.weigh(seed.subject, with_labels, len(cells), seed.step) - enough
        is_along_a_line = len({anchor.piece.line.y for anchor in seed.anchors}) * PROBE <= len(cells)
        is_dense = len(cells) >= _DENSE * len(lines) and 2 * seed.rows_running >= len(cells) - 1
        if is_along_a_line or is_dense or sum(len(skeleton(cell.text)[0]) >= _TELLING for cell in cells) >= PROBE:
            is_varied = len({cell.text for cell in cells}) >= min(_VARIED, len(cells))
            is_labelled = 2 * (len(with_labels) - len(cells)) >= len(cells)
            promise += SHORTFALL if is_varied or (seed.subject.is_named and is_labelled) else 0
        else:  # Among many numbers, some few will fall in line by chance.
            promise -= log2(sum(len(line.numbers) for line in lines) / len(cells))
        is_titled = self.expectations.is_titled(seed.subject, seed.anchors[0].piece.line.y)
        # One column of short entries promises little, though the whole grid may be plain.
        is_of_a_grid = seed.column.is_short and len(seed.subject.labels) > 1 and is_dense
        is_trusted = seed.is_led_by_labels and seed.rows_running >= TITLED_ROWS and (is_titled or is_of_a_grid)
        return max(promise, 0) if is_trusted else promise
