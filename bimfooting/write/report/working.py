"""A calculation as blocks of lines, in which each figure is printed once, above its first use."""

import math
from collections.abc import Iterable
from typing import Any

from bimfooting.model.calculation import Calculation, WorkedCheck, Workings
from bimfooting.model.check import Check
from bimfooting.model.formula import Figure, Listing
from bimfooting.write.display import Display
from bimfooting.write.report.arithmetic import Line, is_a_unit, line_of, with_unit
from bimfooting.write.report.check_rows import NO_COMBINATION, check_name, values_in_words
from bimfooting.write.report.symbols import with_real_symbols, written
from bimfooting.write.wording import utilisation_of

Block = dict[str, Any]

_TITLES: dict[Listing, str] = {"data": "Data", "loads": "Unfactored loads"}


def blocks_of(
    calculation: Calculation, governing: Check, display: Display, written_out: dict[Figure, Line]
) -> list[Block]:
    """The data, the loads, and then each part of a calculation that has something new to print.

    A block has `lines`. Each is worked out, or else has `given`: figures with no formula, in groups under their notes.
    `written_out` keeps each line that is made, for a caller that sets out the same figures again.
    """
    page = _Page(display, written_out)
    page.lines_for(calculation.data)
    blocks = []
    for part in calculation.parts:
        if isinstance(part, Workings):
            lines = page.lines_for(part.figures)
            if lines:
                blocks.append(_block(part.title, lines, part.combination))
        else:
            blocks.append(_check_block(part, page, governing))
    listed = [_block(title, [{"given": page.listed(listing)}]) for listing, title in _TITLES.items()]
    return [block for block in listed if block["lines"][0]["given"]] + blocks


def _block(title: str, lines: list[Block], combination: str = "") -> Block:
    combination = "" if combination == NO_COMBINATION else combination
    return {"title": title, "place": "", "combination": combination, "clause": "", "lines": lines, "verdict": None}


def _check_block(part: WorkedCheck, page: "_Page", governing: Check) -> Block:
    check, display = part.check, page.display
    lines = page.lines_for((part.demand, part.capacity))
    sides = [
        [written(side.symbol), with_unit(side.value, check.unit, display)] for side in (part.demand, part.capacity)
    ]
    has_no_working = not (part.demand.formula or part.capacity.formula)
    return _block(check_name(check), lines, check.combination) | {
        "place": display.in_words(check.where.words),
        "clause": check.rule.clause,
        "verdict": {
            "sides": sides,
            "values": values_in_words({**check.values, **check.rule.values}, display) if has_no_working else "",
            "utilisation": utilisation_of(check),
            "passes": check.passes,
            "governs": check is governing,
        },
    }


def _are_alike(first: Figure, second: Figure) -> bool:
    return first.symbol == second.symbol and math.isclose(first.value, second.value, rel_tol=1e-7)


class _Page:
    """What has been printed so far. A symbol stands for the value that it was last given."""

    def __init__(self, display: Display, written_out: dict[Figure, Line]) -> None:
        self.display = display
        self._written_out = written_out
        self._printed: dict[str, Figure] = {}
        self._listed: dict[Listing, list[Figure]] = {listing: [] for listing in _TITLES}

    def lines_for(self, figures: Iterable[Figure]) -> list[Block]:
        """The lines that some figures need, with those of the figures that they are worked from."""
        lines: list[Block] = []
        wanted = list(figures)
        for figure in (*wanted, *wanted):  # twice, since the working of one may give an earlier symbol another value
            self._print(figure, lines)
        return lines

    def listed(self, listing: Listing) -> list[Block]:
        """The inputs that go at the head of the calculation."""
        by_note: dict[str, list[Figure]] = {}
        for figure in self._listed[listing]:
            by_note.setdefault(figure.note, []).append(figure)
        return [self._group(figures) for figures in by_note.values()]

    def _print(self, figure: Figure, lines: list[Block]) -> None:
        symbol = written(figure.symbol)
        earlier = self._printed.get(symbol)
        if is_a_unit(figure, self.display) or (earlier and _are_alike(earlier, figure)):
            return
        if figure.formula:
            if figure not in self._written_out:
                self._written_out[figure] = line_of(figure, figure.formula, self.display)
            line = self._written_out[figure]
            # Those that are worked out go first, so that the rest stand just above this line.
            for used in (*sorted(line.uses, key=lambda each: each.formula is None), *line.uses):
                self._print(used, lines)
            words = {"formula": line.formula, "numbers": line.numbers, "result": line.result}
            lines.append({"symbol": symbol, **words, "note": figure.note, "clause": figure.clause})
        elif figure.listing != "working" and earlier is None:
            self._listed[figure.listing].append(figure)
        else:
            self._add_given(figure, lines)
        self._printed[symbol] = figure

    def _add_given(self, figure: Figure, lines: list[Block]) -> None:
        """Figures with no formula run on in one line, and neighbours share their note."""
        group = self._group([figure])
        if not (lines and "given" in lines[-1]):
            lines.append({"given": [group]})
        elif lines[-1]["given"][-1]["note"] == group["note"]:
            lines[-1]["given"][-1]["figures"] += group["figures"]
        else:
            lines[-1]["given"].append(group)

    def _group(self, figures: list[Figure]) -> Block:
        first = figures[0]
        note = with_real_symbols(first.note) if first.symbol in ("limit", "needed") else first.note
        values = [[written(each.symbol), with_unit(each.value, each.unit, self.display)] for each in figures]
        return {"note": ", ".join(filter(None, (note, first.clause))) or "none acts", "figures": values}
