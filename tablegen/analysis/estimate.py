"""Parameters from entries whose arguments are known: robust least squares, and intervals that allow for rounding."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares, linprog
from scipy.special import stdtrit

from ..compute import Values
from ..table import Table

Floats = NDArray[np.float64]
#: For each column, the transcribed entry at each point.
Observed = Mapping[str, Mapping[int, int]]

CONFIDENCE = 0.95
#: The variance of a correct rounding, in units of the last place. No table can be closer than this.
_ROUNDING = 1 / 12
_NO_VALUE = 1e12


@dataclass(frozen=True)
class Estimate:
    """All None where the data cannot determine the parameter."""

    value: float | None = None
    low: float | None = None
    high: float | None = None
    #: The values, if any, that reproduce every sound entry to the last figure.
    exact: tuple[float, float] | None = None


class Solution(NamedTuple):
    numbers: Floats
    estimates: list[Estimate]
    #: How many entries were believed.
    used: int
    misfit: float


def with_values(table: Table, names: Sequence[str], numbers: Sequence[float] | Floats) -> Table:
    return table.setting({name: Fraction(repr(float(number))) for name, number in zip(names, numbers, strict=True)})


def scales(table: Table, names: Sequence[str]) -> Floats:
    return np.array([abs(float(table.parameter(name).value)) or 1.0 for name in names])


class _Model:
    def __init__(self, table: Table, names: Sequence[str], observed: Observed) -> None:
        self.table, self.names, self.scale = table, names, scales(table, names)
        self.columns = [
            (table.column(name), np.array(sorted(entries)), [entries[point] for point in sorted(entries)])
            for name, entries in observed.items()
            if entries
        ]

    def residuals(self, numbers: Floats) -> Floats:
        """True less transcribed, in units of the last place."""
        values, parts = Values(with_values(self.table, self.names, numbers)), []
        for column, points, entries in self.columns:
            cut = np.where(np.array(entries) < 0, -0.5, 0.5) * (column.rounding == "truncate")
            parts.append(values.approximate(column, points, entries) - cut)
        residuals: Floats = np.nan_to_num(np.concatenate(parts), nan=_NO_VALUE)
        return np.clip(residuals, -_NO_VALUE, _NO_VALUE)

    def slopes(self, numbers: Floats) -> Floats:
        steps = np.diag(np.maximum(abs(numbers), self.scale * 1e-3) * 1e-6)
        changes = [(self.residuals(numbers + h) - self.residuals(numbers - h)) / (2 * h.sum()) for h in steps]
        return np.column_stack(changes)


def estimate(table: Table, names: Sequence[str], observed: Observed) -> Solution:
    model = _Model(table, names, observed)
    numbers = np.array([float(table.parameter(name).value) for name in names])
    # Misreadings must not pull: a heavy-tailed loss, tightened step by step down to the last place.
    for _ in range(12):
        width = max(float(np.median(abs(model.residuals(numbers)))), 0.5)
        numbers = least_squares(
            model.residuals, numbers, model.slopes, loss="cauchy", f_scale=width, x_scale=model.scale, max_nfev=40
        ).x
        if np.median(abs(model.residuals(numbers))) > width / 2 or width == 0.5:
            break
    for _ in range(3):
        residuals = model.residuals(numbers)
        sound = abs(residuals) <= max(1.6, 5 * float(np.median(abs(residuals))))
        slopes = model.slopes(numbers)[sound]
        numbers = numbers - np.linalg.lstsq(slopes * model.scale, residuals[sound], rcond=1e-7)[0] * model.scale
    residuals = model.residuals(numbers)
    estimates = _intervals(numbers, model.scale, slopes, residuals[sound])
    best = [number if found.value is None else found.value for number, found in zip(numbers, estimates, strict=True)]
    return Solution(np.array(best), estimates, int(sound.sum()), float(np.log1p(residuals**2).sum()))


def _intervals(numbers: Floats, scale: Floats, slopes: Floats, residuals: Floats) -> list[Estimate]:
    freedom = len(residuals) - len(numbers)
    if freedom < 2:
        return [Estimate()] * len(numbers)
    lengths = np.linalg.norm(slopes, axis=0)
    lengths = np.where(lengths * scale > 1e-3, lengths, np.inf)
    _, strengths, directions = np.linalg.svd(slopes / lengths, full_matrices=False)
    firm = strengths > 1e-6
    lost = abs(directions[~firm]).sum(axis=0) > 1e-3
    spread = np.sqrt(((directions[firm] / strengths[firm, None]) ** 2).sum(axis=0)) / lengths
    variance = max(float(residuals @ residuals) / freedom, _ROUNDING) * _dependence(residuals)
    halves = stdtrit(freedom, (1 + CONFIDENCE) / 2) * spread * np.sqrt(variance)
    lost |= halves > np.maximum(abs(numbers), scale)
    low, high, exact = numbers - halves, numbers + halves, None
    if not lost.any() and (corners := _corners(slopes / lengths, residuals)) is not None:
        # Some values reproduce every entry. The best is among them, and the interval must hold them all.
        exact = numbers + corners / lengths
        numbers, low, high = exact.mean(axis=0), np.minimum(low, exact.min(axis=0)), np.maximum(high, exact.max(axis=0))
    ranges = [None] * len(numbers) if exact is None else [(min(own), max(own)) for own in exact.T.tolist()]
    found = zip(numbers.tolist(), low.tolist(), high.tolist(), ranges, strict=True)
    return [Estimate() if unknown else Estimate(*parts) for unknown, parts in zip(lost, found, strict=True)]


def _dependence(residuals: Floats) -> float:
    """How much less the entries say than independent ones would, where neighbours err alike."""
    power, lags = float(residuals @ residuals), int(np.sqrt(len(residuals)))
    if power < 1e-12:
        return 1
    return max(
        1, 1 + 2 * sum((1 - k / (lags + 1)) * float(residuals[k:] @ residuals[:-k]) / power for k in range(1, lags + 1))
    )


def _corners(slopes: Floats, residuals: Floats) -> Floats | None:
    """The furthest moves, each way in each parameter, that leave every entry correctly rounded; None if none does."""
    if abs(residuals).max() > 0.75 or len(residuals) > 20_000:
        return None
    aims, limits = np.eye(slopes.shape[1]), np.concatenate([0.5 - residuals, 0.5 + residuals])
    found = [linprog(aim, np.vstack([slopes, -slopes]), limits, bounds=(None, None)) for aim in (*aims, *-aims)]
    return np.array([result.x for result in found]) if all(result.success for result in found) else None
