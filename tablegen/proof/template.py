"""From a seed to the slots of its page: what else stands in the seed's rows, and where."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from .fields import Entries, Labels
from .lines import Lines
from .panel import Panel, Slot
from .seeds import Sample, Seed

_SAMPLED = 20
#: The furthest, in rows, that values are taken to have slipped from their labels.
SLIP = 3


class _Trial(NamedTuple):
    slot: Slot
    #: The sum of the agreements, and the number of pieces that had any.
    score: float
    hits: int
    tried: int

    @property
    def merit(self) -> float:
        """Of two readings that agree about alike, the wider is the whole, unless leading figures are left out."""
        field = self.slot.field
        return self.score * (
            1 + (0.25 if isinstance(field, Labels) else -0.06 if field.column.notation.tail else 0.08) * self.slot.width
        )

    def passes(self, share: float) -> bool:
        return self.hits >= max(min(2, self.tried), share * self.tried, 1)


def infer(lines: Lines, seed: Seed, named: bool) -> list[Panel]:
    """The panels of the seed's page, without rows as yet."""
    return _Survey(lines, seed, named).panels()


class _Survey:
    """Until the panels are made, a slot's place is counted from the seed's."""

    def __init__(self, lines: Lines, seed: Seed, named: bool) -> None:
        self.lines, self.seed, self.named = lines, seed, named
        self.subject, self.stride, self.lead = seed.subject, seed.stride, seed.column
        count = len(seed.samples)
        self.samples: Sequence[Sample] = (
            [seed.samples[i * count // _SAMPLED] for i in range(_SAMPLED)] if count > _SAMPLED else seed.samples
        )
        widest = max(
            [column.words for column in self.subject.columns] + [labels.words for labels in self.subject.labels]
        )
        #: For each place and width, the row numbers and texts that stand there.
        self.texts: defaultdict[tuple[int, int], list[tuple[int, str]]] = defaultdict(list)
        for y, number, origin in self.samples:
            for piece in lines.pieces(y, widest):
                self.texts[lines.place(piece) - origin, piece.last - piece.first].append((number, piece.text))
        self.places = sorted({place for place, _ in self.texts})
        self.slots: list[Slot] = []

    def panels(self) -> list[Panel]:
        self.slots.append(self.trial(self.lead, self.seed.offset, 0, self.seed.width).slot)
        if len(self.samples) > 1:
            self.find_leads()
            self.extend_pattern()
        leads = sorted(self.slots, key=lambda slot: slot.place)
        for lead in leads:
            self.widen(lead, marked=True)
        found = [
            self.find_columns(lead, self.reach(leads, i, -1), self.reach(leads, i, 1)) for i, lead in enumerate(leads)
        ]
        for slot in self.slots:
            self.widen(slot)
        for columns in found:
            self.assume_columns(columns)
        on_the_right = self.find_labels(leads)
        for slot in self.slots:
            self.widen(slot)
        origin = round(median(sample.place for sample in self.samples))
        groups: list[list[Slot]] = [[]]
        for slot in sorted(self.slots, key=lambda slot: slot.place):
            slot.place += origin
            if slot.is_label and not on_the_right and groups[-1]:
                groups.append([])
            if groups[-1]:
                slot.gap = slot.place - groups[-1][-1].place - groups[-1][-1].width
            groups[-1].append(slot)
            if slot.is_label and on_the_right:
                groups.append([])
        return [Panel(self.subject, self.lines, slots, self.stride) for slots in groups if slots]

    def reach(self, leads: list[Slot], index: int, side: int) -> range:
        """The places on one side of a lead, as far as the next, nearest first."""
        limit = 3 * len(self.subject.columns) + 6
        if 0 <= index + side < len(leads):
            limit = abs(leads[index + side].place - leads[index].place)
        return range(leads[index].place + side, leads[index].place + side * limit, side)

    def free(self, place: int, width: int) -> bool:
        return all(place >= slot.place + slot.width or place + width <= slot.place for slot in self.slots)

    def trial(self, field: Entries | Labels, offset: int, place: int, width: int) -> _Trial:
        score, hits, tried, shortened = 0.0, 0, 0, list[tuple[str, int]]()
        for number, text in self.texts.get((place, width), ()):
            point = offset + self.stride * number
            if not field.has(point):
                continue
            tried += 1
            if agreement := field.agreement(text, point, True):
                # A figure or two may well agree with the end of an entry by chance.
                if not field.agreement(text, point, False):
                    shortened.append((text, point))
                    agreement *= 0.95 if isinstance(field, Labels) or len(text) > 2 else 0.3
                score, hits = score + agreement, hits + (agreement > 0.3)
        short = int(len(shortened) >= max(2, tried / 5))
        if isinstance(field, Entries):
            short = 1 if field.column.notation.tail else short and field.tail_kept(shortened)
        return _Trial(Slot(field, offset, place, width, short), score, hits, max(tried, len(self.samples) // 3))

    def best(self, field: Entries | Labels, offset: int, places: Iterable[int]) -> _Trial | None:
        """The best free place for a field: by agreement, then by width, then the first."""
        trials = [
            self.trial(field, offset, place, width)
            for place in places
            for width in range(1, field.words + 1)
            if (place, width) in self.texts and self.free(place, width)
        ]
        return max(trials, key=lambda trial: trial.merit, default=None)

    def plausible(self, trial: _Trial, closely: bool) -> bool:
        """Whether the texts are written like the slot's entries and, if `closely`, are of about their size."""
        slot, fitting = trial.slot, 0
        assert isinstance(slot.field, Entries)
        for number, text in self.texts.get((slot.place, slot.width), ()):
            point = slot.offset + self.stride * number
            if slot.field.shaped(text, point, slot.short):
                error = slot.field.error(text, point, False)
                fitting += not closely or (error is not None and 8 * abs(error) <= abs(slot.field.entry(point) or 0))
        return fitting >= max(0.7 * trial.tried, 1)

    def find_leads(self) -> None:
        """Other runs of the seed's column, at any offset."""
        found = []
        for (place, width), texts in self.texts.items():
            votes: defaultdict[int, float] = defaultdict(float)
            for number, text in texts if width <= self.lead.words else ():
                for point, agreement in self.lead.candidates(text):
                    votes[point - self.stride * number] += agreement
            for offset in sorted(votes, key=lambda offset: -votes[offset])[:3]:
                trial = self.trial(self.lead, offset, place, width)
                bits = median(self.lead.bits(offset + self.stride * number, self.stride) for number, _ in texts)
                if (
                    trial.passes(0.6)
                    and trial.score * bits >= 6
                    and not self.wraps(self.seed.offset, offset)
                    and not self.is_own_row(offset)
                ):
                    found.append(trial)
        for trial in sorted(found, key=lambda trial: -trial.merit):
            slot = trial.slot
            rival = any(
                self.trial(other, lead.offset, slot.place, slot.width).score >= trial.score
                for other in self.subject.columns
                if other is not self.lead
                for lead in self.slots
            )
            if not rival and self.free(slot.place, slot.width) and all(slot.offset != s.offset for s in self.slots):
                self.slots.append(slot)

    def extend_pattern(self) -> None:
        """Runs too damaged or too flat to be found alone, where the spacing of the others calls for them."""
        leads = sorted(self.slots, key=lambda slot: slot.place)
        steps = Counter((b.place - a.place, b.offset - a.offset) for a, b in pairwise(leads))
        options = [
            (places // parts, points // parts)
            for (places, points), _ in steps.most_common(3)
            for parts in range(1, places // self.seed.width + 1)
            if not places % parts and not points % parts
        ]
        # Across the page go the next entry, the other argument, or else the next degree or minute.
        across = 1 if abs(self.stride) > 1 else self.subject.table.stride(0) if len(self.subject.labels) > 1 else 60
        options += [(self.seed.width + others, across) for others in range(len(self.subject.columns))]

        def attempt(step: tuple[int, int], chosen: bool = False) -> float:
            self.slots = list(leads)
            sides = [(lead, side * step[0], side * step[1]) for lead in leads for side in (1, -1)]
            return sum(self.repeat(*side, chosen and len(leads) > 1, chosen) for side in sides)

        if options:
            attempt(max(dict.fromkeys(options), key=attempt), chosen=True)

    def repeat(self, lead: Slot, places: int, points: int, confirmed: bool, chosen: bool) -> float:
        """Step on from a lead while the figures allow. Once a step is `chosen`, less is asked of them."""
        score, place, offset = 0.0, lead.place + places, lead.offset + points
        while self.free(place, lead.width) and all(offset != slot.offset for slot in self.slots):
            trial = self.trial(self.lead, offset, place, lead.width)
            if chosen and all(offset + points != slot.offset for slot in self.slots):
                beyond = self.trial(self.lead, offset + points, place, lead.width)
                if beyond.passes(0.6) and beyond.score > 1.5 * trial.score:  # A column was dropped.
                    trial, offset = beyond, offset + points
            flanked = any(
                (slot.place - place) * places > 0 and (slot.place - place) * points == (slot.offset - offset) * places
                for slot in self.slots
            )
            assured = chosen and (flanked or (self.named and abs(places) == lead.width))
            label = any(self.trial(f, offset - points, place, lead.width).passes(0.6) for f in self.subject.labels)
            if (
                label
                or self.wraps(lead.offset, offset)
                or not (
                    trial.passes(0.25 if confirmed or flanked else 0.5)
                    or (assured and flanked and (place, lead.width) in self.texts)
                    or ((assured or confirmed) and self.plausible(trial, closely=not assured))
                )
            ):
                break
            self.slots.append(trial.slot)
            score, place, offset = score + trial.score, place + places, offset + points
        return score

    def is_own_row(self, offset: int) -> bool:
        """Whether `offset` is that of a row just before or after the seed's, run together with it on one line."""
        rows, rest = divmod(offset - self.seed.offset, self.stride)
        return not rest and abs(rows) < min(3, len(self.samples))

    def wraps(self, first: int, second: int) -> bool:
        """Whether the step between two offsets runs off the end of a second argument."""
        if len(self.subject.labels) < 2:
            return False
        shift = self.stride * self.samples[0].number
        return all(labels.index(first + shift) != labels.index(second + shift) for labels in self.subject.labels)

    def find_columns(self, lead: Slot, left: range, right: range) -> dict[int, Slot]:
        """The table's other columns for the lead's arguments, on the side where the definition has them if possible."""
        columns = self.subject.columns
        rank = columns.index(self.lead)
        found = {rank: lead}
        for expected_side in (True, False):
            while True:
                trials = [
                    (trial, index)
                    for index, column in enumerate(columns)
                    if index not in found
                    and (trial := self.best(column, lead.offset, right if (index > rank) == expected_side else left))
                    and trial.passes(0.4 if expected_side else 0.7)
                    and (expected_side or len(self.slots) == len(found) or column.column.is_main)
                ]
                if not trials:
                    break
                trial, index = max(trials, key=lambda item: item[0].score - 0.01 * abs(item[1] - rank))
                found[index] = trial.slot
                self.slots.append(trial.slot)
        self.restore_order(list(found.values()))
        return found

    def widen(self, slot: Slot, marked: bool = False) -> None:
        """Take in the leading figures, where this page prints them. If `marked`, only those that end in a mark."""
        if slot.short and self.free(slot.place - 1, 1):
            narrow, wide = (self.trial(slot.field, slot.offset, slot.place - k, slot.width + k) for k in (0, 1))
            bare = sum(text.isdigit() for _, text in self.texts.get((slot.place - 1, 1), ()))
            if wide.hits > 0.7 * narrow.hits and not (marked and 2 * bare > wide.hits):
                slot.place, slot.width = wide.slot.place, wide.slot.width

    def assume_columns(self, found: dict[int, Slot]) -> None:
        """Columns that agree too little to be found, where the definition's order calls for them."""
        columns, lead = self.subject.columns, next(iter(found.values()))
        for index in range(min(found) + 1, len(columns)):
            if index in found or index - 1 not in found:
                continue
            place = found[index - 1].place + found[index - 1].width
            trial = self.trial(columns[index], lead.offset, place, 1)
            later = min((i for i in found if i > index), default=None)
            # Or the last of a long series, such as proportional parts.
            flanked = found[later].place - place == later - index if later else len(found) > 4
            if (
                self.free(place, 1)
                and (place, 1) in self.texts
                and (flanked or trial.passes(0.15) or self.plausible(trial, closely=True))
            ):
                found[index] = trial.slot
                self.slots.append(trial.slot)

    def restore_order(self, slots: list[Slot]) -> None:
        """Columns so alike that either fits either place are taken in the order of the definition."""
        for a in slots:
            for b in slots:
                assert isinstance(a.field, Entries) and isinstance(b.field, Entries)
                if a.place < b.place and self.subject.columns.index(a.field) > self.subject.columns.index(b.field):
                    now = sum(self.trial(s.field, s.offset, s.place, s.width).hits for s in (a, b))
                    swapped = sum(self.trial(s.field, t.offset, t.place, t.width).hits for s, t in ((a, b), (b, a)))
                    if swapped >= 0.85 * now:
                        a.field, b.field = b.field, a.field

    def find_labels(self, leads: list[Slot]) -> bool:
        """Give each panel its label. Says whether labels follow their entries."""
        first = leads[0].offset + self.stride * self.samples[0].number
        fields = [f for f in self.subject.labels if f.index(first) != f.index(first + self.stride)][::-1]
        step = leads[1].offset - leads[0].offset if len(leads) > 1 else 0
        for side in (-1, 1):
            found: list[Slot] = []
            for index, lead in enumerate(leads):
                own = [slot for slot in self.slots if slot.offset == lead.offset]
                edge = min(s.place for s in own) if side < 0 else max(s.place + s.width - 1 for s in own)
                places = [place for place in self.reach(leads, index, side) if 0 < (place - edge) * side <= 8]
                served = found and self.serves(found[-1], lead.offset)
                offsets = [lead.offset] + ([lead.offset - step] if step and not index else [])
                label = self.agreeing_label(fields, offsets, places)
                if label is None and side < 0 and not served:
                    label = self.doubtful_label(fields, lead, places, bool(found) and abs(step) > 2 * abs(self.stride))
                if label:
                    self.slots.append(label)
                    found.append(label)
            if found:
                return side > 0
        return False

    def serves(self, label: Slot, offset: int) -> bool:
        """Whether a label suits the entries at another offset as well as its own, as seconds do in every minute."""
        own, other = (self.trial(label.field, at, label.place, label.width).hits for at in (label.offset, offset))
        return other >= 0.95 * own

    def agreeing_label(self, fields: list[Labels], offsets: list[int], places: list[int]) -> Slot | None:
        for offset in offsets:
            trials = [trial for field in fields if (trial := self.best(field, offset, places)) and trial.passes(0.45)]
            # Labels differ from row to row.
            trials = [
                t
                for t in trials
                if 2 * len({text for _, text in self.texts[t.slot.place, t.slot.width]}) > min(t.hits, 8)
            ]
            if trials:
                return max(trials, key=lambda trial: trial.score).slot
        return None

    def doubtful_label(self, fields: list[Labels], lead: Slot, places: list[int], expected: bool) -> Slot | None:
        """A column of labels that are wrong: slipped by a few rows, or standing where a label should."""
        entries = [slot for slot in self.slots if not slot.is_label]
        for shift in sorted(range(-SLIP, SLIP + 1), key=abs)[1:]:
            move = shift * self.stride
            if len(self.samples) > 3 and (label := self.agreeing_label(fields, [lead.offset + move], places[:4])):
                now, moved = (
                    sum(self.trial(s.field, s.offset + by, s.place, s.width).hits for s in entries) for by in (0, move)
                )
                if moved >= 0.75 * now and len(entries) == len(self.slots):  # So flat that the seed itself slipped.
                    for slot in entries:
                        slot.offset += move
                label.offset = lead.offset
                return label
        for field in fields if places else ():
            trial = self.best(field, lead.offset, places[: field.words])
            if trial and trial.hits >= (1 if expected else 3):
                trial.slot.short = True
                return trial.slot
        return None
