"""Designs seeded awkward plots, and counts those that pass with no odd base.

From the tests folder: python -m benchmarks.plots [SEED ...] [--first 0] [--count 100] [--sheets FOLDER]
`support/odd_bases.py` says what is odd.
"""

import argparse
import time
from pathlib import Path
from typing import NamedTuple

from bimfooting.write.design_json import design_data
from support.awkward_plots import KINDS, awkward_plot
from support.odd_bases import odd_bases
from support.projects import foundation_of
from support.soundness import assert_bars_have_cover, assert_laid_out

_ROWS, _COLUMNS = 4, 5  # of plans on a sheet
_COLOURS = {"base": "#c9d8ea", "strap": "#f0b070", "beam": "#f0b070", "pedestal": "#303030"}


class Outcome(NamedTuple):
    title: str
    data: dict
    result: dict
    faults: list


def judged(title, data):
    """A project's design, with whatever does not pass and whatever is odd."""
    foundation = foundation_of(data)
    result = design_data(foundation)
    unsound = [group for group in result["groups"] if group["status"] != "pass"]
    faults = [f"{'+'.join(group['columns'])}: {group['status']}" for group in unsound]
    try:
        assert_laid_out(result)
        assert_bars_have_cover(foundation)
    except AssertionError as error:
        faults.append(f"off the site, too close, or short of cover: {error}")
    return Outcome(title, data, result, faults + odd_bases(data, result))


def draw_sheet(outcomes, path):
    """Draws the plans of some designs side by side. Those with a fault have a red title."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(4 * _COLUMNS, 4 * _ROWS), layout="constrained")
    for number, outcome in enumerate(outcomes, start=1):
        _draw_plan(figure.add_subplot(_ROWS, _COLUMNS, number), outcome)
    figure.savefig(path, dpi=90)


def _draw_plan(axes, outcome):
    members = [member for group in outcome.result["groups"] for member in group["members"]]
    for member in sorted(members, key=lambda member: list(_COLOURS).index(member["role"])):
        axes.fill(*zip(*member["outline_m"], strict=True), facecolor=_COLOURS[member["role"]], edgecolor="k", lw=0.6)
    for column in outcome.data["columns"]:
        axes.plot(column["x"], column["y"], "k.")
        axes.annotate(column["id"], (column["x"], column["y"]), (5, 5), textcoords="offset points", fontsize=8)
    axes.margins(0.08)
    axes.set(xlim=axes.get_xlim(), ylim=axes.get_ylim(), aspect="equal", xticks=[], yticks=[])
    axes.fill(*zip(*outcome.data["boundary"], strict=True), fill=False, edgecolor="r", lw=1)
    axes.set_title("\n".join([outcome.title, *outcome.faults[:2]]), fontsize=10, color="r" if outcome.faults else "k")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", nargs="*", type=int)
    parser.add_argument("--first", type=int, default=0, help="the first seed, where none are named")
    parser.add_argument("--count", type=int, default=100, help="how many seeds, from that one")
    parser.add_argument("--sheets", type=Path, help="a folder for PNG sheets of the plans")
    arguments = parser.parse_args()
    outcomes = []
    for seed in arguments.seeds or range(arguments.first, arguments.first + arguments.count):
        data, start = awkward_plot(seed), time.process_time()
        outcome = judged(f"{seed} {KINDS[seed % len(KINDS)]} {data['code']}", data)
        outcomes.append(outcome)
        print(f"{outcome.title}, {time.process_time() - start:.1f} s:", "; ".join(outcome.faults) or "good", flush=True)
    print(f"{sum(not outcome.faults for outcome in outcomes)} of {len(outcomes)} pass with no odd base")
    if arguments.sheets:
        arguments.sheets.mkdir(parents=True, exist_ok=True)
        for first in range(0, len(outcomes), _ROWS * _COLUMNS):
            draw_sheet(outcomes[first : first + _ROWS * _COLUMNS], arguments.sheets / f"plots-{first:03}.png")


if __name__ == "__main__":
    main()
