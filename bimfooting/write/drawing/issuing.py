"""Which sheets have changed since the previous issue, and so take its revision code, and which parts of them."""

import hashlib
from collections.abc import Iterator, Sequence

import numpy as np

from bimfooting.model.geometry import Box, Point
from bimfooting.model.result import DesignResult
from bimfooting.model.revision import SheetRecord
from bimfooting.write.drawing import clouds
from bimfooting.write.drawing.figure import Circle, Dimension, Figure, Part, Path, Shape
from bimfooting.write.wording import status_of

_OF_EACH_ISSUE = "date", "drawn", "checked", "approved", "revision", "description"  # which alone change no sheet
_OFF_THE_HALF = 0.137  # mm, so that float noise cannot tip a round figure one way or the other
_CLOUD_GAP = 0.5  # in heights of text


def sheet_records(foundation: DesignResult, sheets: Sequence[tuple[str, str, Figure]]) -> list[SheetRecord]:
    """The record of each sheet, from its name, its title and what is drawn inside its border.

    A sheet takes this issue's code if it is new or has changed. The first always does, since it lists the others.
    """
    site, revision = foundation.site, foundation.revision
    earlier = {record.name: record for record in site.earlier.sheets} if site.earlier else {}
    every_code = tuple(issue.code for issue in revision.issues)
    titles = sorted((key, words) for key, words in site.style.titles.items() if key not in _OF_EACH_ISSUE)
    title_block = site.name, status_of(foundation), titles, site.style.sheet
    records: list[SheetRecord] = []
    for name, title, content in sheets:
        parts = tuple(_digest(part.figure) for part in content.parts)
        places = [np.round(np.add(part.box.low, _OFF_THE_HALF)).tolist() for part in content.parts]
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


def cloud_changed_parts(foundation: DesignResult, content: Figure, record: SheetRecord, plans: int) -> None:
    """Clouds and tags each detail or table of a sheet that no sheet of the previous issue had.

    Its first few parts are `plans`, which have their own clouds.
    """
    earlier = foundation.site.earlier
    if not earlier or not earlier.sheets or record.codes[-1] != foundation.revision.code:
        return
    issued = {part for sheet in earlier.sheets for part in sheet.parts}
    for part, digest in list(zip(content.parts, record.parts, strict=True))[plans:]:
        if digest not in issued:
            _cloud(content, part, foundation.revision.code)


def _cloud(content: Figure, part: Part, code: str) -> None:
    em = content.em
    outline = part.box.grown(_CLOUD_GAP * em)
    content.path(clouds.LAYER, clouds.cloud(outline.corners, em), closed=True)
    width, height = clouds.tag_size(code, em)
    taken = [Box.around(np.add(ring, offset).tolist()) for ring, offset in _lettering(part)]
    # The tag goes inside the cloud, in the first place from its top right corner that has no lettering.
    xs = np.arange(part.box.high[0] - width / 2, part.box.low[0], -width / 2).tolist()
    ys = np.arange(part.box.high[1] - height / 2, part.box.low[1], -height / 2).tolist()
    tags = (Box.of_size(width, height, (x, y)) for y in ys for x in xs)
    on_the_corner = Box.of_size(width, height, outline.high)
    tag = next((tag for tag in tags if not any(map(tag.meets, taken))), on_the_corner)
    clouds.draw_tag(content, code, tag.centre)


def _lettering(part: Part) -> Iterator[tuple[Sequence[Point], Point]]:
    for shape, offset in part.figure.flattened(part.offset):
        if isinstance(shape, Dimension):
            yield shape.label.corners, offset
        elif not isinstance(shape, Path | Circle):
            yield shape.corners, offset


def _digest(figure: Figure) -> str:
    """Equal for figures that look alike, wherever they lie and whatever clouds they have."""
    words = []
    points: list[Point] = []
    for shape, (dx, dy) in figure.flattened():
        if shape.layer != clouds.LAYER:
            own_words, own_points = _described(shape)
            words.append(own_words)
            points += [(x + dx, y + dy) for x, y in own_points]
    places = np.round(np.subtract(points, points[0]) + _OFF_THE_HALF).astype("<i8") if points else np.zeros(0)
    return _hashed("\n".join(words).encode(errors="replace") + places.tobytes())


def _described(shape: Shape) -> tuple[str, Sequence[Point]]:
    if isinstance(shape, Path):
        return shape.layer, shape.points
    if isinstance(shape, Circle):
        return f"{shape.layer} {shape.radius:.0f}", (shape.centre,)
    if isinstance(shape, Dimension):
        return shape.label.text, (shape.frame.origin, shape.label.at)
    return f"{shape.layer} {shape.text}", (shape.at,)


def _hashed(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
