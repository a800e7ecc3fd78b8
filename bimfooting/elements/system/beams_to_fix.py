"""The straps and central beams of a footing system, as their bars are placed and then checked where they lie."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from bimfooting.analysis.footing_actions import actions_of
from bimfooting.analysis.rigid_footing import load_slab
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.beam import BeamForces, BeamShape, beam_checks
from bimfooting.checks.moved_bars import (
    corner_checks,
    joint_without_links,
    passes_its_columns,
    side_bar_checks,
    straight_end_checks,
    widest_link_space,
)
from bimfooting.detailing.assembly import MemberBars
from bimfooting.detailing.beam_fixing import BeamFixing
from bimfooting.elements.spread.central_beam import central_forces, central_shape
from bimfooting.elements.strap.forces import strap_forces, strap_shape
from bimfooting.elements.system.as_fixed import MovedBeam
from bimfooting.model.check import Check, Location, all_pass
from bimfooting.model.frozen import replace
from bimfooting.model.reinforcement import BeamBars, MovedRows
from bimfooting.model.result import Member


class LoadedBeam(NamedTuple):
    """A strap or a central beam of one design, with its forces and its checks as it is set out."""

    design: SystemDesign
    shape: BeamShape
    bars: BeamBars
    forces: BeamForces
    checks: tuple[Check, ...]

    def checks_with(self, shape: BeamShape, bars: BeamBars) -> tuple[Check, ...]:
        """Its checks with main bars that have been moved. Those of it as a beam come first, and are made again."""
        again = beam_checks(self.design.basis, self._own(shape), self.forces, bars)
        return *again, *self.checks[len(again) :]

    def _own(self, shape: BeamShape) -> BeamShape:
        """Like beams have the same bars, but their columns and footings may differ."""
        return self.shape._replace(
            start=shape.start,
            end=shape.end,
            has_links_in_joints=shape.has_links_in_joints,
            straight_ends=shape.straight_ends,
        )

    def checks_as_fixed(self, moved: MovedBeam) -> tuple[Check, ...]:
        """Its checks with all its bars where they lie."""
        basis = self.design.basis
        shape = self.shape._replace(
            start=self.shape.start + moved.drawn_in[0],
            end=self.shape.end - moved.drawn_in[1],
            has_links_in_joints=moved.has_links_in_joints,
            straight_ends=frozenset(moved.straight_ends),
        )
        bars = replace(self.bars, top=moved.top or self.bars.top, bottom=moved.bottom or self.bars.bottom)
        checks = self.checks if (shape, bars) == (self.shape, self.bars) else self.checks_with(shape, bars)
        return (
            *checks,
            *straight_end_checks(basis, shape, self.forces, bars),
            *corner_checks(basis, self.shape, self.forces, bars),
            *side_bar_checks(basis, self.shape, moved.widest_side_spacing, moved.side_bars_inwards),
            *self._link_checks(moved, bars),
        )

    def _link_checks(self, moved: MovedBeam, bars: BeamBars) -> Iterator[Check]:
        if moved.widest_uneven_space:
            limit = widest_link_space(self.design.basis, self.shape, self.forces, bars)
            where = Location("links as fixed, widest space")
            yield Check.at_most("spacing", where, round(moved.widest_uneven_space, 3), limit, "mm")
        if not moved.has_links_in_joints:
            yield joint_without_links()

    def fails_no_more(self, shape: BeamShape, bars: BeamBars) -> bool:
        """Whether, with main bars that have been moved, it passes every check that it did as it was set out."""
        is_drawn_in = (shape.start, shape.end) != (self.shape.start, self.shape.end)
        if is_drawn_in and not passes_its_columns(self.design.basis, shape, self.forces):
            return False
        if not all_pass(straight_end_checks(self.design.basis, self._own(shape), self.forces, bars)):
            return False
        pairs = zip(self.checks, self.checks_with(shape, bars), strict=True)
        return all(after.passes or not before.passes for before, after in pairs)


def loaded_beams(design: SystemDesign, members: Sequence[Member]) -> dict[int, LoadedBeam]:
    """A design's beams, by the indices of their members. Those of straps follow the footings'."""
    beams = {}
    for index, strap in enumerate(design.straps):
        at, actions = len(design.footings) + index, actions_of(design)
        if strap.bars:
            shape, forces = strap_shape(design, strap, actions.lines[index]), strap_forces(design, index, actions)
            beams[at] = LoadedBeam(design, shape, strap.bars, forces, members[at].checks)
    for index, footing in enumerate(design.footings):
        if footing.beam and footing.beam.bars:
            at = next(at for at, each in enumerate(members) if each.role == "beam" and each.supports == footing.columns)
            shape, forces = central_shape(design.basis, footing, footing.beam), central_forces(load_slab(design, index))
            beams[at] = LoadedBeam(design, shape, footing.beam.bars, forces, members[at].checks)
    return beams


def beam_fixing(member: MemberBars, alike: Sequence[LoadedBeam]) -> BeamFixing:
    """The fixing of a beam that is the same in several designs. No bar is moved so as to fail a check in any."""
    first = alike[0]
    passes, widest = partial(_fails_no_more, alike), partial(_widest_link_space, alike)
    return BeamFixing(first.design.basis, member, first.shape, first.shape, first.bars, passes, widest)


def moved_beam(beam: BeamFixing) -> MovedBeam:
    """What has been done to a beam's bars, once they are all in place."""
    top, bottom = (rows if isinstance(rows, MovedRows) else None for rows in (beam.bars.top, beam.bars.bottom))
    return MovedBeam(
        drawn_in=(beam.as_checked.start - beam.shape.start, beam.shape.end - beam.as_checked.end),
        has_links_in_joints=beam.as_checked.has_links_in_joints,
        straight_ends=tuple(sorted(beam.as_checked.straight_ends)),
        top=top,
        bottom=bottom,
        widest_uneven_space=beam.widest_uneven_space,
        widest_side_spacing=beam.widest_side_spacing,
        side_bars_inwards=beam.side_bars_inwards,
    )


def _widest_link_space(alike: Sequence[LoadedBeam], bars: BeamBars) -> float:
    return min(widest_link_space(beam.design.basis, beam.shape, beam.forces, bars).value for beam in alike)


def _fails_no_more(alike: Sequence[LoadedBeam], shape: BeamShape, bars: BeamBars) -> bool:
    return all(beam.fails_no_more(shape, bars) for beam in alike)
