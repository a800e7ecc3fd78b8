"""A finished layout in which one group's design may be swapped for another that is as sound."""

import shapely
from shapely import STRtree

from bimfooting.design.basis import Basis
from bimfooting.design.choose.beam_sections import UPSTAND
from bimfooting.design.choose.cage import with_cages
from bimfooting.design.scheme import STRAP_CLEARANCE, Scheme
from bimfooting.design.strap_line import strap_line
from bimfooting.design.verify import verify
from bimfooting.design.verify.loaded_slab import load_slab
from bimfooting.design.verify.seat import column_strength_needed
from bimfooting.design.verify.slab_forces import slab_forces
from bimfooting.design.verify.strap_forces import link_zones
from bimfooting.layout.clashes import find_clashes, pieces_of
from bimfooting.layout.mending import Arrangement
from bimfooting.layout.party import Party
from bimfooting.model.check import all_pass
from bimfooting.model.fixed import FixedBase


class Revisable:
    def __init__(self, basis: Basis, arrangement: Arrangement) -> None:
        self.basis, self.designs = basis, dict(arrangement.designs)
        self._faulted = {piece.party for piece, check in arrangement.findings if not check.passes}
        self._first = pieces_of(self.designs)
        self._tree, self._grown = STRtree([piece.shape for piece in self._first]), 0.0
        self._reaches: dict[Party, float] = {}
        self._heirs: dict[Party, Party] = {}

    def is_free(self, party: Party) -> bool:
        """Whether it is sound, and the engineer has decided nothing of it."""
        is_plain = not any(cluster.fixed or cluster.is_mat for cluster in party.clusters)
        return is_plain and party not in self._faulted and verify(self.designs[party]).passes

    def sound(self, party: Party, trial: Scheme) -> Scheme | None:
        """The trial, with other starters if it needs them; None if it fails, or meets anything."""
        if not _is_buildable(trial, self.designs[party]) or not self.is_clear(party, trial, party):
            return None
        verdict, own = verify(trial), self.designs[party]
        if _is_as_sound(trial, own):
            return trial
        if not all(map(all_pass, (*verdict.bases, *verdict.straps))):
            return None
        for index, base in enumerate(trial.bases):
            trial = trial.with_base(index, with_cages(trial, base, FixedBase()))
        return trial if _is_as_sound(trial, own) else None

    def is_clear(self, party: Party, trial: Scheme, in_place_of: Party) -> bool:
        pieces, gap = pieces_of({party: trial}), self.basis.options.min_gap
        found = self._tree.query([piece.shape for piece in pieces], "dwithin", gap + self._grown + 1.0)[1].tolist()
        near = {self._heirs.get(each := self._first[index].party, each) for index in found} - {in_place_of}
        pieces = pieces_of({party: trial} | {other: self.designs[other] for other in near}) if near else pieces
        return len(pieces) == 1 or not any(party in (c.first.party, c.second.party) for c in find_clashes(pieces, gap))

    def swap(self, party: Party, scheme: Scheme, in_place_of: Party) -> None:
        """Neighbours are found from where things first stood, so it notes how far anything has moved out."""
        shapes = [piece.shape for piece in pieces_of({in_place_of: self.designs[in_place_of]})]
        corners = [corner for piece in pieces_of({party: scheme}) for corner in piece.shape.exterior.coords]
        reach = float(shapely.distance(shapely.points(corners)[:, None], shapes).min(axis=1).max())
        self._reaches[party] = self._reaches.get(in_place_of, 0.0) + reach
        self._grown = max(self._grown, self._reaches[party])
        if party is not in_place_of:
            self._heirs[in_place_of] = party
            del self.designs[in_place_of]
        self.designs[party] = scheme


def _is_as_sound(trial: Scheme, own: Scheme) -> bool:
    """It passes, and no column of unknown strength must be stronger than the footing, or than it had to be."""
    if not verify(trial).passes:
        return False
    after, before = (
        column_strength_needed(check for base in verify(each).seats for seat in base for check in seat)
        for each in (trial, own)
    )
    return all(need <= max(trial.basis.materials.concrete, before.get(at, 0.0)) + 1e-6 for at, need in after.items())


def _is_buildable(trial: Scheme, own: Scheme) -> bool:
    """What choosing sees to, and no check asks: the founding level, straps that suit their bases, and bends."""
    if trial.bottom < own.bottom - 1.0 and trial.basis.soil.depth is not None:
        return False
    for index, (base, before) in enumerate(zip(trial.bases, own.bases, strict=True)):
        loses_bends = all(e.leg for e in before.mesh.layers) and not all(e.leg for e in base.mesh.layers)
        if loses_bends and slab_forces(load_slab(trial, index), base.mesh).twists:
            return False
    for strap in trial.straps:
        thickest = max(trial.bases[end.base].thickness for end in strap.ends)
        zones = link_zones(trial, strap, strap_line(trial, strap))
        if (
            strap.depth + STRAP_CLEARANCE < thickest + UPSTAND - 1e-6
            or not strap.bars
            or len(zones) != len(strap.bars.link_spacings)
        ):
            return False
    return all(bool(trial.pedestal_height(b, s)) <= bool(s.cage or s.is_stub) for b in trial.bases for s in b.seats)
