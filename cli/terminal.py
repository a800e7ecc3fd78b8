"""Everything that is printed. Users' text is never read as markup."""

import math
import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from rich import box
from rich.console import Console
from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as Bar
from rich.table import Table
from rich.text import Text

from bimfooting import BimfootingError, InputError
from bimfooting.model.loads import Load
from bimfooting.model.progress import Progress
from bimfooting.model.result import DesignResult, Member
from bimfooting.model.site import Site
from bimfooting.model.support import Column, Wall, names_of
from bimfooting.write.display import Display
from bimfooting.write.replacing import Written
from bimfooting.write.wording import (
    PRELIMINARY,
    change_of,
    conditions_of,
    cost_of,
    critical_check,
    every_check_passes,
    not_checked_of,
    on_conditions,
    printable,
    section_of,
    supports_counted,
    type_size_of,
    type_steel,
    utilisation_of,
    warnings_of,
    weight_rows,
)

from .interrupts import Interrupts

_MOST_LISTED = 20


class _Row(NamedTuple):
    cells: Sequence[str]
    fails: bool = False


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """A reader that stops early, such as `head`, must not change the exit status."""
        os.dup2(os.open(os.devnull, os.O_WRONLY), self.file.fileno())


def _console(stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors="replace")  # a legacy code page lacks some letters
    return _Console(stderr=stderr, markup=False, highlight=False, emoji=False, width=None if stream.isatty() else 160)


def _say(console: Console, text: str, style: str | None = None) -> None:
    console.print(printable(text), style=style, soft_wrap=True)


def _list(
    console: Console, heading: str, items: Sequence[str], style: str | None = None, most: int | None = None
) -> None:
    if items:
        _say(console, heading, style or "bold")
        for item in items[:most]:
            _say(console, f"  - {item}")
        if most and len(items) > most:
            _say(console, f"  ... and {len(items) - most} more")


def _table(console: Console, headings: Sequence[str], rows: Iterable[_Row], numeric: Sequence[int]) -> None:
    table = Table(
        box=box.SIMPLE_HEAD if console.is_terminal else None,
        pad_edge=False,
        show_edge=False,
        collapse_padding=console.is_terminal,
    )
    for index, heading in enumerate(headings):
        table.add_column(heading, justify="right" if index in numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row.cells), style="bold red" if row.fails else None)
    if console.is_terminal:
        console.print(table)
    else:  # with no padding at the ends of lines
        for line in console.render_lines(table, pad=False):
            _say(console, "".join(segment.text for segment in line).rstrip())
    console.print()


@contextmanager
def progress_bar(interrupts: Interrupts, quiet: bool = False) -> Iterator[Progress]:
    """Shows progress: as a bar in a terminal, or in a log as a line for each long step."""
    console = _console(stderr=True)
    seen = set()
    parts = TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    with Bar(*parts, console=console, transient=True, disable=quiet or not console.is_terminal) as bar:
        task = bar.add_task("Starting", total=None)

        def report(step: str, done: int, total: int) -> None:
            interrupts.check()
            bar.update(task, description=printable(step), completed=done, total=total or None)
            if not (quiet or console.is_terminal) and total > _MOST_LISTED and step not in seen:
                seen.add(step)
                _say(console, f"{step} ...")

        yield report


def show_refusal(error: BimfootingError) -> None:
    """Prints why nothing was written."""
    console = _console(stderr=True)
    problems = error.problems if isinstance(error, InputError) else (str(error),)
    if len(problems) == 1:
        _say(console, f"Error: {problems[0]}", "red")
    else:
        _list(
            console,
            f"Error: the input has {len(problems)} problems, and nothing was written.",
            problems,
            "red",
            _MOST_LISTED,
        )


def show_design(foundation: DesignResult, quiet: bool) -> None:
    """Prints a design's summary and its verdict. If `quiet`, only what needs attention is printed, and on stderr."""
    console = _console(stderr=quiet)
    display = Display.of(foundation)
    if not quiet:
        _show_types(console, foundation, display)
        changes = [change_of(change, display) for change in foundation.revision.changes]
        if foundation.site.earlier and not changes:
            changes = ["None."]
        _list(console, f"Changes in revision {foundation.revision.code}", changes, most=2 * _MOST_LISTED)
        _list(console, "Not checked", not_checked_of(foundation))
    _list(console, "Warnings", warnings_of(foundation), "bold yellow")
    _list(console, "Conditions of a pass", conditions_of(foundation), "bold cyan")
    _list(console, "Failing checks", list(_failures(foundation, display)), "bold red", _MOST_LISTED)
    if not quiet:
        _show_totals(console, foundation, display)
    if not foundation.passes:
        _say(console, "FAIL: a footing fails or a column has none. Not for construction.", "bold red")
    elif not quiet:
        verdict = every_check_passes(foundation) + on_conditions(foundation)
        _say(console, f"PASS: {verdict}. A responsible engineer must review the design.", "bold green")


def _show_types(console: Console, foundation: DesignResult, display: Display) -> None:
    """Pedestals are listed only where they fail."""
    _say(console, f"{foundation.site.name}: {foundation.code_title}, {', '.join(foundation.grades)}", "bold")
    rows = []
    for mark, members in foundation.types.items():
        first = members[0]
        check = critical_check(members)
        if first.role == "pedestal" and check.passes:
            continue
        kind = _kind(foundation, members)
        if first.shape != "flat":
            kind += f", {first.shape}"
        verdict = utilisation_of(check) + ("" if check.passes else " FAILS")
        size, steel = type_size_of(members, display), type_steel(members, display)
        cells = mark, str(len(members)), kind, size, steel, check.id, verdict
        rows.append(_Row(cells, fails=not check.passes))
    if rows:
        headings = "Mark", "No.", "Kind", "Size" if display.is_us else "Size (mm)", "Steel", "Governs", "Util."
        _table(console, headings, rows, numeric=(1, 6))


def _kind(foundation: DesignResult, members: Sequence[Member]) -> str:
    """Footings of one mark go by the kinds of group that they are in; other members by their own."""
    first = members[0]
    if first.analysis:
        return f"mat, {first.analysis.method}"
    if first.role != "base":
        return first.kind.name
    kinds = dict.fromkeys(foundation.group_of[member].kind for member in members)
    # A footing in a mat's group is strapped to that mat.
    return "/".join("strap" if kind == "mat" else kind for kind in kinds)


def _show_totals(console: Console, foundation: DesignResult, display: Display) -> None:
    counts = Counter(group.kind if group.members else "unresolved" for group in foundation.groups)
    pedestals = sum(member.role == "pedestal" for member in foundation.members)
    groups = ", ".join(f"{count} {kind}" for kind, count in counts.items())
    console.print()
    walls = f" Walls: {len(foundation.site.walls)}." if foundation.site.walls else ""
    _say(console, f"Columns: {len(foundation.site.columns)}.{walls} Groups: {groups}. Pedestals: {pedestals}.")
    concrete = display.volume(foundation.quantities.concrete)
    steel = display.mass(foundation.quantities.steel)
    _say(console, f"Concrete {concrete}, steel {steel}. {cost_of(foundation)}")
    if foundation.site.is_preliminary:
        _say(console, PRELIMINARY, "bold yellow")


def _failures(foundation: DesignResult, display: Display) -> Iterator[str]:
    for member in foundation.members:
        for check in (check for check in member.checks if not check.passes):
            names = names_of(member.supports)
            figures = " against ".join(display.quantity(value, check.unit) for value in (check.demand, check.capacity))
            rule = f"{check.rule.clause}: {check.rule.formula}"
            yield f"{member.mark} ({names}), {check.id}, {display.in_words(check.where.words)}: {figures} ({rule})"


def show_files(written: Written, stale: Sequence[Path], quiet: bool) -> None:
    """Prints what was written, and what became of the files that were there before."""
    console = _console()
    _list(console, "Written", [] if quiet else [str(path) for path in written.paths])
    _list(console, "Left from an earlier run, and may not match", [str(path) for path in stale], "bold yellow")
    _list(_console(stderr=quiet), "Earlier files", written.notices, "bold yellow")


def show_start(site: Site | None, written: Written, quiet: bool) -> None:
    """Prints what `init` wrote, and what to do next. The sample has no site."""
    project, loads, _ = written.paths
    if site:
        warnings = [Display(site.units).with_customary(warning) for warning in site.warnings]
        _list(_console(stderr=quiet), "Warnings", warnings, "bold yellow")
    show_files(written, [], quiet)
    if not quiet:
        first = f"Give the soil in {project} and the loads in {loads}, then run" if site else "Now run"
        _say(_console(), f"{first}: bimfooting design {project}")


def show_site(site: Site) -> None:
    """Prints what was read, for `inspect`, in the project's units."""
    console = _console()
    display = Display(site.units)

    def in_units(texts: Iterable[str]) -> list[str]:
        return [display.with_customary(text) for text in texts]

    _say(console, f"{site.name}: {supports_counted(site)}", "bold")
    _show_supports(console, site, display)
    totals = [f"{case} ({site.cases[case]}): {display.quantity(n, 'kN')}" for case, n in site.total_loads.items()]
    _list(console, "Total downward load", totals)
    if site.weights:
        _list(console, "Estimated weight", [f"{name}: {figure}" for name, figure in weight_rows(site.weights, display)])
    _list(console, "Found no match", in_units(site.unmatched), "bold yellow")
    outlines = [("Boundary", site.boundary), *(("Keep out", zone) for zone in site.keep_out)]
    for name, ring in outlines:
        corners = " ".join(f"({display.position(x)}, {display.position(y)})" for x, y in ring or ())
        _say(console, f"{name}: {corners or 'none'}")
    skipped = [f"{entry.id} {entry.name}: {display.with_customary(entry.reason)}" for entry in site.skipped]
    _list(console, f"Skipped: {len(skipped)} (--json lists them all)", skipped, most=_MOST_LISTED // 2)
    _list(console, "Warnings", in_units(site.warnings), "bold yellow")
    _list(console, "Conditions of a pass", in_units(site.conditions), "bold cyan")
    _list(console, "Needed before a design", in_units(site.problems), "bold yellow", _MOST_LISTED)


def _show_supports(console: Console, site: Site, display: Display) -> None:
    if site.columns:
        axes = [axis if display.is_us else f"{axis} (m)" for axis in "xyz"]
        loads = "Loads (kip, kip-ft)" if display.is_us else "Loads (kN, kNm)"
        rows = [_column_row(column, display) for column in site.columns]
        _table(console, ("Name", "Id", *axes, "Section", "Angle", loads, "From"), rows, numeric=(2, 3, 4, 6))
    if site.walls:
        rows = [_wall_row(wall, display) for wall in site.walls]
        _table(console, ("Wall", "Start", "End", "z", "Section", "Loads"), rows, numeric=(3,))


def _column_row(column: Column, display: Display) -> _Row:
    position = map(display.position, (*column.point, column.z))
    b, h = display.small(column.b), display.small(column.h)
    section = f"Ø{b}" if column.shape == "round" else f"{b}×{h}"
    if not column.is_concrete:
        section += " (not concrete)"
    angle = f"{math.degrees(column.frame.angle) + 0.0:.1f}"
    loads = "; ".join(f"{case} {_load(load, display)}" for case, load in column.loads.items())
    return _Row((column.name, column.id, *position, section, angle, loads, column.load_source))


def _wall_row(wall: Wall, display: Display) -> _Row:
    start, end = (f"({display.position(x)}, {display.position(y)})" for x, y in wall.centre_line)
    loads = "; ".join(f"{case} {display.quantity(load.n / wall.length, 'kN/m')}" for case, load in wall.loads.items())
    return _Row((wall.name, start, end, display.position(wall.z), section_of(wall, display), loads))


def _load(load: Load, display: Display) -> str:
    parts = []
    for name, value in load._asdict().items():
        shown, _ = display.convert(value, "kNm" if name in ("mx", "my") else "kN")
        if shown:
            parts.append(f"{name}={shown:.5g}")
    return " ".join(parts) or "0"
