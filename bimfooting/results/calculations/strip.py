"""The working of a strip's concrete, for one metre of its run."""

from bimfooting.elements.strip.geometry import Strip
from bimfooting.model.bars import bar_area
from bimfooting.model.calculation import SketchedCut, WorkedCheck, Workings
from bimfooting.model.check import Check, WorkingStep
from bimfooting.model.formula import given, worked
from bimfooting.model.units import M
from bimfooting.results.calculations.plan import area_of_bars
from bimfooting.results.calculations.recorded import worked_check
from bimfooting.results.calculations.slab import SlabFigures

STRIP_CHECKS = "flexure", "one_way_shear", "wall_bearing"


def strip_parts(forces: SlabFigures, strip: Strip, check: Check) -> list[Workings | WorkedCheck]:
    """A check across a wall, from the wall's factored load."""
    base, values = forces.base, check.rule.values
    breadth, length = base.sizes
    run = given("b", M, "mm", "run that is checked", "data")
    known = {
        "B": [breadth],
        "b": [run],
        "d": [base.depth("B1")],
        "t": [given("t", strip.wall.thickness, "mm", "wall", "data")],
    }
    layer = strip.mesh.layer("B1")
    if layer and "As" in values:
        area = values["As"].value
        spacing = given("s_B1", M * bar_area(layer.diameter) / area, "mm", "bars B1, mean spacing", "data")
        known["As"] = [area_of_bars("As", area, run / spacing, base.diameter("B1"))]
    parts: list[Workings | WorkedCheck] = []
    pressure = forces.pressure(check.combination)
    if pressure:
        known["N"] = [worked("n_u", pressure.loads.force / length, "kN/m")]
        parts.append(Workings("Ultimate loads", check.combination, (known["N"][0],)))
    if "overhang" in check.values and check.values["overhang"].value:
        label = "M" if check.id == "flexure" else "V"
        forces.cuts.append(SketchedCut(label, 0, breadth.value / 2 - check.values["overhang"].value))
    in_a_metre = check._replace(rule=check.rule._replace(steps=tuple(map(_over_the_run, check.rule.steps))))
    return [*parts, worked_check(in_a_metre, known, "from the analysis")._replace(check=check)]


def _over_the_run(step: WorkingStep) -> WorkingStep:
    """A resistance is divided by the length of the run, which keeps its units right in feet too."""
    return step._replace(expression=step.expression.replace("* per_run", "/ b"))
