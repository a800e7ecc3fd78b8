"""Where a strap footing and a combined one would both serve, the cheaper."""

from bimfooting.design.brief import Brief
from bimfooting.design.choose.costs import scheme_cost
from bimfooting.design.choose.group import choose_scheme, sketch_scheme
from bimfooting.design.choose.slab import likely_cost
from bimfooting.design.scheme import Scheme
from bimfooting.design.verify import verify
from bimfooting.layout.party import Party
from bimfooting.layout.revisable import Revisable
from bimfooting.layout.stances import are_in_line, new_cluster

_BENEFIT_OF_DOUBT = 1.15
_WITH_STEEL = 1.1  # the least that bars add to the cost of a combined footing's sketch


def choose_kinds(layout: Revisable) -> None:
    for party, strapped in list(layout.designs.items()):
        columns = [column for cluster in party.clusters for column in cluster.columns]
        if len(party.clusters) != 2 or not are_in_line(columns) or not layout.is_free(party):
            continue
        basis, cost, cluster = layout.basis, scheme_cost(strapped), new_cluster(layout.basis, columns)
        while cluster.is_resolved and (cluster.stance.is_tapered or not any(cluster.stance.movable)):
            joined = Party((cluster,), Brief((cluster.brief(basis, strapped=False),), (), strapped.surroundings))
            if isinstance(sketch := sketch_scheme(basis, joined.brief, {}), Scheme):
                is_likely = _WITH_STEEL * scheme_cost(sketch) < cost and layout.is_clear(joined, sketch, party)
                is_likely = is_likely and likely_cost(sketch) < _BENEFIT_OF_DOUBT * cost
                scheme = choose_scheme(basis, joined.brief, sketch) if is_likely else None
                if isinstance(scheme, Scheme) and (saving := 1 - scheme_cost(scheme) / cost) > 0.01:
                    cluster.why = f"it costs {saving:.0%} less than two bases and a strap"
                    if verify(scheme).passes and layout.is_clear(joined, scheme, party):
                        layout.swap(joined, scheme, party)
                break
            cluster.rule_out_stance(sketch.cause)
