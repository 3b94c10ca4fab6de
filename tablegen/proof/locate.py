"""Finding tables in a document, and refusing agreement that chance could give."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from math import log2
from typing import NamedTuple

from . import lines as views
from .fields import Entries, Subject
from .follow import Waypoint, follow, read_row
from .lines import Lines
from .mend import carry_over, complete, extend, likeness, run_on
from .panel import Panel, Spread
from .seeds import Sample, Seed, find_seeds
from .template import SLIP, infer
from .tidy import tidy

#: A heading names a table for this many rows.
_HEADING_REACH = 120
_SEEDS_TRIED = 6
#: Enough entries to judge a spread by.
_ENOUGH = 3000


class _Evidence(NamedTuple):
    bits: float
    #: The rows in which a label bears the entries out; 0 if they are too few to count.
    labelled: int
    agreeing: float
    share: float

    def suffices(self, named: bool, final: bool) -> bool:
        """Before a spread is extended, its share of agreeing entries is not yet known."""
        if self.labelled:
            bars = ([(20, 0.35), (150, 0.15)] if self.labelled > 2 else []) + ([(12, 0)] if named else [])
        else:  # Short entries of a smooth table agree with many a smooth run of figures.
            bars = [(80, 0.9), *([(40, 0.6), (200, 0.3)] if self.bits > 4.5 * self.agreeing else [])]
        return any(self.bits >= bits and (self.share >= share or not final) for bits, share in bars)


def _evidence(panels: Sequence[Panel]) -> _Evidence:
    bits, placed, agreeing, firm, labelled = 0.0, 0, 0.0, 0, 0
    seen: set[tuple[str, int]] = set()
    for panel in panels:
        label = next((i for i, slot in enumerate(panel.slots) if slot.is_label), None)
        rows, largest, before = panel.rows[:: len(panel.rows) * len(panel.slots) // _ENOUGH + 1], 0, labelled
        for row in rows:
            slots = panel.agreeing(row)
            placed += sum(piece is not None for piece in row.pieces) - (label is not None and bool(row.pieces[label]))
            agreeing += likeness(panel, row)
            for slot in slots:
                assert isinstance(slot.field, Entries)
                point = panel.point(slot, row.number)
                # A real page does not print one entry in many places, as figures that climb evenly would seem to.
                if (slot.field.name, point) in seen:
                    agreeing -= 1
                    continue
                seen.add((slot.field.name, point))
                bits += slot.field.bits(point, panel.stride)
                largest = max(largest, abs(slot.field.entry(point) or 0))
            firm += bool(slots)
            if slots and label is not None:
                shifts = (0, *range(-SLIP, SLIP + 1))
                labelled += any(panel.agreement(panel.slots[label], row.pieces[label], row.number + k) for k in shifts)
        if label is None and rows == panel.rows:  # Without labels, rows that were passed over count against it.
            spanned = sum(panel.lines.figures[rows[0].y : rows[-1].y + 1])
            placed += max(0, spanned - len(rows)) * len(panel.slots)
        bits += (labelled - before) + (log2(1 + largest) if labelled > before else 0)
    return _Evidence(bits, labelled if labelled >= max(2, 0.3 * firm) else 0, agreeing, agreeing / max(placed, 1))


def _plain(text: str) -> str:
    """Letters alone, without case or accents, and without the spaces of a spaced-out heading."""
    text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    return re.sub(r"[^a-z]", "", text)


class _Search:
    def __init__(self, lines: Lines, subjects: Sequence[Subject]) -> None:
        self.lines, self.subjects = lines, list(subjects)
        self.spreads: list[Spread] = []
        self.headings = [
            (y, _plain(text))
            for y, row in enumerate(lines.rows)
            if not lines.figures[y] and len(text := "".join(token.text for token in row.tokens)) < 60
        ]

    def is_named(self, subject: Subject, y: int) -> bool:
        names = [name for heading in subject.table.headings if len(name := _plain(heading)) > 4]
        return any(0 <= y - at <= _HEADING_REACH and name in text for name in names for at, text in self.headings)

    def run(self) -> list[Spread]:
        for chunk in self.lines.chunks():
            # The table of the page before is the likeliest, and spares a search through all the others.
            recent = [self.spreads[-1].panels[0].subject] if self.spreads and len(self.subjects) > 1 else []
            while (recent and self.attempt(chunk, recent, sure=True)) or self.attempt(chunk, self.subjects):
                pass
        kept = []
        for spread in sorted(self.spreads, key=lambda spread: -_evidence(spread.panels).bits):
            for panel in spread.panels:
                carry_over(panel)
                extend(panel, 1, by_shape=True)
                extend(panel, -1, by_shape=True)
            tidy(spread.panels)
            evidence = _evidence(spread.panels)
            spread.share = evidence.share
            if evidence.suffices(spread.named, final=True):
                kept.append(spread)
            else:
                _release(spread.panels)
        return sorted(kept, key=lambda spread: spread.panels[0].rows[0].y)

    def attempt(self, chunk: list[int], subjects: Sequence[Subject], sure: bool = False) -> bool:
        """Try the strongest seeds among the chunk's free tokens. Says whether one grew into a spread."""
        ys = [y for y in chunk if self.lines.is_open(y)]
        seeds = find_seeds(self.lines, ys, subjects, _SEEDS_TRIED if len(subjects) == 1 else 3) if len(ys) > 1 else []
        named = {subject: self.is_named(subject, ys[0]) for subject in {seed.subject for seed in seeds}}
        unlabelled = None
        for seed in seeds[: 1 if sure else _SEEDS_TRIED]:
            spread = Spread(self.grow(seed, named[seed.subject]), named[seed.subject])
            evidence = _evidence(spread.panels)
            if evidence.suffices(spread.named and not sure, final=sure or not evidence.labelled):
                if evidence.labelled or (evidence.share > 0.9 and evidence.bits > 6 * evidence.agreeing):
                    return self.accept(spread)
                unlabelled = unlabelled or (None if sure else spread)
            _release(spread.panels)
        # Only when no reading of the page has the labels on its side.
        return unlabelled is not None and self.accept(unlabelled)

    def accept(self, spread: Spread) -> bool:
        self.spreads.append(spread)
        for panel in spread.panels:
            panel.take(panel.rows)
        for panel in spread.panels:
            extend(panel, 1, by_shape=False)
            extend(panel, -1, by_shape=False)
        return True

    def grow(self, seed: Seed, named: bool) -> list[Panel]:
        panels = infer(self.lines, seed, named)
        if len(seed.samples) < 15 and (wider := self.widened(seed, panels)):
            seed, panels = wider, infer(self.lines, wider, named)
        origin = sorted(sample.place for sample in seed.samples)[len(seed.samples) // 2]
        followed = []
        for panel in panels:
            if start := _start(panel, seed.samples, origin):
                followed.append((panel, follow(panel, start)))
                panel.take([way.row for way in followed[-1][1] if way.clean])
        # Every panel has its clear rows before any panel looks for the rest among the tokens left over.
        for panel, waypoints in followed:
            complete(panel, waypoints)
            if named and 0 < len(panel.rows) < 3:  # Under its own name, a table may be found by its labels.
                run_on(panel, 1)
        return [panel for panel in panels if panel.rows]

    def widened(self, seed: Seed, panels: list[Panel]) -> Seed | None:
        """A short seed with more rows to learn the page from."""
        for panel in panels:
            for index, slot in enumerate(panel.slots):
                if slot.field is seed.column and abs(slot.offset - seed.offset) <= SLIP * abs(seed.stride) and not (slot.offset - seed.offset) % seed.stride:
                    start = _start(panel, seed.samples, seed.samples[0].place)
                    samples = [
                        Sample(way.row.y, way.row.number, self.lines.place(piece))
                        for way in (follow(panel, start, 15) if start else ())
                        if way.row.agreements[index] and (piece := way.row.pieces[index])
                        and not any(self.lines.headings[min(way.row.y, seed.samples[0].y) : max(way.row.y, seed.samples[0].y)])
                    ]
                    return seed._replace(samples=samples, offset=slot.offset) if len(samples) > len(seed.samples) else None
        return None


def _start(panel: Panel, samples: Sequence[Sample], origin: int) -> Waypoint | None:
    """The sampled row that reads best as one of the panel's."""
    places = [(y, number, panel.slots[0].place + move) for y, number, place in samples[:25] for move in {0, place - origin}]
    found = [way for y, number, place in places if (way := read_row(panel, y, place, number))]
    return max(found, key=lambda way: way.score + way.clean, default=None)


def _release(panels: Sequence[Panel]) -> None:
    for panel in panels:
        panel.take(panel.rows, taken=False)


def locate(lines: Lines, subjects: Sequence[Subject]) -> Iterator[Spread]:
    """Every spread of these tables. Figures in which none is found are tried again, read in other ways."""
    yield from _Search(lines, subjects).run()
    for block in lines.blocks():
        if len(block) < 2 or any(1 in lines.taken[y] for y in block):
            continue
        for view in (views.as_words, views.rejoined, views.transposed):
            other = Lines(view([lines.rows[y] for y in block]))
            if len(other) and (spreads := _Search(other, subjects).run()):
                yield from spreads
                lines.take_like(other, block)
                break
