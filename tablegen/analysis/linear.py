"""Least squares near the best values, where the formulas are as good as linear in the parameters."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .model import NO_VALUE, Floats, Integers, Mask, Model, Setting, loss, pseudo_inverse

#: For each column, how much of truncation's half unit its entries lack: 0 or 1, or None to estimate it.
Shares = Sequence[int | None]

#: The variance of a correct rounding, in units of the last place. No table can be closer than this.
_ROUNDING = 1 / 12
#: An entry is sound if it is out by no more than a unit and its rounding, or five times its column's median.
_ONE_OUT, _MEDIANS = 1.6, 5
#: Where least squares leaves a residual beyond this, no values will reproduce every entry.
_BEYOND_REPAIR = 1.0
#: The most entries for which the linear programmes are quick.
_MOST_EXACT = 20_000


class Regression(NamedTuple):
    #: The step in each parameter, and then each share that was left free.
    coefficients: Floats
    #: Their standard errors; infinite for those that the entries cannot determine.
    errors: Floats
    freedom: int
    #: What is left of the residual of every entry, sound or not.
    left: Floats

    def margins(self, confidence: float) -> Floats:
        """Half the width of each coefficient's interval, by Student's t."""
        from scipy.special import stdtrit  # SciPy is slow to import, and a proof's habits do without it.

        return self.errors * float(stdtrit(max(self.freedom, 1), (1 + confidence) / 2))


@dataclass
class Linear:
    """A model's entries about `origin`, one to a row."""

    origin: Setting
    #: True less transcribed.
    residuals: Floats
    slopes: Floats
    #: For each of the table's columns, what truncation would add to the residuals of its own entries.
    cuts: Floats
    #: The index of each entry's column.
    owners: Integers
    sound: Mask
    #: Less than 1 in a column that scatters more than rounding would make it.
    weights: Floats

    @classmethod
    def about(cls, model: Model, origin: Setting) -> "Linear":
        """With misreadings set aside and columns weighed in a way that favours no rule of rounding."""
        residuals = np.nan_to_num(model.residuals(origin), nan=NO_VALUE)
        count = len(model.series)
        owners = np.repeat(np.arange(count), [len(series.entries) for series in model.series])
        cuts = np.concatenate([series.cuts for series in model.series])[:, None] * np.eye(count)[owners]
        linear = cls(origin, residuals, model.slopes(origin), cuts, owners, residuals < NO_VALUE, np.ones(len(owners)))
        linear._weigh(residuals)
        return linear.weighed()

    def weighed(self) -> "Linear":
        """With the sound entries chosen, and the columns weighed, afresh."""
        linear = replace(self, sound=self.sound.copy(), weights=self.weights.copy())
        for _ in range(2):
            linear._weigh(linear._unbiased())
        return linear

    def misfit(self) -> float:
        """Chi-squared under any bias, but for misreadings, which count only by their logarithm."""
        return loss(self._unbiased() * self.weights) / _ROUNDING

    def _unbiased(self) -> Floats:
        return self.regress([None] * self.cuts.shape[1]).left

    def _weigh(self, left: Floats) -> None:
        for column in range(self.cuts.shape[1]):
            own = (self.owners == column) & (self.residuals < NO_VALUE)
            if own.any():
                self.sound[own] = abs(left[own]) <= max(_ONE_OUT, _MEDIANS * float(np.median(abs(left[own]))))
                variance = float(np.mean(left[own & self.sound] ** 2))
                self.weights[own] = np.sqrt(_ROUNDING / max(variance, _ROUNDING))

    def adding(self, column: int, changes: Floats) -> "Linear":
        """The same, with these added to the true values of one column."""
        residuals = self.residuals.copy()
        residuals[self.owners == column] += changes
        return replace(self, residuals=residuals)

    def regress(self, shares: Shares) -> Regression:
        """Weighted least squares over the sound entries."""
        design = np.column_stack([self.slopes, -self.cuts[:, [share is None for share in shares]]])
        residuals = self.residuals - self.cuts @ [share or 0 for share in shares]
        sound, weights = self.sound, self.weights[self.sound]
        inverse, lost = pseudo_inverse(design[sound] * weights[:, None])
        coefficients = -inverse @ (residuals[sound] * weights)
        left = residuals + design @ coefficients
        freedom, weighed = len(weights) - design.shape[1], left[sound] * weights
        variance = max(float(weighed @ weighed) / max(freedom, 1), _ROUNDING) * _dependence(weighed)
        errors = np.linalg.norm(inverse, axis=1) * np.sqrt(variance)
        return Regression(coefficients, np.where(lost | (freedom < 1), np.inf, errors), freedom, left)

    def influence(self) -> Floats:
        """How far each parameter moves when each column is taken for truncated."""
        weights = self.weights[self.sound, None]
        return pseudo_inverse(self.slopes[self.sound] * weights)[0] @ (self.cuts[self.sound] * weights)

    def reproduces(self, column: int, share: int) -> bool:
        """Whether some values give every sound entry of one column to the last figure."""
        rows = self.sound & (self.owners == column)
        return self._furthest(rows, [share] * self.cuts.shape[1], np.zeros((1, len(self.origin)))) is not None

    def surprise(self, column: int, share: int) -> float:
        """Less the logarithm of the greatest chance that a computer, with normal errors of any size, would have
        written just these entries in one column under this rule."""
        from scipy.optimize import minimize
        from scipy.special import log_ndtr

        rows = self.sound & (self.owners == column)
        slopes, residuals = self.slopes[rows], self.residuals[rows] - share * self.cuts[rows, column]
        left = residuals - slopes @ (pseudo_inverse(slopes)[0] @ residuals)
        directions = slopes / np.maximum(abs(slopes).max(axis=0), 1e-300)
        reach = np.where((share == 1) & (self.cuts[rows, column] == 0), 1, 0.5)

        def surprise(unknowns: Floats) -> float:
            """Convex in these unknowns: the reciprocal of the errors' size, and the steps times that."""
            sharpness, steps = unknowns[0], unknowns[1:]
            distance = abs(sharpness * left + directions @ steps)
            near, far = log_ndtr(sharpness * reach - distance), log_ndtr(-sharpness * reach - distance)
            return -float((near + np.log1p(-np.exp(far - near))).sum())

        start, free = [10.0] + [0.0] * len(self.origin), [(None, None)] * len(self.origin)
        return float(minimize(surprise, start, bounds=[(0.1, None), *free]).fun)

    def corners(self, shares: Sequence[int]) -> Floats | None:
        """The furthest steps, each way in each parameter, that reproduce every sound entry; None if none does."""
        aims = np.eye(len(self.origin))
        return self._furthest(self.sound, shares, np.vstack([aims, -aims]))

    def _furthest(self, rows: Mask, shares: Sequence[int], aims: Floats) -> Floats | None:
        from scipy.optimize import linprog

        if not 0 < rows.sum() <= _MOST_EXACT:
            return None
        slopes, cuts = self.slopes[rows], self.cuts[rows] @ shares
        centre = -pseudo_inverse(slopes)[0] @ (self.residuals[rows] - cuts)
        left = self.residuals[rows] - cuts + slopes @ centre
        # Values on both sides of zero truncate to it.
        reach = np.where((np.array(shares)[self.owners[rows]] == 1) & (cuts == 0), 1, 0.5)
        if (abs(left) - reach + 0.5).max() > _BEYOND_REPAIR:
            return None
        lengths = np.linalg.norm(slopes, axis=0)
        lengths[lengths == 0] = 1
        sides, limits = np.vstack([slopes, -slopes]) / lengths, np.concatenate([reach - left, reach + left])
        steps = []
        for aim in aims:
            if not (result := linprog(aim, sides, limits, bounds=(None, None))).success:
                return None
            steps.append(centre + result.x / lengths)
        return np.array(steps)


def _dependence(residuals: Floats) -> float:
    """How much less the entries say than independent ones would, where neighbours err alike: Bartlett's window."""
    power, lags = float(residuals @ residuals), int(np.sqrt(len(residuals)))
    if power < 1e-12:
        return 1
    return max(
        1, 1 + 2 * sum((1 - k / (lags + 1)) * float(residuals[k:] @ residuals[:-k]) / power for k in range(1, lags + 1))
    )
