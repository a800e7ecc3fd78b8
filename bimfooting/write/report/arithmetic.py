"""One figure as a line of a calculation: its formula, the numbers put in, and its result.

The numbers give the result as they stand wherever one set of units allows it. Otherwise each carries its unit. A
formula whose constants are in N and mm is put in metric units, even for a job in US units.
"""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from bimfooting.model.formula import Figure, Term
from bimfooting.model.units import Unit
from bimfooting.write.display import Display
from bimfooting.write.report.symbols import written

_FIGURES = 4  # significant; more are put in where a difference of two near numbers needs them
_MOST_FIGURES = 9
_AS_PRINTED = 7e-4  # how nearly the printed numbers must give the printed result

_AS_THEY_ARE: Mapping[Unit, Unit] = {}
_IN_MILLIMETRES: Mapping[Unit, Unit] = {"m": "mm", "m2": "mm2"}
_IN_METRES: Mapping[Unit, Unit] = {"mm": "m", "mm2": "m2"}
# The powers of force and of length in each unit.
_DIMENSIONS: Mapping[Unit, tuple[int, int]] = {
    "mm": (0, 1),
    "m": (0, 1),
    "mm2": (0, 2),
    "m2": (0, 2),
    "mm3": (0, 3),
    "m3": (0, 3),
    "kN": (1, 0),
    "kNm": (1, 1),
    "kNm/m": (1, 0),
    "kN/m": (1, -1),
    "kN/m3": (1, -3),
    "kPa": (1, -2),
    "MPa": (1, -2),
}
_US_UNITS = "psi", "inch"  # figures by which ACI 318's formulas hold in any units
_BEFORE_A_UNIT = "\u00a0"  # a space at which no line breaks
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_BINDING = {"+": _SUM, "-": _SUM, "negative": _SUM, "*": _PRODUCT, "/": _PRODUCT, "**": _POWER}


class Line(NamedTuple):
    """A figure that a formula gives, as it is printed. `uses` are the figures that the formula names."""

    formula: str
    numbers: str
    result: str
    uses: list[Figure]


class _Units(NamedTuple):
    """The units in which the numbers of one line are put in."""

    display: Display
    changes: Mapping[Unit, Unit]
    are_named: bool

    def size(self, unit: Unit) -> float:
        """The size of the unit that a figure is put in with, in internal units. A percentage keeps its sign."""
        return 1.0 if unit == "%" else 1 / self.display.convert(1.0, self.changes.get(unit, unit))[0]


def rounded(value: float, figures: int = _FIGURES) -> str:
    """A number to some significant figures, or to the whole number, with no exponent and a true minus sign."""
    if not math.isfinite(value):
        return "∞"
    if abs(value) < 1e-9:
        return "0"
    places = max(0, figures - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:.{places}f}"
    return (text.rstrip("0").rstrip(".") if places else text).replace("-", "−")


def with_unit(value: float, unit: Unit, display: Display) -> str:
    """A value in internal units as it is printed, with its unit."""
    shown, name = display.convert(value, unit)
    return f"{rounded(shown)} {name}".strip()


def is_a_unit(figure: Term, display: Display) -> bool:
    """Whether a figure is only the psi or the inch, in a job that is in those units anyway."""
    return display.is_us and isinstance(figure, Figure) and figure.symbol in _US_UNITS


def line_of(figure: Figure, formula: Term, display: Display) -> Line:
    """The line that works a figure out by its formula."""
    units = _units_for(figure, formula, display)
    shown, _ = units.display.convert(figure.value, figure.unit)
    printed = _number(rounded(shown)) / units.display.convert(1.0, figure.unit)[0]
    figures = _FIGURES
    while figures < _MOST_FIGURES and not _gives(printed, formula, units, figures):
        figures += 1

    result = with_unit(figure.value, figure.unit, display)
    as_worked = with_unit(figure.value, figure.unit, units.display)
    if as_worked != result:
        result = f"{as_worked} = {result}"
    if not units.are_named:
        formula = _without_units(formula, units.display)
    symbols = _text(formula, lambda each: (written(each.symbol), _ATOM), " ")[0]
    numbers = _text(formula, lambda each: _put_in(each, units, figures), " × ")[0]
    if not (formula.operands and formula.figures):  # they would only repeat the formula or the result
        numbers = ""
    return Line(symbols, numbers, result, [each for each in formula.figures if not is_a_unit(each, display)])


def _units_for(figure: Figure, formula: Term, display: Display) -> _Units:
    def fits(size: Callable[[Unit], float], result: float) -> bool:
        found = _size_of(formula, size)
        return found is not None and math.isclose(found, result, rel_tol=1e-6)

    def bare_in(system: Display) -> _Units | None:
        wanted = _Units(system, _AS_THEY_ARE, False).size(figure.unit)
        options = (_Units(system, changes, False) for changes in (_AS_THEY_ARE, _IN_MILLIMETRES, _IN_METRES))
        return next((units for units in options if fits(units.size, wanted)), None)

    as_they_stand = bare_in(display)
    if as_they_stand:
        return as_they_stand
    if fits(_size_in_other_units, _size_in_other_units(figure.unit)):
        return _Units(display, _AS_THEY_ARE, are_named=True)
    return _Units(Display("si"), _IN_MILLIMETRES, are_named=True)


def _size_in_other_units(unit: Unit) -> float:
    """Its size were force and length measured in some unrelated units. A formula that holds in these holds in any."""
    force, length = _DIMENSIONS.get(unit, (0, 0))
    return float(math.e**force * math.pi**length)


def _size_of(term: Term, size: Callable[[Unit], float]) -> float | None:
    """The size of the unit that a term comes out in; None if it adds or compares numbers in different units."""
    if isinstance(term, Figure):
        return size(term.unit)
    if not term.operands:
        return 1.0
    found = [_size_of(operand, size) for operand in term.operands if not operand.is_number(0)]
    sizes = [each for each in found if each is not None]
    if not sizes or len(sizes) < len(found):
        return None
    match term.operation:
        case "*":
            return math.prod(sizes)
        case "/":
            return sizes[0] / sizes[-1]
        case "**":
            return math.pow(sizes[0], term.operands[1].value)
        case "sqrt":
            return math.sqrt(sizes[0])
        case "exp" | "sin" | "cos" | "tan" | "atan":
            sizes.append(1.0)
    return sizes[0] if all(math.isclose(each, sizes[0], rel_tol=1e-6) for each in sizes) else None


def _without_units(term: Term, display: Display) -> Term:
    """A formula as ACI 318 prints it: in psi and inches, where it need not multiply or divide by them."""
    if not (display.is_us and term.operands):
        return term
    if term.operation in ("*", "/") and is_a_unit(term.operands[1], display):
        return _without_units(term.operands[0], display)
    return Term(term.operation, tuple(_without_units(operand, display) for operand in term.operands), term.value)


def _number(text: str) -> float:
    return float(text.replace("−", "-").replace("∞", "inf"))


def _gives(printed: float, formula: Term, units: _Units, figures: int) -> bool:
    """Whether a formula gives the printed result, in internal units, from numbers rounded to so many figures.

    Where equal numbers cancel, no more figures would help.
    """

    def as_put_in(figure: Figure) -> float:
        unit = units.changes.get(figure.unit, figure.unit)
        shown, _ = units.display.convert(figure.value, unit)
        return _number(rounded(shown, figures)) / units.display.convert(1.0, unit)[0]

    return printed == 0 or math.isclose(formula.value_with(as_put_in), printed, rel_tol=_AS_PRINTED)


def _put_in(figure: Figure, units: _Units, figures: int) -> tuple[str, int]:
    """A figure's number, with how tightly it binds."""
    shown, name = units.display.convert(figure.value, units.changes.get(figure.unit, figure.unit))
    text, binding = rounded(shown, figures), _ATOM
    if name and (units.are_named or name == "%"):
        text, binding = f"{text}{_BEFORE_A_UNIT}{name}", _POWER
    return (f"({text})", _ATOM) if text.startswith("−") else (text, binding)


def _text(term: Term, write: Callable[[Figure], tuple[str, int]], times: str) -> tuple[str, int]:
    """A term in symbols or in numbers, with how tightly it binds. `times` stands between two factors."""
    if isinstance(term, Figure):
        return write(term)
    if not term.operands:
        return ("π" if term.operation == "pi" else rounded(term.value, 6)), _ATOM
    parts = [_text(operand, write, times) for operand in term.operands]

    def bound(index: int, least: int) -> str:
        text, binding = parts[index]
        return text if binding >= least else f"({text})"

    match term.operation:
        case "+":
            text = f"{parts[0][0]} + {parts[1][0]}"
        case "-":
            text = f"{parts[0][0]} − {bound(1, _PRODUCT)}"
        case "negative":
            text = f"−{bound(0, _PRODUCT)}"
        case "*":
            left, right = bound(0, _PRODUCT), bound(1, _PRODUCT)
            needs_sign = _ends_in_a_division(term.operands[0]) or right[0].isdigit()
            text = f"{left}{' × ' if needs_sign else times}{right}"
        case "/":
            text = f"{bound(0, _PRODUCT)}/{bound(1, _ATOM if _BEFORE_A_UNIT in parts[1][0] else _POWER)}"
        case "**":
            exponent = {"2": "²", "3": "³"}.get(parts[1][0], f"^{bound(1, _ATOM)}")
            text = f"{bound(0, _ATOM)}{exponent}"
        case "abs":
            return f"|{parts[0][0] if term.operands[0].operands else parts[0][0].strip('()')}|", _ATOM
        case "sqrt":
            return (f"√({parts[0][0]})" if term.operands[0].operands else f"√{bound(0, _ATOM)}"), _POWER
        case function:
            return f"{function}({', '.join(text for text, _ in parts)})", _ATOM
    return text, _BINDING[term.operation]


def _ends_in_a_division(term: Term) -> bool:
    """Whether a factor written after it could be taken to be under the line, or under a root."""
    return term.operation in ("/", "sqrt") or (term.operation == "*" and _ends_in_a_division(term.operands[1]))
