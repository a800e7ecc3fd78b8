"""The weights of footings, fill, pedestals and straps, as figures."""

from collections.abc import Sequence
from string import ascii_lowercase
from typing import NamedTuple

from bimfooting.analysis.footing import Pedestal
from bimfooting.analysis.self_weight import pedestal_weight, self_weight_of, strap_weight
from bimfooting.analysis.strap_line import strap_line
from bimfooting.analysis.system import STRAP_CLEARANCE, SystemDesign
from bimfooting.mechanics.straps import end_reactions
from bimfooting.model.formula import Figure, Term, confirmed, given, total, unless_nil, worked
from bimfooting.model.support import Wall
from bimfooting.model.units import Unit

_BY_LEVELS = "summed level by level"


class Place(NamedTuple):
    """A pedestal, by the index of its footing and its own index on that."""

    footing: int
    pedestal: int


class StrapLoad(NamedTuple):
    """A uniform load on part of a strap: N/mm, and mm from its first column."""

    intensity: Term
    start: Term
    end: Term


def _datum(symbol: str, value: float, unit: Unit, note: str) -> Figure:
    return given(symbol, value, unit, note, "data")


def _name_of(pedestal: Pedestal) -> str:
    return "wall below its base" if isinstance(pedestal.columns[0], Wall) else "pedestal"


class Weights:
    """The weights in one member's calculation.

    `places` are the pedestals that it is about, in the order of their numbers; `strap` is the one to work by hand.
    """

    def __init__(self, design: SystemDesign, places: Sequence[Place], strap: int | None) -> None:
        self.design = design
        self.strap = strap
        self._places = list(places)
        if strap is not None:
            ends = (Place(end.footing, end.pedestal) for end in design.straps[strap].ends)
            self._places += [place for place in ends if place not in places]
        self._other_straps: list[int] = []
        self._strap_loads: dict[int, list[StrapLoad]] = {}
        self._strap_shares: dict[tuple[int, int], Figure] = {}
        self._footing = design.footings[places[0].footing]
        self.concrete = _datum("gamma_conc", design.basis.materials.unit_weight, "kN/m3", "concrete")
        self.soil = _datum("gamma_soil", design.soil_at(self._footing).unit_weight, "kN/m3", "fill")

    def pedestal(self, place: Place) -> Pedestal:
        """The pedestal at a place."""
        return self.design.footings[place.footing].pedestals[place.pedestal]

    def number(self, place: Place) -> str:
        """The subscript of a pedestal's figures; none for that of a lone pad."""
        if len(self._places) == 1 and not self.design.straps:
            return ""
        if place not in self._places:
            self._places.append(place)
        return str(self._places.index(place) + 1)

    def strap_letter(self, index: int) -> str:
        """The subscript of the figures of a strap that is not worked by hand."""
        if index not in self._other_straps:
            self._other_straps.append(index)
        return ascii_lowercase[self._other_straps.index(index) % len(ascii_lowercase)]

    def drop(self, place: Place) -> Figure:
        """From the base of a pedestal's columns down to the footing's underside, mm."""
        symbol = "_".join(filter(None, ("z_c", self.number(place))))
        return _datum(symbol, self.pedestal(place).top - self.design.bottom, "m", "column's base to the underside")

    def uniform(self, found: float, factor: float, thickness: Figure, symbol: str) -> Figure:
        """The weight of the first footing and its fill that the analysis `found`, times a factor, MPa."""
        design, footing = self.design, self._footing
        soil, weight = design.soil(footing), self_weight_of(design, footing)
        height = max(0.0, design.fill_level(footing) - design.bottom - footing.thickness)
        concrete = self.concrete * thickness
        if footing.beam:
            concrete = self.concrete * _datum("h_mean", footing.volume / footing.area, "m", "with the beam spread")
            height = max(0.0, design.fill_level(footing) - design.bottom - footing.volume / footing.area)
        with_fill = concrete + self.soil * unless_nil(_datum("h_fill", height, "m", "fill over the base"))
        slab = unless_nil(_datum("h_slab", soil.ground_slab, "m", "ground slab"))
        surcharge = unless_nil(_datum("q_sur", weight.surcharge, "kPa", "surcharge, with that over straps"))
        buoyancy = unless_nil(_datum("u_w", weight.buoyancy, "kPa", "water pressure at the underside"))
        formulas = []
        for own in (with_fill, concrete):
            heavy = factor * (own + self.concrete * slab)
            inner = factor * (own + (self.concrete - self.soil) * slab)
            formulas += [heavy, heavy + surcharge, factor * own, inner, factor * own - buoyancy, inner - buoyancy]
        is_allowance = not isinstance(design.basis.options.self_weight, str)
        otherwise = "as the allowance that the project gives" if is_allowance else _BY_LEVELS
        return confirmed(symbol, found, "kPa", formulas, "base and fill", otherwise)

    def of_pedestal(self, place: Place) -> Term:
        """The weight of a pedestal and any steps, less the fill that they take the place of, N."""
        design, number = self.design, self.number(place)
        footing, pedestal = design.footings[place.footing], self.pedestal(place)
        length, width, height = self.pedestal_sizes(place)
        level = design.bottom + footing.height
        buried = min(max(design.fill_level(footing) - level, 0.0), height.value)
        in_fill = unless_nil(_datum(f"h_pf{number}", buried, "m", "pedestal in the fill"))
        steps = sum(tier.volume for tier in footing.tiers[1:])
        in_steps = unless_nil(_datum(f"V_steps{number}", steps, "m3", "concrete above the bottom slab"))
        columns = sum(each.area * max(0.0, design.fill_level(footing) - each.z) for each in pedestal.columns)
        in_columns = unless_nil(_datum(f"V_col{number}", columns, "m3", "column in the fill"))
        net = self.concrete - self.soil
        formulas = [
            (length * width * unless_nil(height) + in_steps) * net,
            length * width * (self.concrete * unless_nil(height) - self.soil * in_fill)
            + in_steps * net
            - self.soil * in_columns,
            in_steps * self.concrete,
        ]
        note = f"{'steps and ' if steps else ''}{_name_of(pedestal)}, less fill"
        found = pedestal_weight(design, footing, pedestal)
        return unless_nil(confirmed(f"W_p{number}", found, "kN", formulas, note, _BY_LEVELS))

    def pedestal_sizes(self, place: Place) -> tuple[Figure, Figure, Figure]:
        """A pedestal's length, width and height, mm."""
        pedestal, number = self.pedestal(place), self.number(place)
        height = self.design.pedestal_height(self.design.footings[place.footing], pedestal)
        note = f"{_name_of(pedestal)} at {pedestal.name}" if number else _name_of(pedestal)
        return (
            _datum(f"l_p{number}", pedestal.length, "mm", note),
            _datum(f"b_p{number}", pedestal.width, "mm", note),
            _datum(f"h_p{number}", height, "m", note),
        )

    def span(self, index: int) -> Figure:
        """A strap's span between its columns, mm."""
        symbol = "L_s" if index == self.strap else f"L_s{self.strap_letter(index)}"
        return _datum(symbol, strap_line(self.design, self.design.straps[index]).span, "m", "strap's span")

    def strap_section(self, index: int) -> tuple[Figure, Figure]:
        """A strap's width and depth, mm."""
        strap = self.design.straps[index]
        return _datum("b_s", strap.width, "mm", "strap"), _datum("h_s", strap.depth, "mm", "strap")

    def reaches(self, index: int, which: int) -> tuple[Figure, Figure]:
        """From the column at one end of a strap: to where the strap leaves the footing, and to the strap's end, mm."""
        strap = self.design.straps[index]
        end, geometry = strap.ends[which], strap_line(self.design, strap).ends[which]
        number, name = self.number(Place(end.footing, end.pedestal)), self.design.pedestal_at(end).name
        ahead = _datum(f"m_{number}", geometry.ahead, "m", f"{name} to its base's inner edge")
        return ahead, _datum(f"t_{number}", geometry.extension, "m", f"strap past {name}")

    def strap_loads(self, index: int) -> list[StrapLoad]:
        """A strap's weight: with its fill between the footings, and then that of its upstand on each."""
        if index not in self._strap_loads:
            self._strap_loads[index] = self._work_strap_loads(index)
        return self._strap_loads[index]

    def _work_strap_loads(self, index: int) -> list[StrapLoad]:
        design, strap = self.design, self.design.straps[index]
        clear, *upstands = strap_weight(design, strap, strap_line(design, strap))
        span, (width, depth) = self.span(index), self.strap_section(index)
        (first_ahead, first_past), (second_ahead, second_past) = self.reaches(index, 0), self.reaches(index, 1)
        footings = [design.footings[end.footing] for end in strap.ends]
        top = design.bottom + STRAP_CLEARANCE + strap.depth
        fill = max(0.0, *(design.fill_level(footing) - top for footing in footings))
        formula = width * (self.concrete * depth + self.soil * unless_nil(_datum("h_fs", fill, "m", "fill over it")))
        intensity = confirmed("w_s", clear.intensity, "kN/m", [formula], "strap and its fill", _BY_LEVELS)
        loads = [StrapLoad(intensity, first_ahead, span - second_ahead)]

        limits = (-first_past, first_ahead), (span - second_ahead, span + second_past)
        for which, upstand in enumerate(upstands):
            number = self.number(Place(*strap.ends[which][:2]))
            height = _datum(f"h_u{number}", top - design.bottom - footings[which].thickness, "m", "strap above a base")
            formulas = width * height * (self.concrete - self.soil), width * height * self.concrete
            intensity = confirmed(f"w_{number}", upstand.intensity, "kN/m", formulas, "upstand", _BY_LEVELS)
            loads.append(StrapLoad(unless_nil(intensity), *limits[which]))
        return loads

    def strap_share(self, index: int, which: int) -> Figure:
        """The part of a strap's weight that rests on one of its ends, N."""
        if (index, which) not in self._strap_shares:
            self._strap_shares[index, which] = self._work_strap_share(index, which)
        return self._strap_shares[index, which]

    def _work_strap_share(self, index: int, which: int) -> Figure:
        design, strap = self.design, self.design.straps[index]
        line = strap_line(design, strap)
        found = end_reactions(line.span, strap_weight(design, strap, line))[which]
        number = self.number(Place(*strap.ends[which][:2]))
        if index != self.strap:
            note = f"weight of the strap to {design.pedestal_at(strap.ends[1 - which]).name}, from its analysis"
            return given(f"W_s{self.strap_letter(index)}{number}", found, "kN", note)

        span, (clear, *upstands) = self.span(index), self.strap_loads(index)
        reaches = self.reaches(index, which), self.reaches(index, 1 - which)
        (near_ahead, near_past), (far_ahead, far_past) = reaches
        length = worked("L_clear", span - reaches[which][0] - reaches[1 - which][0], "m")
        moments = [clear.intensity * length * (far_ahead + length / 2)]  # about the other end
        if upstands:
            near, far = upstands[which].intensity, upstands[1 - which].intensity
            moments.append(near * (near_ahead + near_past) * (span - (near_ahead - near_past) / 2))
            moments.append(far * (far_ahead**2 - far_past**2) / 2)
        note = f"strap's weight on {design.pedestal_at(strap.ends[which]).name}"
        return confirmed(f"W_s{number}", found, "kN", [total(moments) / span], note, "as a simple beam")
