"""A group's loads as separate actions, and the factors that combine them.

An action is the vertical part, or the rest, of one case on one column. The last action is the weight of the
group's straps, steps and pedestals. Everything up to the contact pressure is linear in the actions.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from bimfooting.design.basis import Basis
from bimfooting.design.patterns import Source, along_a_row, over_a_plan
from bimfooting.model.column import Column
from bimfooting.model.frozen import cached_property
from bimfooting.model.geometry import Point
from bimfooting.model.loads import IMPOSED, Combination, LimitState, Load
from bimfooting.model.remembering import remembered
from bimfooting.model.units import Array


@dataclass(frozen=True)
class States:
    """Combinations, each with every pattern of imposed load."""

    factors: Array  # [state, action]
    origins: tuple[tuple[Combination, str], ...]  # with the pattern's name

    @cached_property
    def self_weight(self) -> Array:
        return self.factors[:, -1]

    def repeating(self, states: list[int], pattern: str = "") -> "States":
        """With some of the states again at the end, under another pattern's name if one is given."""
        again = ((self.origins[state][0], pattern or self.origins[state][1]) for state in states)
        return States(np.vstack([self.factors, self.factors[states]]), (*self.origins, *again))

    def only(self, states: list[int]) -> "States":
        return States(self.factors[states], tuple(self.origins[state] for state in states))

    def combine(self, effects: Array) -> Array:
        """[action, ...] to [state, ...]."""
        if effects.ndim <= 2:
            return self.factors @ effects
        return (self.factors @ effects.reshape(len(effects), -1)).reshape(-1, *effects.shape[1:])

    def name(self, state: int | np.integer) -> str:
        combination, pattern = self.origins[state]
        return f"{combination.name}, {pattern}" if pattern else combination.name


class Loading:
    def __init__(self, columns: Sequence[Column], basis: Basis) -> None:
        self.basis = basis
        parts = [
            (Source(column, case), part)
            for column in columns
            for case, load in column.loads.items()
            for part in ((load.n, 0.0, 0.0, 0.0, 0.0), (0.0, *load[1:]))
            if any(part)
        ]
        self.sources = [source for source, _ in parts]
        self._cases = tuple(source.case for source in self.sources)
        self._loads = np.array([*(part for _, part in parts), Load()], dtype=float)
        self._states: dict[tuple[LimitState, tuple[Source, ...], float | None], States] = {}
        self._on_seats: dict[object, Array] = {}
        self._actions: dict[Source, list[int]] = {}
        self._spans = dict.fromkeys(columns, slice(0, 0))
        for action, source in enumerate(self.sources):
            self._actions.setdefault(source, []).append(action)
            span = self._spans[source.column]
            self._spans[source.column] = slice(span.start if span.stop else action, action + 1)
        self._imposed = [action for action, case in enumerate(self._cases) if basis.cases[case] in IMPOSED]
        gravity = (source.case in basis.gravity_cases for source in self.sources)
        self.gravity = np.array([*gravity, True], dtype=float)  # factors for the whole unfactored weight

    def __reduce__(self) -> tuple[object, ...]:
        return Loading, (list(self._spans), self.basis)

    def carried(self, columns: Sequence[Column], point: Point, level: float) -> Array:
        """[action, (N, N·x, N·y, Hx, Hy)] of some columns, about a point at a level, in the world's axes."""
        total = np.zeros(self._loads.shape)
        for column in columns:
            height, dx, dy = column.z - level, column.point[0] - point[0], column.point[1] - point[1]
            own = self._spans[column]
            total[own] = self._loads[own] @ _moved(dx, dy, height)
        return total

    def on_seats(self, seats: tuple[tuple[tuple[Column, ...], Point], ...], level: float) -> Array:
        """[action, seat, ...]: `carried` for the columns of each seat, about its point."""
        if seats not in self._on_seats:
            self._on_seats[seats] = np.array([self.carried(*seat, 0.0) for seat in seats]).swapaxes(0, 1).copy()
        loads: Array = self._on_seats[seats] @ _lowered(level)
        return loads

    def states(self, limit_state: LimitState, effects: Array, angle: float | None = None) -> States:
        """Patterns cover the imposed loads that have any of these effects [action, ...].

        With an `angle` they are laid out over a plan with those axes; otherwise along a row.
        """
        key = limit_state, self._felt(effects), angle
        if key not in self._states:
            self._states[key] = self._expand(*key)
        return self._states[key]

    def each_imposed(self, effects: Array) -> States:
        """A state for each imposed load that has any of these effects."""
        sources = self._felt(effects)
        rows = np.zeros((len(sources), len(self._loads)))
        for row, source in zip(rows, sources, strict=True):
            row[self._actions[source]] = 1.0
        return States(rows, ())

    def _felt(self, effects: Array) -> tuple[Source, ...]:
        flat = effects.reshape(len(effects), -1)
        sizes = np.vecdot(flat, flat).tolist()
        return tuple(dict.fromkeys([self.sources[action] for action in self._imposed if sizes[action] > 1e-12]))

    def both_ways(self, limit_state: LimitState) -> Array:
        """[adverse or relieving, combination, action], with the last action twice: again for a base's own weight."""
        return _factors(self.basis, limit_state, self._cases)

    def _expand(self, limit_state: LimitState, movable: tuple[Source, ...], angle: float | None) -> States:
        combinations = self.basis.combinations_for(limit_state)
        acting = [tuple([s for s in movable if combination.factors.get(s.case)]) for combination in combinations]
        patterns = {
            sources: along_a_row(sources) if angle is None else over_a_plan(sources, angle) for sources in set(acting)
        }
        absent = {
            sources: tuple([tuple([action for s in each.absent for action in self._actions[s]]) for each in found])
            for sources, found in patterns.items()
        }
        factors = _patterned(self.basis, limit_state, self._cases, tuple([absent[sources] for sources in acting]))
        pairs = zip(combinations, acting, strict=True)
        return States(factors, tuple([(c, each.name) for c, sources in pairs for each in patterns[sources]]))


@remembered(128)
def _patterned(
    basis: Basis, limit_state: LimitState, cases: tuple[str, ...], absent: tuple[tuple[tuple[int, ...], ...], ...]
) -> Array:
    """[state, action], from the actions that each pattern of each combination leaves off."""
    rows = [row for row, patterns in enumerate(absent) for _ in patterns]
    factors = _factors(basis, limit_state, cases)[0, rows, :-1]
    for state, actions in enumerate(chain.from_iterable(absent)):
        factors[state, list(actions)] = 0.0
    factors.flags.writeable = False
    return factors


@remembered(256)
def _moved(dx: float, dy: float, height: float) -> Array:
    """Rows are n, hx, hy, mx, my. A positive mx presses the -y side."""
    rows = [1, dx, dy, 0, 0], [0, height, 0, 1, 0], [0, 0, height, 0, 1], [0, 0, -1, 0, 0], [0, 1, 0, 0, 0]
    return np.array(rows, dtype=float)


@remembered(256)
def _lowered(level: float) -> Array:
    """From level zero: horizontal forces gain a moment."""
    moved = np.eye(5)
    moved[3, 1] = moved[4, 2] = -level
    return moved


@remembered(256)
def _factors(basis: Basis, limit_state: LimitState, cases: tuple[str, ...]) -> Array:
    combinations = basis.combinations_for(limit_state)
    ways = (
        [(c.factors, c.self_weight) for c in combinations],
        [(c.relieving, c.self_weight_relieving) for c in combinations],
    )
    return np.array(
        [[[*(by_case.get(c, 0.0) for c in cases), own, own] for by_case, own in way] for way in ways], dtype=float
    )
