"""Seeds of an alignment: runs down a page in which the figures follow a column of a table at a constant stride."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from .fields import EXACT, Entries, Key, Subject, label_keys
from .lines import Lines

_STRIDES_TRIED = 4
_PAIRS_SAMPLED = 80


class Sample(NamedTuple):
    """A row of the document, its number in the panel, and the place of the seed's entry in it."""

    y: int
    number: int
    place: int


class Seed(NamedTuple):
    bits: float
    anchors: int
    #: Whether the rows' labels agree with it.
    labelled: bool
    subject: Subject
    column: Entries
    stride: int
    #: The point in row 0.
    offset: int
    width: int
    samples: list[Sample]


def _rank(seed: Seed) -> float:
    """Any two rows fit some stride, and labels seldom agree by chance."""
    natural = abs(seed.stride) in (1, seed.subject.table.stride(0))
    return -seed.bits * (seed.anchors - (0.5 if natural else 1.7)) / seed.anchors * (4 if seed.labelled else 1)


class _Anchor(NamedTuple):
    row: int
    place: int
    #: How far its place may be from its column's, where the entries before it vary in length.
    play: int
    width: int
    text: str
    candidates: list[tuple[int, float]]


#: An anchor with one of its candidates.
_Hit = tuple[_Anchor, int, float]


def find_seeds(lines: Lines, ys: Sequence[int], subjects: Sequence[Subject], keep: int) -> list[Seed]:
    """The best `keep` seeds for each column of each table among these rows, strongest first."""
    widest = max(column.words for subject in subjects for column in subject.columns)
    pieces = [
        (row, piece)
        for row, y in enumerate(ys)
        for piece in lines.pieces(y, min(widest, 2 if lines.rows[y].ruled else 9))
    ]
    #: For each row and each way of reading a label, the places where such a label ends.
    keys: list[defaultdict[Key, list[int]]] = [defaultdict(list) for _ in ys]
    for row, piece in pieces:
        for key in label_keys(piece.text):
            keys[row][key].append(lines.place(piece) + piece.last - piece.first)
    seeds = []
    for subject in subjects:
        for column in subject.columns:
            if not column.column.is_main:
                continue
            anchors = [
                _Anchor(
                    row,
                    lines.place(piece),
                    0 if lines.rows[piece.y].ruled else 2,
                    piece.last - piece.first,
                    piece.text,
                    found,
                )
                for row, piece in pieces
                if piece.last - piece.first <= column.words and (found := column.candidates(piece.text))
            ]
            seeds += sorted(_tracks(subject, column, anchors, ys, keys), key=_rank)[:keep]
    return sorted(seeds, key=_rank)


def _strides(subject: Subject, anchors: list[_Anchor]) -> set[int]:
    """The natural strides, and those that successive anchors in one place suggest."""
    by_place = sorted(anchors, key=lambda anchor: (anchor.place, anchor.width, anchor.row))
    pairs = [(a, b) for a, b in pairwise(by_place) if a.place == b.place and a.row < b.row]
    votes: defaultdict[int, float] = defaultdict(float)
    natural = subject.table.stride(0)
    for a, b in pairs[:: len(pairs) // _PAIRS_SAMPLED + 1]:
        for first, weight in a.candidates:
            for second, other in b.candidates:
                stride, rest = divmod(second - first, b.row - a.row)
                # No page runs diagonally through a table of two arguments.
                if stride and not rest and (stride % natural == 0 or 2 * abs(stride) <= natural):
                    votes[stride] += weight * other / max(len(a.candidates), len(b.candidates))
    return {1, -1, natural, -natural, *sorted(votes, key=lambda stride: -votes[stride])[:_STRIDES_TRIED]}


def _tracks(
    subject: Subject,
    column: Entries,
    anchors: list[_Anchor],
    ys: Sequence[int],
    keys: Sequence[Mapping[Key, list[int]]],
) -> Iterator[Seed]:
    # Of two pieces in one row the wider wins, unless the book leaves leading figures out.
    sense = -1 if column.column.notation.tail else 1
    for stride in sorted(_strides(subject, anchors)) if anchors else ():
        tracks: defaultdict[int, list[_Hit]] = defaultdict(list)
        for anchor in anchors:
            back = stride * anchor.row
            for point, agreement in anchor.candidates:
                tracks[point - back].append((anchor, point, agreement))
        for offset, track in tracks.items():
            if len(track) == 1 and stride != 1:
                continue
            place = _commonest([anchor.place for anchor, _, _ in track])
            track.sort(key=lambda hit: (hit[2], sense * hit[0].width, -abs(hit[0].place - place)))
            hits = {hit[0].row: hit for hit in track if abs(hit[0].place - place) <= hit[0].play}
            # One long entry beside its own label will do, where rows are too broken to line up.
            alone = stride == 1 and track[-1][2] == EXACT and sum(map(str.isdigit, track[-1][0].text)) > 4
            if len(hits) < max(1 if alone else 2, (max(hits) - min(hits)) / 6):
                continue
            bits = sum(agreement * column.bits(point, stride) for _, point, agreement in hits.values())
            if bits < 1.5:
                continue
            labelled = _labelled(subject, list(hits.values()), stride, keys)
            if labelled or (len(hits) > 2 and bits >= 6):
                rows = _without_strays(sorted(hits))
                samples = [Sample(ys[row], row, hits[row][0].place if row in hits else place) for row in rows]
                width = _commonest([anchor.width for anchor, _, _ in hits.values()])
                yield Seed(bits, len(hits), labelled, subject, column, stride, offset, width, samples)


def _without_strays(rows: list[int]) -> range:
    """The span of the anchors. One far from a good run of others may agree by chance, past a row that was dropped."""
    while len(rows) > 6 and max(rows[1] - rows[0], rows[-1] - rows[-2]) > 5:
        rows = rows[1:] if rows[1] - rows[0] > 5 else rows[:-1]
    return range(rows[0], rows[-1] + 1)


def _commonest(items: list[int]) -> int:
    return max(set(items), key=items.count)


def _labelled(subject: Subject, hits: list[_Hit], stride: int, keys: Sequence[Mapping[Key, list[int]]]) -> bool:
    """Whether most rows have their argument at one place, or at one distance to the left of the entry."""
    hits = hits[:: len(hits) // 8 + 1]
    for labels in subject.labels:
        if labels.index(hits[0][1]) == labels.index(hits[0][1] + stride):
            continue
        votes: defaultdict[int, set[Key]] = defaultdict(set)
        for anchor, point, _ in hits:
            # In a grid the label is that of the row's first entry.
            starts = {point, point - point % stride} if 1 < stride <= 60 and len(subject.labels) == 1 else {point}
            forms = [
                key for start in starts for key, short in labels.forms(start).items() if len(hits) > 2 or not short
            ]
            ends = {end: key for key in forms for end in keys[anchor.row].get(key, ())}
            for end, key in ends.items():
                if end <= anchor.place:
                    votes[end].add(key)
                    votes[end - anchor.place - 1].add(key)
        if max(map(len, votes.values()), default=0) >= max(0.5 * len(hits), min(len(hits), 3)):
            return True
    return False
