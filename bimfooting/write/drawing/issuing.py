"""Which sheets have changed since the previous issue, and so take its revision code, and which parts of them."""

import hashlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bimfooting.model.geometry import Box, Point
from bimfooting.model.result import DesignResult
from bimfooting.model.revision import SheetRecord
from bimfooting.write.drawing import clouds
from bimfooting.write.drawing.changed_parts import cloud_boxes
from bimfooting.write.drawing.figure import Circle, Dimension, Figure, Part, Passage, Path, Shape
from bimfooting.write.drawing.notes import LAPS, Section, general_notes, lap_rows
from bimfooting.write.wording import status_of

_OF_EACH_ISSUE = "date", "drawn", "checked", "approved", "revision", "description"  # which alone change no sheet
_OFF_THE_HALF = 0.137  # mm, so that float noise cannot tip a round figure one way or the other
_COMPARED_AT = 100.0  # 1:100, since a typical detail is redrawn at the scale of whichever sheet it is on
_CLOUD_GAP = 0.5  # in heights of text


class Draft(NamedTuple):
    """A sheet's name and title, what is drawn inside its border, and the subject of each part of that."""

    name: str
    title: str
    content: Figure
    subjects: Sequence[str]


def sheet_records(foundation: DesignResult, sheets: Sequence[Draft]) -> list[SheetRecord]:
    """The record of each sheet, with a digest of each of its views, rows and notes.

    A sheet takes this issue's code if it is new or has changed. The first always does, since it lists the others.
    """
    site, revision = foundation.site, foundation.revision
    earlier = {record.name: record for record in site.earlier.sheets} if site.earlier else {}
    every_code = tuple(issue.code for issue in revision.issues)
    titles = sorted((key, words) for key, words in site.style.titles.items() if key not in _OF_EACH_ISSUE)
    title_block = site.name, status_of(foundation), titles, site.style.sheet
    records: list[SheetRecord] = []
    for name, title, content, subjects in sheets:
        items = [item for part, subject in zip(content.parts, subjects, strict=True) for item in _items(part, subject)]
        parts = tuple(digest for digest, _ in items)
        places = [np.round(np.add(box.low, _OFF_THE_HALF)).tolist() for _, box in items]
        if not records:
            parts += tuple(_note_digests(foundation))
        digest = _hashed(repr((title, title_block, parts, places)).encode())
        before = earlier.get(name)
        if not records or not earlier:
            codes = every_code
        elif before is None:
            codes = (revision.code,)
        else:
            codes = before.codes if before.digest == digest else (*before.codes, revision.code)
        records.append(SheetRecord(name, title, codes, digest, parts))
    return records


def cloud_changed_parts(foundation: DesignResult, draft: Draft, record: SheetRecord, room: Box, plans: int) -> None:
    """Clouds and tags each view, and each row of a schedule, that no sheet of the previous issue had.

    The sheet's first few parts are `plans`, which have their own clouds. Tags stay within `room`, mm at full size.
    """
    earlier = foundation.site.earlier
    if not earlier or not earlier.sheets or record.codes[-1] != foundation.revision.code:
        return
    issued = {part for sheet in earlier.sheets for part in sheet.parts}
    gap = _CLOUD_GAP * draft.content.em
    changed = []
    tables = []
    for part, subject in list(zip(draft.content.parts, draft.subjects, strict=True))[plans:]:
        items = _items(part, subject)
        new = [box for digest, box in items if digest not in issued]
        changed += [part.box.grown(gap)] if len(new) == len(items) else new
        tables += [box for _, box in _passages(part.figure, part.offset)]
    if changed:
        cloud_boxes(draft.content, changed, tables, room, foundation.revision.code)


def changed_notes(foundation: DesignResult) -> set[str]:
    """The notes that the previous issue did not have, and the heading of any section that has only lost some.

    The table of laps goes by its heading. With no record of the previous sheets, nothing is known to have changed.
    """
    earlier = foundation.site.earlier
    if not earlier or not earlier.sheets:
        return set()
    issued = set(earlier.sheets[0].parts)
    changed: set[str] = set()
    for section in general_notes(foundation):
        new = [note for note in section.notes if _of_words(note) not in issued]
        changed.update(new)
        if not new and _of_section(section) not in issued:
            changed.add(section.heading)
    if _of_words(repr(lap_rows(foundation))) not in issued:
        changed.add(LAPS)
    return changed


def _note_digests(foundation: DesignResult) -> Iterator[str]:
    for section in general_notes(foundation):
        yield _of_section(section)
        yield from map(_of_words, section.notes)
    yield _of_words(repr(lap_rows(foundation)))


def _of_section(section: Section) -> str:
    return _of_words("\n".join([section.heading, *sorted(section.notes)]))


def _of_words(words: str) -> str:
    return _hashed(words.encode(errors="replace"))


def _items(part: Part, subject: str) -> list[tuple[str, Box]]:
    """The digest and the place of each row of a schedule, or each view of a detail, however they are arranged."""
    rows = [(_of_words(words), box) for words, box in _passages(part.figure, part.offset)]
    if rows:
        return rows
    gap = _CLOUD_GAP * part.figure.em
    if part.figure.shapes:
        views = [(part.figure, part.box)]
    else:
        views = [(view.figure, _moved(view.box, part.offset)) for view in part.figure.parts]
    return [(_of_words(subject + _digest(view)), box.grown(gap)) for view, box in views]


def _passages(figure: Figure, offset: Point) -> Iterator[Passage]:
    for words, box in figure.passages:
        yield Passage(words, _moved(box, offset))
    for part, (x, y), _ in figure.parts:
        yield from _passages(part, (offset[0] + x, offset[1] + y))


def _moved(box: Box, offset: Point) -> Box:
    return Box.around((x + offset[0], y + offset[1]) for x, y in box)


def _digest(figure: Figure) -> str:
    """Equal for figures that look alike on paper, wherever they lie and whatever clouds they have."""
    factor = _COMPARED_AT / figure.scale
    words = []
    points: list[Point] = []
    for shape, (dx, dy) in figure.flattened():
        if shape.layer != clouds.LAYER:
            own_words, own_points = _described(shape, factor)
            words.append(own_words)
            points += [((x + dx) * factor, (y + dy) * factor) for x, y in own_points]
    places = np.round(np.subtract(points, points[0]) + _OFF_THE_HALF).astype("<i8") if points else np.zeros(0)
    return _hashed("\n".join(words).encode(errors="replace") + places.tobytes())


def _described(shape: Shape, factor: float) -> tuple[str, Sequence[Point]]:
    if isinstance(shape, Path):
        return shape.layer, shape.points
    if isinstance(shape, Circle):
        return f"{shape.layer} {shape.radius * factor + _OFF_THE_HALF:.0f}", (shape.centre,)
    if isinstance(shape, Dimension):
        return shape.label.text, (shape.frame.origin, shape.label.at)
    return f"{shape.layer} {shape.text}", (shape.at,)


def _hashed(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
