"""Values as people read them, in SI or US customary units."""

import re
from dataclasses import dataclass
from fractions import Fraction

from bimfooting.model.bars import bar_name
from bimfooting.model.bending import Practice
from bimfooting.model.result import DesignResult
from bimfooting.model.text import Measurement, Text, TradeTerm
from bimfooting.model.units import INCH, KN, PSI, M, Quantity, Unit, UnitSystem

FOOT = 12 * INCH
POUND = 0.45359237  # kg
_KIP = 4.4482216 * KN
_US: dict[Unit, tuple[float, str]] = {
    "mm": (INCH, "in"),
    "m": (FOOT, "ft"),
    "mm2": (INCH**2, "in2"),
    "mm3": (INCH**3, "in3"),
    "m2": (FOOT**2, "ft2"),
    "m3": ((3 * FOOT) ** 3, "yd3"),
    "kg": (POUND, "lb"),
    "kNm/m": (_KIP, "kip-ft/ft"),
    "kN": (_KIP, "kip"),
    "kNm": (_KIP * FOOT, "kip-ft"),
    "kN/m": (_KIP / FOOT, "kip/ft"),
    "kN/m3": (_KIP / FOOT**3, "kcf"),
    "kPa": (_KIP / FOOT**2, "ksf"),
    "MPa": (PSI, "psi"),
}
_POWERS = str.maketrans("23", "²³")
_QUARTERS = ("", " 1/4", " 1/2", " 3/4")
_US_TERMS = {
    "beam's links": "beam's stirrups",
    "blinding": "mud mat",
    "boundary": "property line",
    "centre": "center",
    "centred": "centered",
    "centres": "centers",
    "holding-down bolts": "anchor rods",
    "link": "tie",
    "links": "ties",
    "pedestal": "pier",
    "pedestals": "piers",
    "prise": "pry",
    "setting out": "layout",
    "shear links": "stirrups",
    "starter bar": "dowel",
    "starter": "dowel",
    "starters": "dowels",
    "underside": "bottom",
    "undersides": "bottoms",
}
_BRITISH_TERM = re.compile(rf"\b({'|'.join(_US_TERMS)})\b", re.IGNORECASE)


@dataclass(frozen=True)
class Display:
    """How a project's outputs show measurements and bars. Its methods take values in internal units."""

    units: UnitSystem = "si"
    practice: Practice = "indian"
    letter: str = "H"  # BS 8666's for the grade of steel

    @staticmethod
    def of(foundation: DesignResult) -> "Display":
        """The units of a design's project, with the detailing practice of its code."""
        return Display(foundation.site.units, foundation.practice, _steel_letter(foundation.materials.steel))

    @property
    def is_us(self) -> bool:
        """Whether measurements are shown in US customary units."""
        return self.units == "us"

    def convert(self, value: float, unit: Unit) -> tuple[float, str]:
        """A value in an SI unit or in its US counterpart, with the name of that unit."""
        if self.is_us and unit in _US:
            size, name = _US[unit]
            return value / size, name.translate(_POWERS)
        return Quantity(value, unit).shown, "" if unit == "-" else unit.translate(_POWERS)

    def quantity(self, value: float, unit: Unit) -> str:
        """A value with its unit, to four figures or to the whole number."""
        shown, name = self.convert(value, unit)
        figures = f"{round(shown, 7) + 0.0:.4g}" if abs(shown) < 1000 else str(round(shown))
        return f"{figures} {name}".strip()

    def in_words(self, text: str) -> str:
        """A text with its measurements in the project's units alone, and its trade terms in its practice's words."""
        if not isinstance(text, Text) or not (self.is_us or self.practice == "american"):
            return text
        return "".join(map(self._us_part, text.parts))

    def _us_part(self, part: str | Measurement) -> str:
        if isinstance(part, Measurement):
            return self._converted(part) if self.is_us else str(part)
        return self.term(part) if isinstance(part, TradeTerm) else part

    def _converted(self, measurement: Measurement) -> str:
        """To three figures, or a quarter of an inch."""
        if measurement.unit == "mm":
            return " × ".join(self.length(value) for value in measurement.values)
        converted = [self.convert(value, measurement.unit) for value in measurement.values]
        return " × ".join(f"{float(f'{value:.3g}'):g}" for value, _ in converted) + f" {converted[0][1]}"

    def with_customary(self, text: str) -> str:
        """A text for a US job: each metric figure stays, since it may quote the input, and is followed by its equal."""
        if not (self.is_us and isinstance(text, Text)):
            return text
        return "".join(
            f"{part} [{self._converted(part)}]" if isinstance(part, Measurement) else part for part in text.parts
        )

    def term(self, words: str) -> str:
        """Some words of our own, with the US trade's terms in US practice, such as "mud mat". Not for users' names."""
        return _BRITISH_TERM.sub(_us_term, words) if self.practice == "american" else words

    def scale(self, ratio: float) -> str:
        """A scale of 1 to `ratio` as it is written: 1:100, or for a US job 1/8" = 1'-0" or 1" = 40'."""
        if not self.is_us:
            return f"1:{ratio:g}"
        if ratio > 192:
            return f"1\" = {ratio / 12:g}'"
        whole, part = divmod(Fraction(12 / ratio).limit_denominator(64), 1)
        inches = " ".join(str(each) for each in (whole, part) if each)
        return f'{inches}" = 1\'-0"'

    def small(self, length: float) -> str:
        """A short length, such as a cover or a spacing: in millimetres, or in inches to the quarter."""
        if not self.is_us:
            return f"{length:.0f}"
        inches, quarters = divmod(round(4 * length / INCH), 4)
        return f'{inches}{_QUARTERS[quarters]}"'.removeprefix("0 ")

    def length(self, length: float) -> str:
        """A dimension: in millimetres, or in feet and inches."""
        feet, quarters = divmod(round(4 * length / INCH), 48)
        if not (self.is_us and feet):
            return self.small(length)
        return f"{feet}'-{quarters // 4}{_QUARTERS[quarters % 4]}\""

    def position(self, length: float) -> str:
        """A coordinate: in metres, or in decimal feet."""
        return f"{round(length / FOOT, 2) + 0.0:.2f}'" if self.is_us else f"{round(length / M, 3) + 0.0:.3f}"

    def level(self, level: float) -> str:
        """A level with its sign: in metres, or in decimal feet."""
        text = self.position(level)
        return text if text.startswith("-") else f"+{text}"

    def number(self, length: float) -> float:
        """A length for a spreadsheet's cell: in whole millimetres, or in inches to the quarter."""
        return round(4 * length / INCH) / 4 if self.is_us else round(length)

    def volume(self, volume: float) -> str:
        """A volume with its unit: m³ or yd³."""
        return "{:.1f} {}".format(*self.convert(volume, "m3"))

    def mass(self, mass: float) -> str:
        """A mass with its unit: kg or lb."""
        return "{:.0f} {}".format(*self.convert(mass, "kg"))

    def run(self, length: float) -> str:
        """A total length of bars with its unit: m or ft."""
        return "{:.1f} {}".format(*self.convert(length, "m"))

    def bar(self, diameter: float, count: int | None = None) -> str:
        """A bar's size, after the number of bars if that is given: 12H16, 12-Ø16, or (12) #5."""
        if self.practice == "british":
            return f"{count or ''}{self.letter}{diameter:g}"
        size = bar_name(diameter)
        if not count:
            return size
        return f"({count}) {size}" if self.practice == "american" else f"{count}-{size}"


def _us_term(found: re.Match[str]) -> str:
    """The US term for a British one, in the same letter case."""
    term = _US_TERMS[found[0].lower()]
    if found[0].isupper():
        return term.upper()
    return term.capitalize() if found[0][0].isupper() else term


def _steel_letter(yield_strength: float) -> str:
    """British practice's letter for mild steel (250 MPa), grade 460, or grade 500."""
    if yield_strength < 300:
        return "R"
    return "T" if yield_strength < 490 else "H"
