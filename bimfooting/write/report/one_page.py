"""Fits a calculation to its page: the length of its text, and what is only listed where that is too long."""

import math
from collections.abc import Iterator
from typing import Any

from bimfooting.model.calculation import Calculation, WorkedCheck, Workings
from bimfooting.model.check import Check, worst
from bimfooting.model.formula import Figure
from bimfooting.write.display import Display
from bimfooting.write.report.arithmetic import Line
from bimfooting.write.report.check_rows import check_row
from bimfooting.write.report.working import Block, blocks_of

Data = dict[str, Any]

# Of our own template at 6.5 pt. Having typst measure each page would double the time that it takes.
_LINE = 2.85  # mm from one to the next
_LETTERS_IN_A_LINE = 80
_LETTERS_IN_A_FACT = 66
_LETTERS_IN_A_ROW = 42
_LONGEST = 525.0  # mm of one column, which slightly smaller letters bring on to a page

_ALWAYS_WORKED = "bearing", "flexure", "one_way_shear", "punching", "beam_flexure", "beam_shear"  # the worst of each


def with_working(
    chapter: Data, calculation: Calculation, governing: Check, display: Display, is_one_page: bool
) -> Data:
    """A chapter with the `blocks` of its calculation, and the `length` that it would have in one column, mm.

    While one that should be one page is too long, the least utilised of its lesser checks is listed and not worked.
    """
    written_out: dict[Figure, Line] = {}
    while True:
        chapter = chapter | {"blocks": blocks_of(calculation, governing, display, written_out)}
        length = chapter["picture_height"] + _LINE * sum(_lines_of(chapter))
        lesser = _least_needed(calculation, governing) if is_one_page and length > _LONGEST else None
        if lesser is None:
            return chapter | {"length": round(length)}
        calculation = _without(calculation, lesser)
        chapter["checks"] = [check_row(lesser, (), display), *chapter["checks"]]


def _lines_of(chapter: Data) -> Iterator[float]:
    """About how many lines each piece of a chapter's text takes."""
    yield 7 + 1.5 * len(chapter["charts"])  # headings, and the gaps round pictures
    yield from (_lines_in(words, _LETTERS_IN_A_FACT) for _, words in chapter["facts"])
    for block in chapter["blocks"]:
        yield from _lines_of_block(block)
    yield from (0.25 + _lines_in("; ".join(row[:4]), _LETTERS_IN_A_ROW) for row in chapter["checks"])
    yield from (0.25 + _lines_in("; ".join(row), _LETTERS_IN_A_ROW) for row in chapter["checks_not_made"])
    yield _lines_in("".join(f"{row.name} {row.utilisation} ({row.clause}); " for row in chapter["detailing"]))


def _lines_of_block(block: Block) -> Iterator[float]:
    yield 0.5 + _lines_in("   ".join(block[key] for key in ("title", "place", "combination", "clause")))
    for line in block["lines"]:
        if "given" in line:
            figures = [" = ".join(figure) for group in line["given"] for figure in group["figures"]]
            yield _lines_in(",  ".join([*figures, *(group["note"] for group in line["given"])]))
        else:
            yield _lines_in(" = ".join(filter(None, line.values())))
    if block["verdict"]:
        yield 1 + _lines_in(block["verdict"]["values"])


def _lines_in(words: str, letters_in_a_line: int = _LETTERS_IN_A_LINE) -> int:
    """Subscripts are small, and their marks are not printed."""
    return math.ceil((len(words) - 3.5 * words.count("_{")) / letters_in_a_line)


def _least_needed(calculation: Calculation, governing: Check) -> Check | None:
    """The least utilised of the worked checks that may be listed instead; None if they must all be worked."""
    checks = [part.check for part in calculation.parts if isinstance(part, WorkedCheck)]
    ids = {check.id for check in checks}.intersection(_ALWAYS_WORKED)
    main = [worst(check for check in checks if check.id == id) for id in ids]
    optional = [check for check in checks if check.passes and check is not governing and check not in main]
    return min(optional, key=lambda check: check.utilisation, default=None)


def _without(calculation: Calculation, check: Check) -> Calculation:
    """A calculation less the working of one check, and the loads that lead up to it."""
    parts: list[Workings | WorkedCheck] = []
    for part in calculation.parts:
        if not (isinstance(part, WorkedCheck) and part.check is check):
            parts.append(part)
        elif parts and isinstance(parts[-1], Workings):
            parts.pop()
    return calculation._replace(parts=parts)
