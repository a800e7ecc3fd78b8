"""Concrete as it is ordered: C28/35, M25 or 4000 psi."""

from bimfooting.model.result import DesignResult
from bimfooting.model.text import ConcreteStrength, Text
from bimfooting.model.units import PSI, round_up

# The cylinder and cube strengths of the classes of EN 206 and BS 8500, MPa.
_CLASSES = (
    (8, 10), (12, 15), (16, 20), (20, 25), (25, 30), (28, 35), (30, 37), (32, 40), (35, 45), (40, 50), (45, 55),
    (50, 60), (55, 67), (60, 75), (70, 85), (80, 95), (90, 105), (100, 115),
)  # fmt: skip
_CONVERSION = 1.002  # 27.6 MPa is 4000 psi, and not the grade above


def concrete_grade(foundation: DesignResult, strength: float) -> str:
    """The least grade that has a strength in MPa, which is of cubes or of cylinders as the design's code has it."""
    code = foundation.site.code
    strength /= _CONVERSION
    if code == "is456":
        return f"M{round_up(strength, 5):.0f}"
    if code == "aci318":
        is_us = foundation.site.units == "us"
        return f"{round_up(strength / PSI, 100):.0f} psi" if is_us else f"{round_up(strength, 1):.0f} MPa"
    specimen = 1 if code == "bs8110" else 0
    enough = (f"C{each[0]}/{each[1]}" for each in _CLASSES if each[specimen] >= strength)
    return next(enough, f"{round_up(strength, 5):.0f} MPa")


def blinding_grade(foundation: DesignResult) -> str:
    """The lean concrete that is usual for blinding under the design's code. No check depends on it."""
    usual = {"is456": 10.0, "bs8110": 15.0, "ec2": 12.0}
    return concrete_grade(foundation, usual.get(foundation.site.code or "", 2000 * PSI))


def with_grades(foundation: DesignResult, text: str) -> str:
    """A text with each strength of concrete in it written as a grade."""
    if not isinstance(text, Text):
        return text
    parts = [
        concrete_grade(foundation, part.values[0]) if isinstance(part, ConcreteStrength) else part
        for part in text.parts
    ]
    return Text(*parts)
