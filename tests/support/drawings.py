"""The lettering of the sheets, before it becomes a file."""

import re
from bisect import bisect
from functools import lru_cache

from pytest import approx
from shapely import Polygon, STRtree

from bimfooting.write.design_json import design_data
from bimfooting.write.drawing import sheets
from bimfooting.write.drawing.figure import Dimension, Path, Text

sheets_of = lru_cache(4)(sheets.sheets_of)  # outside a run they would be drawn afresh each time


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


def figures_in(figure):
    yield figure
    for part in figure.parts:
        yield from figures_in(part.figure)


def words_in(figure):
    shapes = (shape.label if isinstance(shape, Dimension) else shape for shape, _ in figure.flattened())
    return [shape.text for shape in shapes if isinstance(shape, Text)]


def titles_in(figure):
    return [shape.text for shape in figure.shapes if isinstance(shape, Text) and shape.layer == "TITLE"]


def details_on(foundation, heading):
    """The details on the sheets whose heading starts with some words, such as "F1  "."""
    figures = (figure for sheet in sheets_of(foundation) for figure in figures_in(sheet.figure))
    headed = (figure for figure in figures if figure.parts and titles_in(figure.parts[0].figure))
    return [figure for figure in headed if titles_in(figure.parts[0].figure)[0].startswith(heading)]


def views_of(foundation, heading):
    """The views under a heading, by their titles."""
    views = (part.figure for detail in details_on(foundation, heading) for part in detail.parts[1:])
    return {titles_in(view)[-1]: view for view in views}


def schedules_on(foundation):
    """Each schedule's rows, as cells by heading, read from the ruled lines and the lettering of the sheets."""
    schedules = {}
    for figure in (figure for sheet in sheets_of(foundation) for figure in figures_in(sheet.figure)):
        title = next(iter(titles_in(figure)), "").removesuffix(", CONTINUED")
        if title.endswith(" SCHEDULE"):
            schedules.setdefault(title, []).extend(_rows_of(figure))
    return schedules


def _rows_of(table):
    corners = [point for shape in table.shapes if isinstance(shape, Path) for point in shape.points]
    xs, ys = sorted({x for x, _ in corners}), sorted({-y for _, y in corners})
    cells = [[[] for _ in xs[1:]] for _ in ys[1:]]
    for shape in table.shapes:
        if isinstance(shape, Text) and ys[0] < -shape.at[1] < ys[-1]:
            cells[bisect(ys, -shape.at[1]) - 1][bisect(xs, shape.at[0]) - 1].append(shape.text)
    headings, *rows = ([" ".join(cell) for cell in row] for row in cells)
    return [dict(zip(headings, row, strict=True)) for row in rows]


def row_for(schedules, mark, names):
    """The one row that is for the member of a mark at some columns or walls."""
    rows = [row for rows in schedules.values() for row in rows if row.get("MARK", "").removesuffix(" FAILS") == mark]
    (row,) = [row for row in rows if set(names) in [set(place.split("+")) for place in row["AT"].split(", ")]]
    return row


def assert_members_can_be_read(foundation):
    """Every size and set of bars in design.json, of a job in mm and Ø, is in its member's rows or its own detail."""
    data, schedules = design_data(foundation), schedules_on(foundation)
    names = {each["id"]: each["name"] for each in data["columns"] + data["walls"]}
    columns = {row["COLUMN"]: row for row in schedules.get("COLUMN SCHEDULE", [])}
    for member in (member for group in data["groups"] for member in group["members"]):
        at = [names[each] for each in member["columns"] + member["walls"]]
        row = row_for(schedules, member["mark"], at)
        own_detail = [text for detail in details_on(foundation, member["mark"] + "  ") for text in words_in(detail)]
        if row.get("DETAIL", "its own") == "its own":
            assert own_detail
        else:
            assert details_on(foundation, f"DETAIL {row['DETAIL']}  ")
            assert not own_detail
        _assert_sizes_are_in(row, member)
        cells = list(row.values())
        if member["role"] != "strap":
            cells += [cell for name in at if name in columns for cell in columns[name].values()]
        for bars in member["bars"]:
            spacing = f" @ {bars['spacing_mm']:.0f}" if bars["spacing_mm"] and bars["count"] > 1 else ""
            words = f"{bars['count']}-Ø{bars['size']}{spacing} (bar {bars['mark']})"
            is_listed = re.search(rf"(?<!\d){re.escape(words)}", " | ".join(cells))
            assert is_listed or ("see detail" in str(cells) and bars["mark"] in own_detail), (member["mark"], words)
            if bars["layer"][0] in "BT" and bars["shape"] in ("L", "U"):
                leg = bars["legs_mm"][0] if bars["shape"] == "U" else min(bars["legs_mm"])
                assert re.search(rf"{bars['layer']}[BT\d, ]*: {leg:.0f}\b", row["END LEGS"])


def _assert_sizes_are_in(row, member):
    length, width, thickness = (f"{member[key]:.0f}" for key in ("length_mm", "width_mm", "thickness_mm"))
    level = member["bottom_m"]
    if member["role"] == "base":
        assert (row["L"], row["D"].split(" to ")[-1]) == (length, thickness)
        assert width in row["W"].split(" to ")
        assert float(row["UNDERSIDE"]) == approx(level, abs=6e-4)
    elif member["role"] == "pedestal":
        assert (sorted(row["SIZE"].split(" × ")), row["H"]) == (sorted((length, width)), thickness)
        assert float(row["TOP"]) == approx(level + member["thickness_mm"] / 1000, abs=6e-4)
    else:
        assert (row["L"], row["b × D"]) == (length, f"{width} × {thickness}")
        assert float(row["SOFFIT"]) == approx(level, abs=6e-4)


def assert_dimensions_are_round(foundation):
    """In the details of the members, to 5 mm."""
    for mark in foundation.types:
        for shape, _ in (each for detail in details_on(foundation, mark + "  ") for each in detail.flattened()):
            if isinstance(shape, Dimension) and not shape.is_lettered:
                assert int(shape.label.text) % 5 == 0, (mark, shape.label.text)
                assert shape.length == approx(int(shape.label.text), abs=0.51)
