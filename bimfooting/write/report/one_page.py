"""Shortens the calculation of a pad or a strap that would not fit on one page."""

import math
from collections.abc import Sequence

from bimfooting.model.calculation import Calculation, WorkedCheck, Workings
from bimfooting.model.check import Check, worst
from bimfooting.write.report.working import Block

LINES_ON_A_PAGE = 132  # in its two columns, besides the sketch and the detailing
_LETTERS_IN_A_LINE = 78
_ALWAYS_WORKED = "bearing", "flexure", "one_way_shear", "punching", "beam_flexure", "beam_shear"  # the worst of each


def lines_in(words: str) -> int:
    """About how many lines some words take in one column. Subscripts are small, and their marks are not printed."""
    return math.ceil((len(words) - 3.5 * words.count("_{")) / _LETTERS_IN_A_LINE)


def length_of(blocks: Sequence[Block]) -> float:
    """About how many lines some blocks of working take."""
    lines = 0.0
    for block in blocks:
        lines += 0.6 + lines_in("  ".join(block[key] for key in ("title", "place", "combination", "clause")))
        lines += bool(block["verdict"])
        for line in block["lines"]:
            if "given" in line:
                figures = [" = ".join(figure) for group in line["given"] for figure in group["figures"]]
                lines += lines_in(",  ".join([*figures, *(group["note"] for group in line["given"])]))
            else:
                lines += lines_in(" = ".join(filter(None, line.values())))
    return lines


def least_needed(calculation: Calculation, governing: Check) -> Check | None:
    """The least utilised of the worked checks that may be listed instead; None if they must all be worked."""
    checks = [part.check for part in calculation.parts if isinstance(part, WorkedCheck)]
    ids = {check.id for check in checks}.intersection(_ALWAYS_WORKED)
    main = [worst(check for check in checks if check.id == id) for id in ids]
    optional = [check for check in checks if check.passes and check is not governing and check not in main]
    return min(optional, key=lambda check: check.utilisation, default=None)


def without(calculation: Calculation, check: Check) -> Calculation:
    """A calculation less the working of one check, and the loads that lead up to it."""
    parts: list[Workings | WorkedCheck] = []
    for part in calculation.parts:
        if not (isinstance(part, WorkedCheck) and part.check is check):
            parts.append(part)
        elif parts and isinstance(parts[-1], Workings):
            parts.pop()
    return calculation._replace(parts=parts)
