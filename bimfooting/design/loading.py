"""A group's loads as separate actions, and the factors that combine them.

An action is the vertical part, or the rest, of one case on one column. The last action is the weight of the
group's straps, steps and pedestals. Everything up to the contact pressure is linear in the actions.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bimfooting.design.basis import Basis
from bimfooting.design.patterns import Source, along_a_row, over_a_plan
from bimfooting.model.column import Column
from bimfooting.model.geometry import Point
from bimfooting.model.loads import IMPOSED, Combination, LimitState, Load
from bimfooting.model.units import Array


@dataclass(frozen=True)
class States:
    """Combinations, each with every pattern of imposed load."""

    factors: Array  # [state, action]
    origins: tuple[tuple[Combination, str], ...]  # with the pattern's name

    @property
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
            for part in (Load(n=load.n), load._replace(n=0.0))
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

    def carried(self, columns: Sequence[Column], point: Point, level: float) -> Array:
        """[action, (N, N·x, N·y, Hx, Hy)] of some columns, about a point at a level, in the world's axes."""
        total = np.zeros_like(self._loads)
        for column in columns:
            height, dx, dy = column.z - level, column.point[0] - point[0], column.point[1] - point[1]
            # Rows are n, hx, hy, mx, my. A positive mx presses the -y side.
            moved = [[1, dx, dy, 0, 0], [0, height, 0, 1, 0], [0, 0, height, 0, 1], [0, 0, -1, 0, 0], [0, 1, 0, 0, 0]]
            own = self._spans[column]
            total[own] = self._loads[own] @ np.array(moved, dtype=float)
        return total

    def on_seats(self, seats: tuple[tuple[tuple[Column, ...], Point], ...], level: float) -> Array:
        """[action, seat, ...]: `carried` for the columns of each seat, about its point."""
        if seats not in self._on_seats:
            self._on_seats[seats] = np.stack([self.carried(*seat, 0.0) for seat in seats], axis=1)
        loads = self._on_seats[seats].copy()
        loads[..., 1:3] -= level * loads[..., 3:]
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
        sizes = np.abs(effects).reshape(len(effects), -1).max(axis=1).tolist()
        return tuple(dict.fromkeys(self.sources[action] for action in self._imposed if sizes[action] > 1e-6))

    def both_ways(self, limit_state: LimitState) -> Array:
        """[adverse or relieving, combination, action], with the last action twice: again for a base's own weight."""
        return _factors(self.basis, limit_state, self._cases)

    def _expand(self, limit_state: LimitState, movable: tuple[Source, ...], angle: float | None) -> States:
        combinations, rows, masks, origins = self.basis.combinations_for(limit_state), [], [], []
        known: dict[tuple[Source, ...], tuple[Array, list[str]]] = {}
        for row, combination in enumerate(combinations):
            if (acting := tuple(s for s in movable if combination.factors.get(s.case))) not in known:
                patterns = along_a_row(acting) if angle is None else over_a_plan(acting, angle)
                kept = np.ones((len(patterns), len(self._loads)))
                for mask, pattern in zip(kept, patterns, strict=True):
                    mask[[action for source in pattern.absent for action in self._actions[source]]] = 0.0
                known[acting] = kept, [pattern.name for pattern in patterns]
            kept, names = known[acting]
            rows += [row] * len(names)
            masks.append(kept)
            origins += [(combination, name) for name in names]
        return States(self.both_ways(limit_state)[0, rows, :-1] * np.concatenate(masks), tuple(origins))


@lru_cache(maxsize=256)
def _factors(basis: Basis, limit_state: LimitState, cases: tuple[str, ...]) -> Array:
    combinations = basis.combinations_for(limit_state)
    ways = (
        [(c.factors, c.self_weight) for c in combinations],
        [(c.relieving, c.self_weight_relieving) for c in combinations],
    )
    return np.array(
        [[[*(by_case.get(c, 0.0) for c in cases), own, own] for by_case, own in way] for way in ways], dtype=float
    )
