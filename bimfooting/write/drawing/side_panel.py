"""The first sheet's notes, legend and lists, and each sheet's remarks and revisions."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from itertools import count, groupby

from bimfooting.model.geometry import Box, Frame
from bimfooting.model.result import DesignResult
from bimfooting.model.revision import Issue, SheetRecord
from bimfooting.write.drawing import clouds
from bimfooting.write.drawing.figure import BALLOON, Circle, Figure, Part, Path
from bimfooting.write.drawing.notes import LAPS, Section
from bimfooting.write.drawing.panel import Panel
from bimfooting.write.drawing.plan_labels import draw_length_arrow
from bimfooting.write.wording import alarms

_LAPS_IN_A_ROW = 7
# In heights of text.
_SYMBOL = 9.0
_LEGEND_PITCH = 2.1


def write_alarms(panel: Panel, foundation: DesignResult, size: float) -> None:
    """Writes why a design must not be built, if it must not, at `size` times the usual lettering."""
    for alarm in alarms(foundation):
        panel.paragraph(alarm, size=size, layer="FAILURES")


def write_notes(
    panel: Panel, sections: Sequence[Section], laps: Sequence[tuple[str, str]], changed: Collection[str], code: str
) -> None:
    """Writes the notes, numbered right through, and the table of laps. Those `changed` are clouded and tagged."""

    def marked(is_changed: bool) -> AbstractContextManager[None]:
        return panel.clouded(code) if is_changed else nullcontext()

    numbers = count(1)
    for heading, notes in sections:
        with marked(heading in changed):
            panel.heading(heading)
        for is_changed, run in groupby(notes, key=lambda note: note in changed):
            with marked(is_changed):
                for note in run:
                    panel.note(next(numbers), note)
    if not laps:
        return
    panel.heading(LAPS)
    with marked(LAPS in changed):
        for start in range(0, len(laps), _LAPS_IN_A_ROW):
            sizes, lengths = zip(*laps[start : start + _LAPS_IN_A_ROW], strict=True)
            panel.table([("BAR", *sizes), ("LAP", *lengths)], [1.0] * (len(sizes) + 1))


def write_legend(panel: Panel, foundation: DesignResult) -> None:
    """Writes what the plan's lines and labels mean, for those that it has."""
    panel.heading("LEGEND")
    for symbol, meaning in _legend(foundation, panel.figure):
        top = panel.depth
        centre = panel.at(_SYMBOL / 2, 0.9)
        panel.figure.parts.append(Part(symbol, centre, Box(centre, centre)))
        panel.depth += 0.1
        panel.paragraph(meaning, indent=_SYMBOL + 1.5)
        panel.depth = max(panel.depth, top + _LEGEND_PITCH)


def _legend(foundation: DesignResult, like: Figure) -> Iterator[tuple[Figure, str]]:
    """Each symbol, drawn about its origin, with its meaning."""
    site, em, term = foundation.site, like.em, like.display.term
    swatch = Box.of_size(5 * em, 1.2 * em).corners
    line = (-_SYMBOL * em / 2, 0.0), (_SYMBOL * em / 2, 0.0)

    def drawn(path: Path) -> Figure:
        return Figure(like.scale, like.display, [path])

    def written(words: str, layer: str = "TEXT") -> Figure:
        symbol = like.blank()
        symbol.text(words, (0.0, 0.0), "centre", 0.9, layer)
        return symbol

    roles = {member.role for member in foundation.members}
    yield drawn(Path("CONCRETE", swatch, closed=True)), "Footing or beam, with its mark and size"
    if site.columns:
        yield drawn(Path("COLUMNS", Box.of_size(1.2 * em, 1.2 * em).corners, closed=True, filled=True)), "Column above"
    if "pedestal" in roles:
        yield written("C.. / P.."), term("A column's name, and its pedestal's mark")
    if site.walls:
        yield drawn(Path("WALLS", swatch, closed=True)), "Wall above"
    arrow = like.blank()
    draw_length_arrow(arrow, Frame(0.0, 0.0))
    yield arrow, "The direction of a footing's length, from left to right of its detail"
    yield drawn(Path("GRID", line)), "Grid line"
    if site.boundary:
        yield drawn(Path("BOUNDARY", line)), term("Boundary, where it is near. Build nothing beyond it")
    if site.keep_out:
        yield drawn(Path("KEEP_OUT", swatch, closed=True, hatched=True)), "Ground to keep out of"
    if site.services:
        yield drawn(Path("KEEP_OUT", line)), "Buried utility" if like.display.is_us else "Buried service"
    if site.services or any(zone.outline for zone in site.zones):
        yield drawn(Path("BEYOND", line)), "Limit of a soil zone, or of a clearance"
    if foundation.revision.history:
        outline = clouds.cloud(Box.of_size(6 * em, 0.8 * em).corners, 0.7 * em)
        yield drawn(Path(clouds.LAYER, outline, closed=True)), "Changed in the revision that its triangle names"
    balloon = Figure(0.7 * like.scale, like.display)
    balloon.shapes.append(Circle("TEXT", (0.0, 0.0), BALLOON * balloon.em))
    yield balloon, "On the details, circled numbers are bar marks"


def write_sheet_list(panel: Panel, records: Sequence[SheetRecord]) -> None:
    """Writes the number, the title and the revision of every sheet."""
    panel.heading("SHEETS")
    rows = [(record.name, record.title, record.codes[-1]) for record in records]
    longest = max(len(record.name) for record in records)
    panel.table([("SHEET", "TITLE", "REV"), *rows], (min(24, longest + 2), 40, 7))


def write_revisions(panel: Panel, issues: Sequence[Issue]) -> None:
    """Writes a table of some issues, the latest first."""
    rows = []
    for issue in reversed(issues):
        description = f"{issue.status}: {issue.description}" if issue.status else issue.description
        rows.append((issue.code, issue.date, description, issue.drawn, issue.checked, issue.approved))
    headings = "REV", "DATE", "DESCRIPTION", "BY", "CHK", "APP"
    panel.table([headings, *rows], (5.5, 10, 30, 5, 5, 5), size=0.8)


def write_fields(panel: Panel, foundation: DesignResult, placed: Collection[str]) -> None:
    """Writes those of an office's own fields that its title block has not `placed`."""
    style = foundation.site.style
    for name, label in style.own_fields.items():
        if name not in placed and style.titles[name]:
            panel.paragraph(f"{label.replace('_', ' ').upper()}: {style.titles[name]}")
