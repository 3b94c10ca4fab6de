"""The books' own problems, worked by look-ups in the rounded tables. Angles are in seconds of arc throughout."""

import inspect
from collections.abc import Callable, Mapping

from ..errors import TablegenError, unknown
from . import double_altitude, lunar, observatory, triangle
from .desk import Working

PROBLEMS: dict[str, Callable[..., Working]] = {
    "lunar-distance": lunar.lunar_distance,
    "double-altitude": double_altitude.double_altitude,
    "brinkley": double_altitude.brinkley,
    "hour-angle": triangle.hour_angle,
    "altitude": triangle.altitude,
    "azimuth": triangle.azimuth,
    "refraction": observatory.refraction,
    "meridian": observatory.meridian,
}


def solve(problem: str, given: Mapping[str, object]) -> Working:
    if problem not in PROBLEMS:
        raise unknown("problem", problem, PROBLEMS)
    given = {name: value for name, value in given.items() if value is not None}
    wanted = inspect.signature(PROBLEMS[problem]).parameters
    for name in given.keys() - wanted.keys():
        raise unknown("option", name, wanted, problem)
    for name in (name for name, item in wanted.items() if item.default is item.empty and name not in given):
        raise TablegenError(f"{problem}: {name} must be given")
    return PROBLEMS[problem](**given)
