"""Settlement across the site: what neighbouring groups add, and the differences between them."""

import math
from collections.abc import Iterator, Mapping

import shapely
from shapely import STRtree

from bimfooting.design.basis import Basis
from bimfooting.design.effects import effects_of
from bimfooting.design.scheme import Scheme
from bimfooting.design.verify.settlement import GRAVITY, NEIGHBOURLY, allowed_difference, settlement_of, surcharges
from bimfooting.layout.clashes import Finding, Piece, neighbours, pieces_of
from bimfooting.layout.cluster import Cluster
from bimfooting.layout.party import Party
from bimfooting.model.check import Check, Rule, worst
from bimfooting.model.frozen import replace
from bimfooting.soil.stresses import Surcharge

Designs = Mapping[Party, Scheme]

_ROUNDS = 6
_INFLUENCE = 3.0  # times the depth of the layers: a load farther off adds next to nothing
_AIM = 0.9  # of the difference allowed: resizing one base moves its neighbours too


class Settling:
    def __init__(self, basis: Basis) -> None:
        self.soil, self.rounds = basis.soil, 0
        self.surroundings: dict[tuple[Cluster, ...], tuple[Surcharge, ...]] = {}
        self.given_up: set[Cluster] = set()

    def surround(self, party: Party) -> Party:
        return replace(party, brief=replace(party.brief, surroundings=self.surroundings.get(party.clusters, ())))

    def give_up(self, cluster: Cluster) -> None:
        """No base that fits settles as little as its neighbours."""
        cluster.settlement_limit = math.inf
        self.given_up.add(cluster)

    def among_neighbours(self, designs: Designs) -> dict[Party, Scheme]:
        """Each scheme with the loads of the other groups as they now are."""
        if not (self.soil.settles and designs):
            return dict(designs)
        loads = [(party, load) for party, scheme in designs.items() for load in surcharges(scheme, effects_of(scheme))]
        tree = STRtree([shapely.Point(load.frame.origin).buffer(max(load.size), quad_segs=2) for _, load in loads])
        reach = _INFLUENCE * sum(layer.thickness for layer in self.soil.layers)
        found = {}
        for party, scheme in designs.items():
            near = tree.query(shapely.MultiPoint([base.frame.origin for base in scheme.bases]), "dwithin", reach)
            found[party] = replace(
                scheme, surroundings=tuple(loads[i][1] for i in sorted(near) if loads[i][0] is not party)
            )
        return found

    def tighten(self, designs: Designs) -> bool:
        """Whether a base that settles too much, or too much more than a neighbour, is to be sized again."""
        self.rounds += 1
        if not self.soil.settles or self.rounds > _ROUNDS:
            return False
        settled, again = _settlements(self.among_neighbours(designs)), []
        again += [piece for piece, amount in settled.items() if amount > self.soil.max_settlement]
        for more, less, allowed in self._pairs(settled):
            if settled[more] - settled[less] > allowed.value and more.cluster not in self.given_up:
                more.cluster.settlement_limit = min(more.cluster.settlement_limit, settled[less] + _AIM * allowed.value)
                again.append(more)
        for piece in again:  # a little heavier each round, so that neighbours stop chasing each other
            loads = piece.scheme.surroundings
            self.surroundings[piece.party.clusters] = tuple(
                replace(s, pressure=s.pressure * (1 + 0.02 * self.rounds)) for s in loads
            )
        return bool(again)

    def differences(self, designs: Designs) -> list[Finding]:
        """The worst for each base."""
        settled = _settlements(designs) if self.soil.settles else {}
        checks: dict[Piece, list[Check]] = {}
        for more, less, allowed in self._pairs(settled):
            for own, other in ((more, less), (less, more)):
                where, difference = f"against the base under {other.cluster.name}", settled[more] - settled[less]
                check = Check.at_most("differential_settlement", where, difference, allowed, "mm", GRAVITY)
                checks.setdefault(own, []).append(check)
        return [Finding(piece, worst(found)) for piece, found in checks.items()]

    def _pairs(self, settled: Mapping[Piece, float]) -> Iterator[tuple[Piece, Piece, Rule]]:
        """The one that settles more, the other, and the difference allowed between their nearest columns."""
        for pair in neighbours(list(settled), NEIGHBOURLY):
            less, more = sorted(pair, key=settled.__getitem__)
            distance = min(math.dist(a.point, b.point) for a in less.base.columns for b in more.base.columns)
            yield more, less, allowed_difference(self.soil, distance)


def _settlements(designs: Designs) -> dict[Piece, float]:
    effects = {scheme: effects_of(scheme) for scheme in designs.values()}
    bases = (piece for piece in pieces_of(designs) if not piece.is_strap)
    return {piece: settlement_of(piece.scheme, piece.index, effects[piece.scheme])[0].total for piece in bases}
