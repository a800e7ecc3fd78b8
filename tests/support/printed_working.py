"""Reads a report's calculations as a checker would: from the printed text alone, with a calculator."""

import math
import re

KIP, INCH = 4448.2216, 25.4
FOOT = 12 * INCH
# In N, mm and MPa.
UNITS = {
    **{"": 1.0, "%": 0.01, "mm": 1.0, "mm²": 1.0, "mm³": 1.0, "m": 1e3, "m²": 1e6, "m³": 1e9, "MPa": 1.0, "kPa": 1e-3},
    **{"kN": 1e3, "kNm": 1e6, "kN/m": 1.0, "kNm/m": 1e3, "kN/m³": 1e-6},
    **{"in": INCH, "in²": INCH**2, "in³": INCH**3, "ft": FOOT, "ft²": FOOT**2, "yd³": (3 * FOOT) ** 3},
    **{"kip": KIP, "kip-ft": KIP * FOOT, "kip/ft": KIP / FOOT, "kip-ft/ft": KIP, "kcf": KIP / FOOT**3},
    **{"ksf": KIP / FOOT**2, "psi": KIP / 1000 / INCH**2},
}
FUNCTIONS = {"min": min, "max": max, "π": math.pi} | {
    name: getattr(math, name) for name in ("sqrt", "exp", "sin", "cos", "tan", "atan")
}
_NAMES = "|".join(map(re.escape, sorted(filter(None, UNITS), key=len, reverse=True)))
_QUANTITY = re.compile(rf"([\d.]+)\u00a0({_NAMES})")
_SYMBOL = re.compile(r"[^\W\d²³][^\W²³_]*\u2032?(?:_\{[^}]*\})?")


def value_of(quantity):
    """A printed number with its unit, in N, mm and MPa."""
    number, _, unit = quantity.partition(" ")
    return float(number.replace("−", "-")) * UNITS[unit]


def _as_python(text):
    for printed, python in (("−", "-"), ("×", "*"), ("²", "**2"), ("³", "**3"), ("^", "**")):
        text = text.replace(printed, python)
    text = re.sub(r"\|([^|]*)\|", r"abs(\1)", text)
    return re.sub(r"√([\d.]+)", r"sqrt(\1)", text).replace("√", "sqrt")


def from_the_numbers(line):
    """What a line's numbers come to, and its printed result: in the result's own unit, if the numbers have none."""
    result = line["result"].split(" = ")[0]
    has_units = any(unit != "%" for _, unit in _QUANTITY.findall(line["numbers"]))
    plain = _QUANTITY.sub(lambda match: f"({match[1]}*{UNITS[match[2]]!r})", line["numbers"])
    found = eval(_as_python(plain), dict(FUNCTIONS))
    if has_units or result.endswith("%"):
        return found, value_of(result)
    return found, value_of(result.partition(" ")[0])


def symbols_in(formula):
    return [symbol for symbol in _SYMBOL.findall(formula) if symbol not in FUNCTIONS]


def assert_can_be_followed(chapter, is_us):
    """Each line gives its result, names only symbols that stand above it, and puts in the values that they have."""
    defined = {"psi": UNITS["psi"], "in": INCH} if is_us else {}
    for block in chapter["blocks"]:
        for line in block["lines"]:
            for group in line.get("given", ()):
                assert group["note"], group
                defined |= {symbol: value_of(value) for symbol, value in group["figures"]}
            if "given" not in line:
                _assert_follows(line, defined)
                first, *converted = map(value_of, line["result"].split(" = "))
                assert all(math.isclose(first, each, rel_tol=1.1e-3) for each in converted), line
                defined[line["symbol"]] = first
        if block["verdict"]:
            _assert_verdict_follows(block["verdict"], defined)


def _assert_follows(line, defined):
    symbols = symbols_in(line["formula"])
    if not symbols:  # a constant, such as π + 2
        line = line | {"numbers": line["formula"]}
    assert line["symbol"] not in symbols, line
    assert [symbol for symbol in symbols if symbol not in defined] == [], line
    if not line["numbers"]:  # another name for a figure
        assert math.isclose(defined[line["formula"]], value_of(line["result"]), rel_tol=1.1e-3), line
        return
    found, printed = from_the_numbers(line)
    unit = line["result"].split(" = ")[0].partition(" ")[2]
    alike = [value_of(f"{number} {name}") for number, name in _QUANTITY.findall(line["numbers"]) if name == unit]
    rounding = 2e-3 * max(alike, default=1e-6) if printed == 0 else 0.0  # of two numbers that cancel
    assert math.isclose(found, printed, rel_tol=1e-3, abs_tol=rounding), line
    numbers = [float(each) for each in re.findall(r"[\d.]+", line["numbers"])]
    for symbol in symbols:
        in_some_unit = [abs(defined[symbol]) / size for size in UNITS.values()]
        assert any(math.isclose(a, b, rel_tol=1.1e-3) for a in in_some_unit for b in numbers), (symbol, line)


def _assert_verdict_follows(verdict, defined):
    for symbol, value in verdict["sides"]:
        assert math.isclose(defined[symbol], value_of(value), rel_tol=1.1e-3), verdict
    demand, capacity = (value_of(value) for _, value in verdict["sides"])
    if 0 < demand < 900 * capacity:
        assert math.isclose(demand / capacity, float(verdict["utilisation"]), rel_tol=2e-3, abs_tol=0.011), verdict


def notes_in(chapter):
    """The symbol and the note of each figure that has no formula."""
    groups = [group for block in chapter["blocks"] for line in block["lines"] for group in line.get("given", ())]
    return [(symbol, group["note"]) for group in groups for symbol, _ in group["figures"]]
