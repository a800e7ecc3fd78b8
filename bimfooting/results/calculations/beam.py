"""What the calculations of straps and central beams share: their sections, bars and links as figures."""

from collections.abc import Sequence

from bimfooting.model.bars import bar_area
from bimfooting.model.check import Check, worst
from bimfooting.model.formula import Figure, given, worked
from bimfooting.model.reinforcement import BeamBars
from bimfooting.results.calculations.plan import area_of_bars
from bimfooting.results.calculations.recorded import Known, checks_to_work

_BARS = {"top": "top bars", "bottom": "bottom bars", "main": "bars on each face"}
_WORTH_WORKING = 0.25  # the utilisation from which a second moment or shear is worked too


def beam_checks_to_work(checks: Sequence[Check]) -> list[Check]:
    """The worst bending of each face, the worst shear at each spacing of links, and what else governs or fails."""
    by_section: dict[tuple[str, float, float], list[Check]] = {}
    for check in checks:
        if check.id in ("beam_flexure", "beam_shear") and check.is_made and check.demand > 0:
            by_section.setdefault(_section_key(check), []).append(check)
    main = sorted((worst(alike) for alike in by_section.values()), key=lambda check: (check.id, -check.demand))
    firsts = {check.id: check for check in reversed(main)}
    main = [check for check in main if check is firsts[check.id] or check.utilisation > _WORTH_WORKING]
    others = checks_to_work(checks, ("torsion", "anchorage"))
    return main + [check for check in others if not any(check is each for each in main)]


def _section_key(check: Check) -> tuple[str, float, float]:
    values = check.rule.values
    if check.id == "beam_flexure":
        return check.id, values["As"].value, values["d"].value
    spacings = [step.value for step in check.rule.steps if step.symbol in ("s", "sv")]
    spacings += [value for name, (value, _) in values.items() if name in ("s", "sv")]
    return check.id, min(spacings, default=0.0), 0.0


def beam_known(check: Check, width: Figure, depth: Figure, bars: BeamBars | None) -> Known:
    """The sizes and the bars of the section at which a beam is checked."""
    known = {"b": [width], "bt": [width], "h": [depth], "D": [depth]}
    if bars is None:
        return known
    values = check.rule.values
    known |= {"As": [], "dia": []}
    is_one_size = bars.top.diameter == bars.bottom.diameter
    for face, rows in (("top", bars.top), ("bottom", bars.bottom)):
        # A figure is matched by its value, so one that both faces share must not be named for either.
        counted = "main" if bars.top.area == bars.bottom.area and is_one_size else face
        sized = "main" if is_one_size else face
        count = given(f"n_{counted}", sum(rows.counts), "-", _BARS[counted], "data")
        diameter = given(f"dia_{sized}", rows.diameter, "mm", _BARS[sized], "data")
        known["As"].append(area_of_bars(f"As_{counted}", rows.area, count, diameter))
        known["dia"].append(diameter)
    if "d" in values:
        note = "face to the bars' centroid, as fixed"
        known["d"] = [worked("d", depth - given("c_bars", depth.value - values["d"].value, "mm", note), "mm")]
    legs = given("n_legs", bars.link_legs, "-", "links", "data")
    link = given("dia_link", bars.link_diameter, "mm", "links", "data")
    for symbol in ("Asv", "Asw", "Av"):
        known[symbol] = [area_of_bars(symbol, bars.link_legs * bar_area(bars.link_diameter), legs, link)]
    return known
