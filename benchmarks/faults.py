"""Recall and precision of `diff` on planted faults: `python -m benchmarks.faults [PAGES] [SEED]`.

A fault is found if a finding of a fitting verdict has its extent, to within a row at either end. Every other
finding is false, so one fault reported as two findings costs precision.
"""

import random
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from pathlib import Path

from tablegen.catalogue import load
from tablegen.compute import Values
from tablegen.proof.check import check, subjects_of
from tablegen.proof.fields import Subject
from tablegen.readers import read
from tablegen.resources import EXAMPLES

from .pages import Page, Spot, fold

TABLES = (
    *("mendoza-auxiliary-angle", "mendoza-versines", "mendoza-log-versines", "factores", "cosenos"),
    *("brinkley-p", "brinkley-q", "coimbra-hour-angle", "coimbra-hour-angle-second", "coimbra-log-f"),
    *("coimbra-refraction", "coimbra-barometer", "coimbra-thermometer", "coimbra-vertical"),
    *(EXAMPLES / f"{name}.toml" for name in ("logarithms", "sines", "meridional-parts")),
)
CELL_FAULTS = ("wrong figure", "transposed", "dropped figure", "garbled", "blank cell", "wrong label")
RUN_FAULTS = ("slipped rows", "slipped column", "swapped columns", "dropped rows", "wrong labels", "invented run")
PAGE_FAULTS = ("dropped column",)
VERDICTS = {
    "garbled": {"garbled"},
    **dict.fromkeys(("blank cell", "dropped rows", "dropped column"), frozenset({"missing"})),
    **dict.fromkeys(("slipped rows", "slipped column", "swapped columns"), frozenset({"displaced"})),
    "invented run": {"spurious"},
}


@dataclass
class Fault:
    kind: str
    first: int
    last: int


class Planter:
    def __init__(self, page: Page, subject: Subject, rng: random.Random) -> None:
        self.page, self.subject, self.rng = page, subject, rng

    def beyond(self, spot: Spot, text: str) -> bool:
        """Whether `text` in this spot is a fault, and no mere difference in the last place."""
        column = self.subject.column(spot.column.name)
        error = column.error(text, spot.point, True)
        stated = spot.column.tolerance is not None
        return (
            error is None
            or abs(error) > (column.tolerances[spot.point] if stated else 6) + (not spot.column.is_main) * 3
        )

    def cell(self, kind: str, y: int) -> bool:
        rng, wanted = self.rng, "label" if kind == "wrong label" else "entry"
        spot = rng.choice([spot for spot in self.page.rows[y] if spot.kind == wanted] or [None])
        if spot is None:
            return False
        text = spot.text
        i = rng.choice([i for i, char in enumerate(text) if char.isdigit()])
        text = {
            "transposed": text[:i] + text[i : i + 2][::-1] + text[i + 2 :] if text[i : i + 2].isdigit() else text,
            "dropped figure": text[:i] + text[i + 1 :] if sum(map(str.isdigit, text[i - 1 : i + 2])) > 1 else text,
            "garbled": text[:i] + rng.choice("lOSB~g") + text[i + 1 :],
            "blank cell": "",
        }.get(kind, text[:i] + rng.choice("123456789") + text[i + 1 :])
        if text == spot.text or (wanted == "entry" and not self.beyond(spot, text)):
            return False
        spot.text = text
        return True

    def run(self, kind: str, ys: range) -> bool:
        rows, rng = self.page.rows, self.rng
        entries = [x for x, spot in enumerate(rows[ys[0]]) if spot.kind == "entry"]
        mains = [x for x in entries if rows[ys[0]][x].column.is_main]
        if not mains:
            return False
        x = rng.choice(mains)
        changes: dict[tuple[int, int], str] = {}
        if kind == "wrong labels":
            x = rng.choice([x for x, spot in enumerate(rows[ys[0]]) if spot.kind == "label"])
            start = rng.randint(1001, 1900)
            for y in ys:
                rows[y][x].text = str(start + y)
            return True
        if kind in ("slipped rows", "slipped column"):
            shift = rng.choice((-1, 1))
            changes = {
                (y, i): rows[y + shift][i].text for y in ys for i in (entries if kind == "slipped rows" else [x])
            }
        elif kind == "swapped columns":
            others = [i for i in mains if i != x and rows[ys[0]][i].panel == rows[ys[0]][x].panel]
            if not others:
                return False
            other = min(others, key=lambda i: abs(i - x))
            changes = {(y, a): rows[y][b].text for y in ys for a, b in ((x, other), (other, x))}
        else:
            for i in entries if rng.random() < 0.5 else [x]:
                spot = rows[ys[0]][i]
                if spot.column.early:
                    return False
                units = self.page.values.entries(spot.column.name)[spot.point]
                start, step = units + max(25, units // 40), rng.randint(3, 9) + units // 700
                for y in ys:
                    changes[y, i] = " ".join(spot.column.notation.typeset(start + step * (y - ys[0])).split())
        telling = [(y, i) for y, i in changes if rows[y][i].kind == "entry" and rows[y][i].column.is_main]
        if not all(self.beyond(rows[y][i], changes[y, i]) for y, i in telling):
            return False
        for (y, i), text in changes.items():
            rows[y][i] = copy(rows[y][i])
            rows[y][i].text = text
        return True

    def plant(self) -> Iterator[Fault]:
        """One fault of a page or of a run, then single ones in rows apart from it and from each other."""
        rng, page = self.rng, self.page
        kind, length = rng.choice(RUN_FAULTS + PAGE_FAULTS), rng.randint(4, 8)
        start = rng.randint(2, len(page.rows) - length - 2)
        busy = set(range(start - 3, start + length + 3))
        page.breaks = {y: cut for y, cut in page.breaks.items() if y < start - 3}
        if kind == "dropped column" and page.grid:
            x = rng.randint(2, sum(spot.kind == "entry" for spot in page.rows[0]) - 1)
            for row in page.rows:
                del row[x]
            page.breaks = {}
            yield Fault(kind, 0, len(page.rows) - 1)
        elif kind == "dropped rows":
            del page.rows[start : start + rng.randint(1, 3)]
            yield Fault(kind, start, start)
        elif kind in RUN_FAULTS and self.run(kind, range(start, start + length)):
            yield Fault(kind, start, start + length - 1)
        for y in rng.sample(range(1, len(page.rows) - 1), 6):
            if y not in busy and self.cell(kind := rng.choice(CELL_FAULTS), y):
                busy |= {y - 1, y, y + 1}
                yield Fault(kind, y, y)


def measure(pages: int, seed: int, verbose: bool = False) -> tuple[Counter[str], Counter[str], int]:
    """For each kind the faults planted and those found; and the number of findings."""
    subjects = [subjects_of([Values(load(name))])[0] for name in TABLES]
    planted: Counter[str] = Counter()
    found: Counter[str] = Counter()
    findings = 0
    with tempfile.TemporaryDirectory() as folder:
        for number in range(pages):
            rng, subject = random.Random(f"{seed}-{number}"), subjects[number % len(subjects)]
            page = fold(subject.values, rng)
            faults = list(Planter(page, subject, rng).plant())
            style = rng.choice(("tabs", "spaces", "bars", "csv"))
            text, lines = page.write(style)
            path = Path(folder, "page.txt")
            path.write_text(text, encoding="utf-8")
            left = list(check(read(path), [subject]).finding_records())
            findings += len(left)
            missed = []
            for fault in faults:
                slack = int(fault.kind not in CELL_FAULTS)
                ends = [
                    {n for y in range(at - slack, at + slack + 1) for n in lines[min(max(y, 0), len(lines) - 1)]}
                    for at in (fault.first, fault.last)
                ]
                verdicts = VERDICTS.get(fault.kind, {"misread", "garbled"})
                hits = [
                    f
                    for f in left
                    if f["first_line"] in ends[0] and f["last_line"] in ends[1] and f["verdict"] in verdicts
                ]
                planted[fault.kind] += 1
                found[fault.kind] += bool(hits)
                left = [f for f in left if not hits or f is not hits[0]]
                missed += [] if hits else [(fault.kind, lines[fault.first][0], lines[fault.last][-1])]
            if verbose and (left or missed):
                false = [(f["verdict"], f["first_line"], f["last_line"], f["column"], f["text"]) for f in left]
                print(f"page {number} {subject.table.id} {style}: missed {missed}, false {len(false)} {false[:4]}")
    return planted, found, findings


def main() -> None:
    numbers = [int(word) for word in sys.argv[1:] if word.isdigit()]
    pages, seed = (*numbers, *(1700, 1795)[len(numbers) :])
    planted, found, findings = measure(pages, seed, verbose="-v" in sys.argv)
    print(f"Planted faults: {pages} pages, seed {seed}")
    for kind in (*CELL_FAULTS, *RUN_FAULTS, *PAGE_FAULTS):
        print(f"  {kind:16} {found[kind]:5} of {planted[kind]:5}")
    print(f"  recall    {found.total() / planted.total():.2%} of {planted.total()} faults")
    print(f"  precision {found.total() / findings:.2%} of {findings} findings")


if __name__ == "__main__":
    main()
