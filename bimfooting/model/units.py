"""The internal units (N, mm, MPa) and the size of every unit that users see."""

import math
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

M = 1e3
M2 = 1e6
M3 = 1e9
KN = 1e3
KNM = 1e6
KPA = 1e-3
KN_PER_M3 = 1e-6
INCH = 25.4
PSI = 0.006894757

UnitSystem = Literal["si", "us"]

Unit = Literal["mm", "m", "mm2", "m2", "mm3", "m3", "kg", "kN", "kNm", "kNm/m", "kN/m", "kN/m3", "kPa", "MPa", "%", "-"]

_SIZE: dict[Unit, float] = {
    "mm": 1.0,
    "m": M,
    "m3": M3,
    "kg": 1.0,
    "mm2": 1.0,
    "mm3": 1.0,
    "m2": M2,
    "kN": KN,
    "kNm": KNM,
    "kNm/m": KNM / M,
    "kN/m": KN / M,
    "kN/m3": KN_PER_M3,
    "kPa": KPA,
    "MPa": 1.0,
    "%": 0.01,
    "-": 1.0,
}


class Quantity(NamedTuple):
    """A value in internal units, with the unit that it is shown in."""

    value: float
    unit: Unit

    @property
    def shown(self) -> float:
        """The value in the unit that it is shown in."""
        return self.value / _SIZE[self.unit]


# Rounding ignores float noise, so that turning or moving a site cannot add a step.
_NOISE = 1e-6


def round_up(value: float, step: float) -> float:
    """The least multiple of a step that is no less than a value."""
    return float(math.ceil(value / step - _NOISE) * step)


def round_down(value: float, step: float) -> float:
    """The greatest multiple of a step that is no more than a value."""
    return float(math.floor(value / step + _NOISE) * step)


def round_nearest(value: float, step: float) -> float:
    """The nearest multiple of a step. Halves go towards zero, so that mirror images round alike."""
    return math.copysign(round_up(abs(value) - step / 2, step), value) + 0.0
