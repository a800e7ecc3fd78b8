"""Fewer types, for a limited extra cost.

Footings first take the types that were issued and the office's own, wherever those pass. The types that are left are
merged while a type is worth more than merging it costs. Only the leader of each family is tried, and the rest follow.
"""

import math
from collections import Counter
from collections.abc import Mapping

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.system.like_pads import is_lone_pad, lone_pad
from bimfooting.elements.system.members import members_of
from bimfooting.layout.designs import Following, Known, followed
from bimfooting.layout.editor import LayoutEditor
from bimfooting.layout.footing_system import Designs, FootingSystem
from bimfooting.layout.merging import TypeMerger
from bimfooting.layout.parts import cages_of, slabs_of, straps_of
from bimfooting.layout.rare_cages import replace_rare_cages
from bimfooting.layout.standard_types import take_issued_types, take_office_types
from bimfooting.model.frozen import replace
from bimfooting.model.progress import Progress
from bimfooting.model.revision import PreviousRevision
from bimfooting.sizing.costs import design_cost

# All of these are our own.
_SPENT = 0.95  # of the allowance, since costs here are reckoned without detailing
_FOR_CAGES = 0.05  # of it, that is held back for pedestals
_TYPES_IN_ALLOWANCE = 4  # one type fewer is worth this part of the allowance
_MOST_PRICED = 60  # pads; the least cost of more than these is estimated
_LARGEST_SYSTEM = 30  # footings: every change has the whole system checked again


def rationalise(layout: LayoutEditor, known: Known, earlier: PreviousRevision | None, progress: Progress) -> None:
    """Gives like members one type, in the systems that are not kept as they were issued."""
    leaders = _leaders(layout, known)
    weights = Counter(leaders.values())
    before = dict(layout.designs)
    systems = [each for each in weights if len(each.groups) <= _LARGEST_SYSTEM and layout.may_share(each)]
    shared = set(systems)
    slabs = [part for system in systems for part in slabs_of(system, layout.designs[system])]
    straps = [part for system in systems for part in straps_of(system, layout.designs[system])]

    progress("Choosing types", 0, 3)
    if earlier:
        slabs, straps = take_issued_types(layout, slabs, straps, earlier)
    marked, slabs = take_office_types(layout, slabs)
    TypeMerger(layout, marked, weights).run(math.inf, math.inf)

    least_cost = sum(_least_cost(system, design, known) for system, design in before.items() if not system.is_kept)
    allowance = _SPENT * layout.basis.options.rationalise * least_cost
    if allowance:
        progress("Choosing types", 1, 3)
        worth, unspent = allowance / _TYPES_IN_ALLOWANCE, allowance - price_of_types(layout.designs, known)
        # Slabs come first, since a wider edge pad may need a stronger strap.
        for_straps = (
            _SPENT
            * layout.basis.options.rationalise
            * sum(weights[part.system] * part.cost_in(before[part.system]) for part in straps)
        )
        for_cages = _FOR_CAGES * allowance
        unspent -= TypeMerger(layout, slabs, weights, straps).run(worth, unspent - for_straps - for_cages)
        unspent -= TypeMerger(layout, straps, weights).run(worth, unspent - for_cages)
        cages = [part for system in systems for part in cages_of(system, layout.designs[system])]
        TypeMerger(layout, cages, weights).run(worth, unspent)

    progress("Choosing types", 2, 3)
    changed = {system: leader for system, leader in leaders.items() if layout.designs[leader] is not before[leader]}
    _follow_leaders(layout, changed)
    if allowance > price_of_types(layout.designs, known):
        replace_rare_cages(layout, [each for each in leaders if leaders[each] in shared and layout.may_share(each)])


def price_of_types(designs: Designs, known: Known) -> float:
    """What some systems cost over their own cheapest designs. Those that are kept as they were issued add nothing."""
    return max(0.0, sum(design_cost(design) - _least_cost(system, design, known) for system, design in designs.items()))


def reported_price(basis: DesignBasis, designs: Designs, known: Known) -> float:
    """As `price_of_types`; but where plain pads are few, each is measured beside its own cheapest, bar by bar."""
    pads = [system for system in designs if not system.is_kept and is_lone_pad(basis, system.request)]
    if not basis.options.rationalise or len(pads) > _MOST_PRICED:
        return price_of_types(designs, known)
    at_least_cost = replace(basis, options=replace(basis.options, rationalise=0.0))
    others, extra = dict(designs), 0.0
    for system in pads:
        if cheapest := lone_pad(at_least_cost, system.request):
            extra += _measured_cost(others.pop(system)) - _measured_cost(cheapest)
    return max(0.0, extra + price_of_types(others, known))


def _measured_cost(design: SystemDesign) -> float:
    return sum(design.basis.rates.cost(member.quantities) for member in members_of(design))


def _least_cost(system: FootingSystem, design: SystemDesign, known: Known) -> float:
    sized = None if system.is_kept else known.get(system.request)
    if sized and isinstance(sized.final, SystemDesign):
        return sized.least_cost or design_cost(sized.final)
    return design_cost(design)


def _leaders(layout: LayoutEditor, known: Known) -> dict[FootingSystem, FootingSystem]:
    """The leader of each system, which is itself unless it has the design of another that is in the layout."""
    by_request = {system.request: system for system in layout.designs}
    leaders = {}
    for system in layout.designs:
        sized = known.get(system.request)
        leader = by_request.get(sized.leader) if sized and sized.leader else None
        is_unchanged = leader and not known[leader.request].stands_alone
        leaders[system] = leader if leader and is_unchanged else system
    return leaders


def _follow_leaders(layout: LayoutEditor, leaders: Mapping[FootingSystem, FootingSystem]) -> None:
    """Gives each system the design that its leader now has. One that cannot take that keeps the one that it had."""
    followers = [system for system, leader in leaders.items() if system is not leader and layout.may_share(system)]
    tasks = [
        Following(layout.designs[leaders[each]], leaders[each].request, layout.designs[each], each.request)
        for each in followers
    ]
    for system, design in zip(followers, followed(tasks), strict=True):
        if design and layout.is_clear(system, design, in_place_of=system):
            layout.swap(system, design, in_place_of=system)
