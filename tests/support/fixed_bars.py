"""What must hold of a design's bars where they lie, in its IFC file and in its members."""

import bimfooting
from bimfooting.model.support import names_of
from bimfooting.write.identity import bar_set_id
from support.clashes import bars_in, clashing_pairs

_WORDS = {
    "link": "links",
    "side": "side bars",
    "chair": "chairs",
    "starter": "starters",
    "starter link": "starters' links",
    "pedestal starter": "upright bars",
}


def written_ifc(foundation, folder):
    bimfooting.write_results(foundation, folder, only=["ifc"])
    return folder / "footings.ifc"


def clash_warnings(foundation):
    return [warning for warning in foundation.warnings if warning.startswith("Bars clash")]


def unnamed_clashes(foundation, path):
    """The members and layers of each clash in an IFC file that no warning gives."""
    parts = {
        bar_set_id(foundation.site, member, index): (
            f"the {member.kind.name} at {names_of(member.supports)}",
            _WORDS.get(bars.layer, bars.layer),
        )
        for member in foundation.members
        for index, bars in enumerate(member.bars)
    }
    bars = bars_in(path)
    measured = {(parts[bars[i].guid], parts[bars[j].guid]) for i, j in clashing_pairs(bars)}
    warnings = clash_warnings(foundation)
    return {pair for pair in measured if not (_is_named(*pair, warnings) or _is_named(*pair[::-1], warnings))}


def _is_named(first, second, warnings):
    where = f"in {first[0]}" if first[0] == second[0] else f"between {first[0]} and {second[0]}"
    opening = f"Bars clash {where}: "
    lists = [warning.removeprefix(opening).split(". ")[0] for warning in warnings if warning.startswith(opening)]
    return any(f"{first[1]} with {second[1]}" in each.split("; ") for each in lists)


def link_stations(beam):
    """The stations of a beam's links, rising, mm. Of the two that make four legs, those on one side."""
    links = [place for bars in beam.bars if bars.layer == "link" for place in bars.placements]
    return sorted(place.origin[0] for place in links if place.origin[1] >= 0)
