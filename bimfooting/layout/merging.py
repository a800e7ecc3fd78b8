"""Merges types two at a time, the cheapest merger first, for as long as having one type fewer is worth its cost."""

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from typing import Any, NamedTuple

from bimfooting.analysis.system import SystemDesign
from bimfooting.layout.editor import LayoutEditor
from bimfooting.layout.footing_system import FootingSystem
from bimfooting.layout.parts import Part, StrapPart
from bimfooting.sizing.costs import design_cost

# All of these are our own.
GREATEST_GROWTH = 1.7  # times a member's own cost: past this, two are not alike
_MOST_FAILURES = 8  # of the mergers that are tried for one type
_SLIGHT = 0.002  # of the cost of a type's members: what a merger is guessed to add when its concrete does not grow


@dataclass(eq=False)
class _Type:
    """A type, and the parts that have it."""

    type: Any
    family: Hashable
    parts: list[Part]  # the costliest first, as each was on its own
    cost: float  # of them all, with their followers
    unit_cost: float  # of one
    is_merged: bool = False


class _Merger(NamedTuple):
    """Two types, and what it is guessed to cost to make them one; or, once that has been tried, what it does cost."""

    extra: float
    order: int
    first: _Type
    second: _Type
    type: Any = None


class TypeMerger:
    """Merges the types of some parts of a layout.

    A system's weight is the number that it stands for. The `straps` may be made stronger for another part's sake.
    """

    def __init__(
        self,
        layout: LayoutEditor,
        parts: Sequence[Part],
        weights: Mapping[FootingSystem, int],
        straps: Sequence[StrapPart] = (),
    ) -> None:
        self._free_straps: dict[FootingSystem, list[int]] = {}
        for strap in straps:
            self._free_straps.setdefault(strap.system, []).append(strap.index)
        self._layout, self._weights = layout, weights
        self._own_costs = {part: part.cost_in(layout.designs[part.system]) for part in parts}
        self._types: list[_Type] = []
        self._waiting: list[_Merger] = []
        self._order = count()
        self._failures: Counter[_Type] = Counter()
        alike: dict[Hashable, list[Part]] = {}
        for part in parts:
            design = layout.designs[part.system]
            alike.setdefault((part.family_in(design), part.type_in(design)), []).append(part)
        for own in alike.values():
            self._add_type(own)

    def run(self, worth: float, allowance: float) -> float:
        """Makes each merger that adds no more than a type's `worth`, within an allowance. Returns the cost added."""
        added = 0.0
        while self._waiting:
            merger = heappop(self._waiting)
            most = min(worth, allowance - added)
            if merger.extra > most:
                break
            pair = merger.first, merger.second
            if any(each.is_merged or self._failures[each] >= _MOST_FAILURES for each in pair):
                continue
            added += self._try(merger, most)
        return added

    def _add_type(self, parts: list[Part]) -> None:
        parts = sorted(parts, key=lambda part: -round(self._own_costs[part], 2))
        designs = self._layout.designs
        design = designs[parts[0].system]
        costs = [part.cost_in(designs[part.system]) for part in parts]
        total = sum(cost * self._weights[part.system] for part, cost in zip(parts, costs, strict=True))
        new = _Type(parts[0].type_in(design), parts[0].family_in(design), parts, total, costs[0])
        for other in self._types:
            if other.family == new.family and not other.is_merged:
                extra = _likely_extra(new, other)
                if math.isfinite(extra):
                    heappush(self._waiting, _Merger(round(extra, 2), next(self._order), new, other))
        self._types.append(new)

    def _try(self, merger: _Merger, most: float) -> float:
        """Makes a merger, and returns what it adds. One that proves dearer than the next waits for its turn."""
        first, second = merger.first, merger.second
        for type in [merger.type] if merger.type else self._candidates(first, second):
            designs = self._with_type(first.parts + second.parts, type, most)
            if designs is None:
                continue
            extra = self._extra(designs)
            if merger.type is None and self._waiting and extra > 2 * self._waiting[0].extra:
                heappush(self._waiting, merger._replace(extra=round(extra, 2), type=type))
                return 0.0
            for system, design in designs.items():
                self._layout.swap(system, design, in_place_of=system)
            first.is_merged = second.is_merged = True
            self._add_type(first.parts + second.parts)
            return extra
        self._failures.update((first, second))
        return 0.0

    def _candidates(self, first: _Type, second: _Type) -> Iterator[Any]:
        """The costlier of two types, the other if it is as large, and then a new one that covers both."""
        cheaper, costlier = sorted((first, second), key=lambda each: round(each.unit_cost, 2))
        growth = first.parts[0].growth
        if growth(costlier.type, cheaper.type) < GREATEST_GROWTH:
            yield costlier.type
        if growth(cheaper.type, costlier.type) == 1:
            yield cheaper.type
        covering = costlier.parts[0].covering(
            cheaper.parts[0], costlier.parts[1:] + cheaper.parts[1:], self._layout.designs
        )
        if covering not in (None, costlier.type):
            yield covering

    def _with_type(self, parts: list[Part], type: Any, most: float) -> dict[FootingSystem, SystemDesign] | None:
        """The systems of some parts with them all of one type; None if any fails, or they add over the `most`."""
        trials: dict[FootingSystem, SystemDesign] = {}
        for part in parts:
            design = trials.get(part.system, self._layout.designs[part.system])
            if part.type_in(design) != type:
                trial = part.given(design, type)
                if trial is None or part.cost_in(trial) > self._greatest_cost(part):
                    return None
                trials[part.system] = trial
        if self._extra(trials) > most:
            return None
        designs = self._layout.all_accepted(trials, self._free_straps)
        # A system may have passed only with other cages than those that it was given.
        has_it = designs and all(part.type_in(designs[part.system]) == type for part in parts if part.system in designs)
        return designs if designs is not None and (has_it or not trials) and self._extra(designs) <= most else None

    def _greatest_cost(self, part: Part) -> float:
        return GREATEST_GROWTH * self._own_costs[part]

    def _extra(self, designs: Mapping[FootingSystem, SystemDesign]) -> float:
        before = self._layout.designs
        return sum(self._weights[each] * (design_cost(designs[each]) - design_cost(before[each])) for each in designs)


def _likely_extra(first: _Type, second: _Type) -> float:
    """What it is likely to cost to make two types one; infinite if they are too unlike."""
    growth = first.parts[0].growth
    growths = growth(first.type, second.type), growth(second.type, first.type)
    if max(growths) > GREATEST_GROWTH:
        return math.inf
    return first.cost * (growths[0] - 1) + second.cost * (growths[1] - 1) + _SLIGHT * min(first.cost, second.cost)
