"""Load cases and their combinations."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

CaseKind = Literal["dead", "live", "snow", "wind", "seismic", "service", "ultimate"]
LimitState = Literal["service", "ultimate", "equilibrium", "sliding", "ground"]

IMPOSED: tuple[CaseKind, ...] = ("live", "snow")  # may be absent from any column
LATERAL: tuple[CaseKind, ...] = ("wind", "seismic")  # act one at a time, in either direction
COMBINED: tuple[CaseKind, ...] = ("service", "ultimate")  # were combined before they were given


class Load(NamedTuple):
    """Unfactored actions on the foundation at a column's base, in the model's axes.

    `n` is positive downwards; `mx` and `my` are right-handed with Z up.
    """

    n: float = 0.0
    hx: float = 0.0
    hy: float = 0.0
    mx: float = 0.0
    my: float = 0.0


class SoilFactors(NamedTuple):
    """What the ground's strength and resistance are divided by."""

    drained: float = 1.0  # tan φ' and c'
    undrained: float = 1.0
    bearing: float = 1.0
    sliding: float = 1.0


@dataclass(frozen=True, eq=False)
class Combination:
    """Factors by case. The stability states use the `relieving` ones wherever an effect helps."""

    name: str
    limit_state: LimitState
    factors: Mapping[str, float]
    self_weight: float
    relieving: Mapping[str, float] = field(default_factory=dict)
    self_weight_relieving: float = 0.0
    soil: SoilFactors = SoilFactors()
