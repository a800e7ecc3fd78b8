"""A footing's sizes and bars as figures, with the statics of the loads on it."""

from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.strip.geometry import Strip
from bimfooting.model.bars import bar_area
from bimfooting.model.formula import PI, Figure, Term, agrees, confirmed, given, worked
from bimfooting.model.reinforcement import AXES
from bimfooting.results.calculations.statics import Statics
from bimfooting.results.calculations.weights import Place, Weights


def area_of_bars(symbol: str, found: float, count: Term, diameter: Figure) -> Figure:
    """The area of some bars, mm². An inch bar has its nominal area."""
    nominal = given(f"A_{diameter.symbol}", bar_area(diameter.value), "mm2", "one bar", "data")
    is_nominal = not agrees(nominal.value, (PI * diameter**2 / 4).value, "mm2")
    formula = count * nominal if is_nominal else count * PI * diameter**2 / 4
    return confirmed(symbol, found, "mm2", [formula], "", "of the bars that count at this section")


class FootingFigures:
    """What every part of one footing's calculation starts from."""

    def __init__(self, design: SystemDesign, index: int) -> None:
        self.design = design
        self.index = index
        self.footing = footing = design.footings[index]
        self.places = [Place(index, number) for number in range(len(footing.pedestals))]
        straps = [number for number, strap in enumerate(design.straps) if index in (end.footing for end in strap.ends)]
        self.is_strapped = bool(straps)
        self.weights = Weights(design, self.places, straps[0] if len(straps) == 1 else None)
        self.statics = Statics(design, self.weights)

        symbols = ("B", "L") if isinstance(footing, Strip) else ("L", "B")
        self.sizes = tuple(given(symbols[axis], footing.size[axis], "m", "base", "data") for axis in (0, 1))
        self.thickness = given("h", footing.thickness, "mm", "base", "data")
        self.height = self.thickness
        if footing.height != footing.thickness:
            self.height = given("h_o", footing.height, "mm", "overall depth", "data")
        self.is_rectangle = footing.is_rigid and not (footing.corners or footing.end_width)
        self.area = self._area()

    def _area(self) -> Term:
        length, width = self.sizes
        if self.is_rectangle:
            return length * width
        footing, formulas = self.footing, []
        if footing.end_width:
            narrow = given("B_2", min(footing.width, footing.end_width), "m", "narrow end", "data")
            formulas.append(length * (width + narrow) / 2)
        return confirmed("A", footing.area, "m2", formulas, "area", "measured on its outline")

    def diameter(self, layer: str) -> Figure:
        """The diameter of a layer's bars, mm."""
        return given(f"dia_{layer}", self.footing.mesh.diameter(layer), "mm", f"bars {layer}", "data")

    def steel(self, layer: str, found: float) -> Figure:
        """The area of a layer's bars that a check counted, mm²."""
        bars = self.footing.mesh.layer(layer)
        count = len(bars.positions) if bars else 0
        if count and not agrees(count * bar_area(self.diameter(layer).value), found, "mm2"):
            counted = round(found / bar_area(self.diameter(layer).value))
            number = given("n", counted, "-", "bars that count at this section")
            return area_of_bars("As", found, number, self.diameter(layer))
        number = given(f"n_{layer}", count, "-", f"bars {layer}", "data")
        return area_of_bars(f"As_{layer}", found, number, self.diameter(layer))

    def depth(self, layer: str, found: float | None = None) -> Figure:
        """A layer's effective depth at the column, or the one that a check `found` at its own section, mm."""
        face = "bottom" if layer[0] == "B" else "top"
        cover = given(f"c_{face}", self.design.basis.materials.cover_to(layer), "mm", f"{face} cover", "data")
        inset = cover + self.diameter(f"{layer[0]}1") if AXES[layer] else cover
        overall = self.height if self.footing.steps and face == "bottom" else self.thickness
        usual = worked(f"d_{layer}", overall - inset - self.diameter(layer) / 2, "mm")
        if found is None or agrees(usual.value, found, "mm"):
            return usual
        local = found + inset.value + self.diameter(layer).value / 2
        here = given("h_cut", local, "mm", "depth of the concrete at this section")
        return worked("d", here - inset - self.diameter(layer) / 2, "mm")
