"""The computer's habits, as far as the last places show them. Nothing is claimed short of one chance in a thousand."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from scipy.special import bdtr

Floats = NDArray[np.float64]

_CHANCE, _Z = 0.001, 3.29
_PERIODS = (*range(2, 31), 50, 60)
_MOST = 6000


@dataclass(frozen=True)
class Habits:
    #: Printed less correctly rounded, in size, and how many entries have each.
    errors: dict[int, int]
    mean_error: float
    bias: Literal["low", "high"] | None
    rounding: Literal["rounded", "truncated", "neither"] | None
    #: The rows from one computed entry to the next, where those between were interpolated.
    pivot_step: int | None

    def record(self) -> dict[str, Any]:
        return vars(self) | {"errors": {str(error): count for error, count in self.errors.items()}}

    def sentences(self) -> list[str]:
        names = {e: "exact" if not e else f"{'high' if e > 0 else 'low'} by {abs(e)}" for e in self.errors}
        tally = "; ".join(f"{self.errors[e]:,} {names[e]}" for e in sorted(self.errors, key=abs))
        bias = f"The entries run {self.bias}, by {abs(self.mean_error):.2f} of a unit on average."
        rounding = {
            "rounded": "They fit rounding to nearest, and not truncation.",
            "truncated": "They fit truncation, and not rounding to nearest.",
            "neither": "Neither plain rounding nor plain truncation accounts for them.",
            None: "They are too few, or too loose, to tell rounding from truncation.",
        }
        pivots = f"Entries at every {self.pivot_step} rows seem computed, and those between interpolated linearly."
        return [
            f"Last places, against the correctly rounded value: {tally}.",
            bias if self.bias else "No bias shows.",
            rounding[self.rounding],
            pivots if self.pivot_step else "No interpolation between pivot values shows.",
        ]


def _sign_test(wins: int, losses: int) -> float:
    return min(1.0, 2 * float(bdtr(min(wins, losses), wins + losses, 0.5))) if wins + losses else 1.0


def study(entries: Sequence[tuple[int, int]], exact: Mapping[int, int], scale: int, stride: int = 1) -> Habits:
    """From sound entries, each with its point, and the true values in units of 1/`scale` of the last place."""

    def sign(point: int) -> int:
        return -1 if exact[point] < 0 else 1

    def error(point: int, entry: int) -> tuple[int, bool]:
        """In size; and whether the true value rounds up. A value on a tie may go either way."""
        floor, fraction = divmod(abs(exact[point]), scale)
        up = 2 * fraction > scale or (2 * fraction == scale and abs(entry) > floor)
        return sign(point) * entry - floor - up, up

    # An entry that is printed twice is tallied twice, but it was computed once and is evidence once.
    printed = dict(entries)
    errors, ups = np.array([error(*item) for item in printed.items()], dtype=float).T
    low, high = int((errors < 0).sum()), int((errors > 0).sum())
    rounded = {point: printed[point] - sign(point) * int(out) for point, out in zip(printed, errors, strict=True)}
    step = _pivot_step(printed, rounded, stride)
    return Habits(
        dict(sorted(Counter(error(*item)[0] for item in entries).items())),
        round(float(errors.mean()), 3),
        None if _sign_test(low, high) > _CHANCE else "low" if low > high else "high",
        None if step else _rounding(errors, errors + ups, int(ups.sum())),
        step,
    )


def _rounding(
    from_rounded: Floats, from_truncated: Floats, telling: int
) -> Literal["rounded", "truncated", "neither"] | None:
    """Which rule leaves errors whose mean could be nil. Only the `telling` entries differ under the two."""

    def fits(errors: Floats) -> bool:
        return bool(abs(errors.mean()) <= _Z * errors.std() / np.sqrt(len(errors)) + 0.03)

    rounded, truncated = fits(from_rounded), fits(from_truncated)
    if telling < 11 or (rounded and truncated):
        return None
    return "rounded" if rounded else "truncated" if truncated else "neither"


def _pivot_step(printed: Mapping[int, int], rounded: Mapping[int, int], stride: int) -> int | None:
    """The step at which a straight line between printed entries foretells those between better than the formula."""
    points = sorted(printed)[:_MOST]
    if sum(printed[point] != rounded[point] for point in points) < 12 or points[-1] - points[0] > 20 * _MOST:
        return None
    origin, count = points[0] - points[0] % stride, (points[-1] - points[0]) // stride + 2
    seen, true = np.full((2, count * stride), np.nan)
    for point in points:
        seen[point - origin], true[point - origin] = (
            printed[point] - printed[points[0]],
            rounded[point] - printed[points[0]],
        )
    seen, true = seen.reshape(count, stride), true.reshape(count, stride)
    best, found = 0, None
    for period in (period for period in _PERIODS if 3 * period < count):
        for phase in range(period):
            rows = np.arange(phase, phase + (count - 1 - phase) // period * period)
            along = (rows - phase) % period
            before, after = seen[rows - along], seen[rows - along + period]
            line = before + (after - before) * along[:, None] / period
            usable = ~np.isnan(line + seen[rows])
            between, wrong = usable & (along > 0)[:, None], seen[rows] != true[rows]
            on_line = abs(seen[rows] - line) <= 0.5
            wins, losses = int((between & wrong & on_line).sum()), int((between & ~wrong & ~on_line).sum())
            if wins - losses <= best or wins < 4 * losses or _sign_test(wins, losses) * sum(_PERIODS) > _CHANCE:
                continue
            # A smooth error would do as much. Pivots must also be right more often than the rest.
            pivots = usable & ~between
            if (
                bdtr(int(wrong[pivots].sum()), int(pivots.sum()), wrong[between].mean()) < 10 * _CHANCE
                and wrong[pivots].mean() < wrong[between].mean() / 2
            ):
                best, found = wins - losses, period
    return found
