"""A sheet's border and title block, from the template, with the panels that stand in it."""

from collections.abc import Mapping, Sequence
from functools import partial
from string import Template

from bimfooting.model.geometry import Box, Point
from bimfooting.model.result import DesignResult
from bimfooting.model.revision import Issue, SheetRecord
from bimfooting.model.style import Artwork, Caption, Image, Style
from bimfooting.write.drawing import side_panel
from bimfooting.write.drawing.figure import Figure, Path, Text
from bimfooting.write.drawing.issuing import changed_notes
from bimfooting.write.drawing.notes import general_notes, lap_rows
from bimfooting.write.drawing.panel import Panel, fill_box
from bimfooting.write.drawing.text_metrics import shortened, text_width
from bimfooting.write.wording import alarms, status_of

_LEAST_LETTERS = 1.8  # mm on paper
_LOGO_HEIGHT = 20.0  # where the template has no box for it
_LATEST_ISSUES = 5  # that a box of revisions has room for; the first sheet's panel then has them all


def border(
    foundation: DesignResult, figure: Figure, record: SheetRecord, records: Sequence[SheetRecord], scale: str
) -> Figure:
    """Draws the border, title block and panels of one sheet of a set on a figure. `scale` is in words."""
    style = foundation.site.style
    issues = [issue for issue in foundation.revision.issues if issue.code in record.codes]
    last = issues[-1]  # a sheet that has not changed is as it was then
    values = {
        **style.titles,
        **{"revision": last.code, "description": last.description, "date": last.date},
        **{"drawn": last.drawn, "checked": last.checked, "approved": last.approved},
        **{"project": foundation.site.name, "code": foundation.code_title, "status": status_of(foundation)},
        **{"sheet": record.name, "sheets": str(len(records)), "title": record.title, "scale": scale},
    }
    figure.path("FRAME", Box((0, 0), _scaled(style.sheet.size, figure)).corners, closed=True)
    artwork = Artwork(style.sheet.lines, style.sheet.fills, style.sheet.captions)
    _draw_artwork(figure, artwork, values, is_alarm=bool(alarms(foundation)))
    if isinstance(style.logo, Artwork):
        _draw_artwork(figure, style.logo.fitted(logo_box(style)), {}, is_alarm=False)
    _panels(foundation, figure, issues, records, is_first=record is records[0])
    return figure


def logo_box(style: Style) -> Box:
    """Where the logo goes, mm on paper: in its own box, or else at the head of the notes."""
    box = style.sheet.logo
    if box is None:
        notes = style.sheet.notes
        box = Box((notes.low[0], notes.high[1] - _LOGO_HEIGHT), notes.high)
    if isinstance(style.logo, Image) and style.logo.size:
        width, height = style.logo.size
        ratio = min(box.size[0] / width, box.size[1] / height)
        return Box.of_size(ratio * width, ratio * height, box.centre)
    return box


def _scaled(point: Point, figure: Figure) -> Point:
    return point[0] * figure.scale, point[1] * figure.scale


def _draw_artwork(figure: Figure, artwork: Artwork, values: Mapping[str, str], is_alarm: bool) -> None:
    for line in artwork.lines:
        figure.path("BORDER", (_scaled(point, figure) for point in line))
    for rings in artwork.fills:
        # Going back to the start after each ring leaves those inside another as holes.
        points = [point for ring in rings for point in (*ring, ring[0], rings[0][0])]
        figure.shapes.append(Path("BORDER", tuple(_scaled(at, figure) for at in points), closed=True, filled=True))
    for caption in artwork.captions:
        template = Template(caption.text)
        layer = "FAILURES" if is_alarm and "status" in template.get_identifiers() else "TEXT"
        _caption(figure, caption, template.safe_substitute(values), layer)


def _caption(figure: Figure, caption: Caption, words: str, layer: str) -> None:
    """Shrunk to its width, and at last cut short."""
    if words.strip():
        height = min(caption.height, max(_LEAST_LETTERS, caption.width / text_width(words, 1.0)))
        words = shortened(words, caption.width / height + 1e-6)
        at = _scaled(caption.at, figure)
        figure.shapes.append(Text(layer, words, at, height * figure.scale, caption.align, caption.angle))


def _panels(
    foundation: DesignResult, figure: Figure, issues: Sequence[Issue], records: Sequence[SheetRecord], is_first: bool
) -> None:
    """Whatever the template has no box for goes in that of the notes."""
    style = foundation.site.style
    sheet = style.sheet
    placed = {name for caption in sheet.captions for name in Template(caption.text).get_identifiers()}
    sections = general_notes(foundation) if is_first else []
    laps = lap_rows(foundation) if is_first else []
    changed = changed_notes(foundation) if is_first else set()

    def remarks(panel: Panel) -> None:
        if not is_first:
            side_panel.write_alarms(panel, foundation, size=1.0)
            panel.paragraph(f"For the notes, the conditions of the design and the legend, see sheet {records[0].name}.")
        side_panel.write_fields(panel, foundation, placed)

    def notes(panel: Panel) -> None:
        if is_first:
            side_panel.write_alarms(panel, foundation, size=1.5)
            side_panel.write_notes(panel, sections, laps, changed, foundation.revision.code)
            side_panel.write_legend(panel, foundation)
            side_panel.write_sheet_list(panel, records)
        if sheet.revisions is None or (is_first and len(issues) > _LATEST_ISSUES):
            panel.heading("REVISIONS")
            side_panel.write_revisions(panel, issues)
        if sheet.remarks is None:
            panel.depth += 1.0
            remarks(panel)

    box = sheet.notes
    if style.logo and sheet.logo is None:
        box = Box(box.low, (box.high[0], box.high[1] - _LOGO_HEIGHT - 2.0))
    fill_box(figure, box, notes)
    if sheet.remarks:
        fill_box(figure, sheet.remarks, remarks)
    if sheet.revisions:
        fill_box(figure, sheet.revisions, partial(side_panel.write_revisions, issues=issues[-_LATEST_ISSUES:]))
