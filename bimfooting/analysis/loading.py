"""A group's loads as separate actions, and the factors that combine them.

An action is the vertical part, or the rest, of one case on one column, or one unsigned part of it. The last action is
the weight of the group's straps, steps and pedestals. Everything up to the contact pressure is linear in the actions.
"""

from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from bimfooting.analysis.combinations import PatternedCombinations
from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.influence import in_every_direction
from bimfooting.analysis.patterns import EVERY_IN_A_ROW, EVERY_ON_A_PLAN, LoadSource, along_a_row, over_a_plan
from bimfooting.analysis.signs import SignedPattern, UnsignedPart, every_sign, like_signs, worst_signs
from bimfooting.mechanics.plate_grid import Indices
from bimfooting.model.frozen import cached_property
from bimfooting.model.geometry import Point
from bimfooting.model.loads import LATERAL, PRECOMBINED, VARIABLE, LimitState, Load, case_of, is_unsigned
from bimfooting.model.support import Support
from bimfooting.model.units import Array
from bimfooting.run import run_cache


class Loading:
    """The actions on a group of columns, with the combinations and patterns that apply to them."""

    def __init__(self, columns: Sequence[Support], basis: DesignBasis) -> None:
        self.basis = basis
        parts = [
            (column, name, part)
            for column in columns
            for name, load in column.loads_on_footing.items()
            for part in (Load(n=load.n), load._replace(n=0.0))
            if any(part)
        ]
        self.sources = [LoadSource(column, case_of(name)) for column, name, _ in parts]
        self.unsigned = [
            UnsignedPart(action, column, case_of(name), name[-1].lower())
            for action, (column, name, _) in enumerate(parts)
            if is_unsigned(name)
        ]
        self._cases = tuple(source.case for source in self.sources)
        self._loads = np.array([*(part for _, _, part in parts), Load()], dtype=float)
        self._states: dict[Hashable, PatternedCombinations] = {}
        self._on_pedestals: dict[object, Array] = {}
        self._actions: dict[LoadSource, list[int]] = {}
        by_column: dict[Support, list[int]] = {column: [] for column in columns}
        for action, source in enumerate(self.sources):
            self._actions.setdefault(source, []).append(action)
            by_column[source.column].append(action)
        self._spans = {column: slice(own[0], own[-1] + 1) if own else slice(0) for column, own in by_column.items()}
        self._variable_actions = [action for action, case in enumerate(self._cases) if basis.cases[case] in VARIABLE]
        gravity = (source.case in basis.gravity_cases for source in self.sources)
        self.gravity = np.array([*gravity, True], dtype=float)  # factors for the whole unfactored weight
        for part in self.unsigned:
            self.gravity[part.action] *= np.sign(self._loads[part.action, 0])

    def __reduce__(self) -> tuple[object, ...]:
        return Loading, (list(self._spans), self.basis)

    def load_of(self, action: int) -> Load:
        """The unfactored load of one action at its column's base, in the world's axes: N and N·mm."""
        return Load(*self._loads[action].tolist())

    def resultant(self, columns: Sequence[Support], point: Point, level: float) -> Array:
        """The loads [action, (N, N·x, N·y, Hx, Hy)] of some columns, about a point at a level, in the world's axes."""
        total = np.zeros(self._loads.shape)
        for column in columns:
            dx, dy = column.point[0] - point[0], column.point[1] - point[1]
            own = self._spans[column]
            total[own] = self._loads[own] @ _moved(dx, dy, column.z - level)
        return total

    def on_pedestals(self, pedestals: tuple[tuple[tuple[Support, ...], Point], ...], level: float) -> Array:
        """The `resultant` [action, pedestal, ...] of each pedestal's columns, about its point at a level."""
        if pedestals not in self._on_pedestals:
            at_level_zero = np.array([self.resultant(columns, point, 0.0) for columns, point in pedestals])
            self._on_pedestals[pedestals] = at_level_zero.swapaxes(0, 1).copy()
        loads: Array = self._on_pedestals[pedestals] @ _to_level(level)
        return loads

    def states(
        self, limit_state: LimitState, effects: Array, angle: float | None = None, influences: Array | None = None
    ) -> PatternedCombinations:
        """A limit state's combinations, in patterns of the variable and unsigned loads with any effect [action, ...].

        With an `angle` patterns are laid over a plan with those axes; otherwise along a row. Where they are too many
        to try in every way, they are chosen by `influences` [action, effect], or else by the effects themselves.
        """
        variable, unsigned = self._acting_variables(effects), self._acting_unsigned(effects)
        if unsigned and _are_too_many(len(unsigned) + len(variable), angle):
            influences = in_every_direction(effects) if influences is None else influences
            key: Hashable = limit_state, variable, unsigned, angle, np.sign(influences).astype(np.int8).tobytes()
        else:
            key = limit_state, variable, unsigned, angle
        if key not in self._states:
            self._states[key] = self._expand(limit_state, variable, unsigned, angle, influences)
        return self._states[key]

    def has_too_many_to_try(self, effects: Array, angle: float | None = None) -> bool:
        """Whether `states` leaves out some patterns of the loads that have these effects."""
        return _are_too_many(len(self._acting_variables(effects)) + len(self._acting_unsigned(effects)), angle)

    def each_variable(self, effects: Array) -> tuple[PatternedCombinations, Array]:
        """A state for each variable load, and then each unsigned part, that has any of these effects.

        With what each loses when it would help: a variable load all of itself, and an unsigned part twice that.
        """
        signed = [self._signed_actions(source) for source in self._acting_variables(effects)]
        variable = [actions for actions in signed if actions]
        unsigned = [[part.action] for part in self._acting_unsigned(effects)]
        rows = np.zeros((len(variable) + len(unsigned), len(self._loads)))
        for row, actions in zip(rows, variable + unsigned, strict=True):
            row[actions] = 1.0
        return PatternedCombinations(rows, ()), np.array([1.0] * len(variable) + [2.0] * len(unsigned))

    def _signed_actions(self, source: LoadSource) -> list[int]:
        return [action for action in self._actions[source] if not self._is_unsigned[action]]

    @cached_property
    def _is_unsigned(self) -> NDArray[np.bool_]:
        """For each action, and again for a footing's own weight."""
        return np.isin(np.arange(len(self._loads) + 1), [part.action for part in self.unsigned])

    def _acting_unsigned(self, effects: Array) -> tuple[UnsignedPart, ...]:
        return tuple([part for part in self.unsigned if np.abs(effects[part.action]).max() > 1e-6])

    def _acting_variables(self, effects: Array) -> tuple[LoadSource, ...]:
        flat = effects.reshape(len(effects), -1)
        sizes = np.vecdot(flat, flat).tolist()
        return tuple(
            dict.fromkeys([self.sources[action] for action in self._variable_actions if sizes[action] > 1e-12])
        )

    def both_ways(self, limit_state: LimitState) -> Array:
        """The factors [adverse or relieving, combination, action], with one more action for a footing's own weight."""
        return _factors(self.basis, limit_state, self._cases)

    def against_and_restoring(self, limit_state: LimitState, stabilising: Array) -> tuple[Array, Array]:
        """The factored destabilising effects on a footing, and the restoring ones, each [combination, effect].

        `stabilising` is [action, effect], with a last row for the footing's own weight. Loads that act together are
        netted, and then take their adverse factor where they harm and their relieving one where they help.
        """
        order, firsts = self._acting_together
        is_unsigned = self._is_unsigned[:, None]
        signed = np.add.reduceat(np.where(is_unsigned, 0.0, stabilising)[order], firsts)
        either_way = np.add.reduceat(np.where(is_unsigned, np.abs(stabilising), 0.0)[order], firsts)
        adverse, relieving = self.both_ways(limit_state)[:, :, order[firsts], None]
        against = np.maximum(np.abs(adverse) * either_way - adverse * signed, 0).sum(axis=1)
        return against, np.maximum(relieving * (signed - either_way), 0).sum(axis=1)

    def factors_against_and_restoring(
        self, limit_state: LimitState, row: int, stabilising: Array
    ) -> tuple[Array, Array]:
        """The factors [action] with which `against_and_restoring` sums one effect [action] in one combination."""
        order, firsts = self._acting_together
        adverse, relieving = self.both_ways(limit_state)[:, row, :-1]
        against, restoring = np.zeros((2, len(stabilising)))
        for together in np.split(order, firsts[1:])[:-1]:  # the last is the footing's own weight
            effects, is_unsigned = stabilising[together], self._is_unsigned[together]
            harming = adverse[together] * np.where(is_unsigned, -np.sign(adverse[together] * effects), 1.0)
            helping = relieving[together] * np.where(is_unsigned, -np.sign(effects), 1.0)
            if harming @ effects < 0:
                against[together] = harming
            if helping @ effects > 0:
                restoring[together] = helping
        return against, restoring

    @cached_property
    def is_permanent(self) -> NDArray[np.bool_]:
        """For each action: whether it is dead load, or a pre-combined load, which has dead load in it."""
        return np.array([*(self.basis.cases[case] in ("dead", *PRECOMBINED) for case in self._cases), True])

    @cached_property
    def _acting_together(self) -> tuple[Indices, Indices]:
        """The actions in order of the sets that act together, and where each set starts.

        Wind or an earthquake acts whole, and a variable load whole on each column. The codes factor the part of the
        dead load that overturns apart from the part that restores (IS 456 20.1; EN 1990 Table A1.2(A)).
        """
        sets: dict[Hashable, list[int]] = {}
        for action, source in enumerate(self.sources):
            if self.is_permanent[action]:
                is_vertical = bool(self._loads[action, 0])
                key: Hashable = source, is_vertical
            elif self.basis.cases[source.case] in LATERAL:
                key = source.case
            else:
                key = source
            sets.setdefault(key, []).append(action)
        ordered = [*sets.values(), [len(self.sources)], [len(self.sources) + 1]]
        return np.array(list(chain(*ordered))), np.cumsum([0, *map(len, ordered[:-1])])

    def _expand(
        self,
        limit_state: LimitState,
        variable: tuple[LoadSource, ...],
        unsigned: tuple[UnsignedPart, ...],
        angle: float | None,
        influences: Array | None,
    ) -> PatternedCombinations:
        """Each combination of a limit state in each of its patterns."""
        patterns_for: dict[Hashable, list[SignedPattern]] = {}
        rows, changes, origins = [], [], []
        for row, combination in enumerate(self.basis.combinations_for(limit_state)):
            factors = combination.factors
            sources = tuple([source for source in variable if factors.get(source.case)])
            parts = tuple([part for part in unsigned if factors.get(part.case)])
            is_negative = tuple([factors[part.case] < 0 for part in parts])
            key = sources, parts, is_negative
            if key not in patterns_for:
                patterns_for[key] = self._patterns(sources, parts, is_negative, angle, influences)
            for pattern in patterns_for[key]:
                rows.append(row)
                changes.append(pattern)
                origins.append((combination, pattern.name))
        table = self.both_ways(limit_state)[0, rows, :-1]
        for state, pattern in zip(table, changes, strict=True):
            for source in pattern.absent:
                state[self._actions[source]] = 0.0
            if pattern.reversed_actions:
                state[list(pattern.reversed_actions)] *= -1
        table.flags.writeable = False
        return PatternedCombinations(table, tuple(origins))

    def _patterns(
        self,
        sources: tuple[LoadSource, ...],
        parts: tuple[UnsignedPart, ...],
        is_negative: tuple[bool, ...],
        angle: float | None,
        influences: Array | None,
    ) -> list[SignedPattern]:
        """The patterns for the loads of one combination, whose factors on the unsigned parts may be negative."""
        if not parts or not _are_too_many(len(parts) + len(sources), angle) or influences is None:
            plain = along_a_row(sources) if angle is None else over_a_plan(sources, angle)
            if not parts:
                return [SignedPattern(pattern.absent, (), pattern.name) for pattern in plain]
            return list(every_sign(parts, plain))
        factored = influences.copy()
        factored[[part.action for part, negative in zip(parts, is_negative, strict=True) if negative]] *= -1
        variable = {source: self._signed_actions(source) for source in sources}
        return [*(() if angle is None else like_signs(parts)), *worst_signs(parts, variable, factored)]


def _are_too_many(count: int, angle: float | None) -> bool:
    return count > (EVERY_IN_A_ROW if angle is None else EVERY_ON_A_PLAN)


@lru_cache(maxsize=256)
def _moved(dx: float, dy: float, height: float) -> Array:
    """Takes a load (n, hx, hy, mx, my) to (N, N·x, N·y, Hx, Hy) about a point. A positive mx presses the -y side."""
    rows = [1, dx, dy, 0, 0], [0, height, 0, 1, 0], [0, 0, height, 0, 1], [0, 0, -1, 0, 0], [0, 1, 0, 0, 0]
    return np.array(rows, dtype=float)


@lru_cache(maxsize=256)
def _to_level(level: float) -> Array:
    """Takes loads from level zero to another level, where horizontal forces gain a moment."""
    moved = np.eye(5)
    moved[3, 1] = moved[4, 2] = -level
    return moved


@run_cache(256)
def _factors(basis: DesignBasis, limit_state: LimitState, cases: tuple[str, ...]) -> Array:
    def row(by_case: Mapping[str, float], self_weight: float) -> list[float]:
        return [*(by_case.get(case, 0.0) for case in cases), self_weight, self_weight]

    combinations = basis.combinations_for(limit_state)
    adverse = [row(each.factors, each.self_weight) for each in combinations]
    relieving = [row(each.relieving, each.self_weight_relieving) for each in combinations]
    return np.array([adverse, relieving], dtype=float)
