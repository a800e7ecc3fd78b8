"""Symbols as engineers write them. In the text that templates are given, a subscript is written `f_{ck}`."""

import re

_GREEK = {
    "alpha": "α",
    "beta": "β",
    "gamma": "γ",
    "Delta": "Δ",
    "eps": "ε",
    "eta": "η",
    "theta": "θ",
    "lambda": "λ",
    "mu": "μ",
    "nu": "ν",
    "rho": "ρ",
    "Sigma": "Σ",
    "tau": "τ",
    "phi": "φ",
    "psi": "ψ",
    "dia": "Ø",
}
# Those that do not follow from their names.
_WRITTEN = {
    "psi": "psi",
    "inch": "in",
    "fc": "f\u2032_{c}",
    "root_fc": "f_{root}",
    "cot_theta": "cotθ",
    "phi_vn": "φv_{n}",
    "phi_Vn": "φV_{n}",
    "phi_Tth": "φT_{th}",
    "block": "s_{block}",
    "block_over_x": "k_{block}",
    "block_centroid": "y_{block}",
    "x_over_d_max": "k_{x,max}",
    "D_over_B": "k_{D}",
    "Asw_per_sr": "a_{sw}",
    "As_per_width": "a_{s}",
    "qa": "q_{a,gross}",
    "percent": "p",
    "share": "r_{s}",
    "size_factor": "k_{d}",
    "spread": "k_{A}",
    "enhancement": "k_{b}",
    "increase": "k_{t}",
    "spare": "k_{H}",
    "overburden": "q_{0}",
    "to_centre": "l_{c}",
    "cover": "c_{nom}",
    "aggregate": "d_{g}",
}
_WORDS = frozenset(("ratio", "utilisation", "demand", "limit", "needed", "provided", "gap"))
_SHORTER = {"resistance": "R", "formula": "eq", "table": "tab", "bottom": "bot", "provided": "prov"}
_GREEK_START = re.compile(f"({'|'.join(_GREEK)})(.*)")
_IN_WORDS = re.compile(rf"\b({'|'.join(_GREEK)})(?=\b|_)_?")


def written(symbol: str) -> str:
    """A figure's symbol as it is printed: `tau_c` is τ with the subscript c, and `fck` is f with the subscript ck."""
    if symbol in _WRITTEN:
        return _WRITTEN[symbol]
    first, *rest = symbol.split("_")
    greek = _GREEK_START.fullmatch(first)
    if first in _WORDS:
        letter, tail = first, ""
    elif greek and greek[1] in ("Delta", "Sigma"):
        letter, tail = _GREEK[greek[1]] + greek[2], ""
    elif greek:
        letter, tail = _GREEK[greek[1]], greek[2]
    else:
        letter, tail = first[0], first[1:]
    parts = [_SHORTER.get(part, _GREEK.get(part, part)) for part in (tail, *rest) if part]
    return f"{letter}_{{{','.join(parts)}}}" if parts else letter


def with_real_symbols(formula: str) -> str:
    """A rule as a code's package words it, with Greek letters and signs in place of their names."""
    for plain, real in (("<=", "≤"), (">=", "≥"), ("sqrt", "√"), ("^2", "²"), ("^3", "³")):
        formula = formula.replace(plain, real)
    return _IN_WORDS.sub(lambda match: match[0] if match[1] == "psi" else _GREEK[match[1]], formula)
