"""How often `fit`'s intervals hold the truth: `python -m benchmarks.coverage [TRIALS] [SEED]`.

Each trial draws a true value, computes the table in plain floating point as a computer would, with or without an error
of his own, misreads one entry in fifty, and estimates the value again from a start that is 5% out.
"""

import math
import random
import sys
from collections.abc import Callable

from tablegen.analysis.estimate import CONFIDENCE, estimate
from tablegen.catalogue import load


def _log_f(latitude: float, declination: float) -> float:
    gap = abs(math.tan(math.radians(latitude)) - math.tan(math.radians(declination / 60)))
    return 1e5 * (-math.log10(gap) + 10 * (gap > 1))


def _omega(inverse_flattening: float, latitude: float) -> float:
    central = math.atan((1 - 1 / inverse_flattening) ** 2 * math.tan(math.radians(latitude)))
    return 36000 * (latitude - math.degrees(central))


#: Table, column, parameter, the range of true values, the entry in units of the last place, and the points used.
CASES: tuple[tuple[str, str, str, tuple[float, float], Callable[[float, float], float], range], ...] = (
    ("coimbra-log-f", "log_f", "latitude", (40, 42), _log_f, range(160, 340)),
    ("coimbra-vertical", "omega", "inverse_flattening", (280, 320), _omega, range(1, 90)),
    ("coimbra-barometer", "factor", "standard_pressure", (740, 780), lambda p, h: 1000 * h / p, range(80)),
)


def measure(case: int, noise: float, trials: int, seed: int) -> float:
    name, column, parameter, bounds, entry, points = CASES[case]
    rng, table, held = random.Random(f"{seed}-{case}-{noise}"), load(name), 0
    for _ in range(trials):
        truth = rng.uniform(*bounds)
        observed = {point: round(entry(truth, float(table.at(point)[0])) + rng.gauss(0, noise)) for point in points}
        for point in rng.sample(points, len(points) // 50):
            observed[point] += rng.choice((-1, 1)) * rng.choice((10, 50, 300))
        (found,) = estimate(table.setting({parameter: truth * 1.05}), [parameter], {column: observed}).estimates
        held += found.low is not None and found.high is not None and found.low <= truth <= found.high
    return held / trials


def main() -> None:
    numbers = [int(word) for word in sys.argv[1:]]
    trials, seed = (*numbers, *(1000, 1795)[len(numbers) :])
    print(f"Coverage of {CONFIDENCE:.0%} intervals: {trials} trials each, seed {seed}")
    for case, (name, _, parameter, *_) in enumerate(CASES):
        exact, noisy = (measure(case, noise, trials, seed) for noise in (0, 0.4))
        print(f"  {name:18} {parameter:20} correctly rounded {exact:.1%}, with errors of 0.4 units {noisy:.1%}")


if __name__ == "__main__":
    main()
