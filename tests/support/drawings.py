"""The lettering of the sheets, before it becomes a file."""

from shapely import Polygon, STRtree

from bimfooting.write.drawing.figure import Dimension, Text
from bimfooting.write.drawing.sheets import sheets_of


def _texts(sheet):
    shapes = ((shape.label if isinstance(shape, Dimension) else shape, at) for shape, at in sheet.figure.flattened())
    return [(text, at) for text, at in shapes if isinstance(text, Text)]


def words_on(foundation):
    return [[text.text for text, _ in _texts(sheet)] for sheet in sheets_of(foundation)]


def assert_lettering_is_clear(foundation):
    for sheet in sheets_of(foundation):
        texts = _texts(sheet)
        spaces = [Polygon([(x + dx, y + dy) for x, y in text.corners]).buffer(-1) for text, (dx, dy) in texts]
        met = STRtree(spaces).query(spaces, "intersects").T
        assert [(texts[a][0].text, texts[b][0].text) for a, b in met if a < b] == []
        paper = Polygon(sheet.paper.corners)
        assert [
            text.text
            for (text, _), space in zip(texts, spaces, strict=True)
            if not paper.contains(space) and space.area
        ] == []
