"""[titles], an office's border and logo, and the revisions of the sheets."""

import json
import shutil
import struct
import zlib
from pathlib import Path as FilePath

import ezdxf
import pypdfium2
import pytest
from pytest import approx
from shapely import Point, Polygon

from bimfooting import InputError, design_site, load_project, write_results
from bimfooting.checks.moved_bars import joint_without_links
from bimfooting.write.display import Display
from bimfooting.write.drawing.figure import Path, Text
from bimfooting.write.drawing.grid import grid_of
from bimfooting.write.drawing.sheets import sheets_of
from support.drawings import assert_lettering_is_clear, words_on
from support.outputs import pages_of, result_in
from support.projects import column, project, save, site_of

RELEASED = FilePath(__file__).parents[1] / "released/f6de318"
SHEET = "size = [594, 420]\narea = [20, 20, 470, 400]\nnotes = [480, 70, 580, 400]\n"


def designed(folder, *columns, previous=None, **more):
    folder.mkdir(exist_ok=True)
    return design_site(load_project(save(project(*columns or [column("A")], **more), folder), previous=previous))


def issue(folder, *columns, only=("json", "dxf"), **more):
    foundation = designed(folder, *columns, **more)
    write_results(foundation, folder, only=only)
    return foundation


def codes_of(foundation):
    return [sheet.record.codes for sheet in sheets_of(foundation)]


def clouds_on(sheet):
    shapes = [(shape, at) for shape, at in sheet.figure.flattened() if shape.layer == "REVISIONS"]
    rings = [[(x + dx, y + dy) for x, y in shape.points] for shape, (dx, dy) in shapes if isinstance(shape, Path)]
    return [Polygon(ring) for ring in rings if len(ring) > 3]


@pytest.fixture(scope="module")
def issues(tmp_path_factory):
    """P01; then B moves 250 mm and the code is left as it was; then C01, for construction, with B heavier."""
    root = tmp_path_factory.mktemp("issues")
    titles = {"revision": "P01", "date": "2024-03-01", "drawn": "AB", "approved": "CD", "status": "FOR COMMENT"}
    # So far apart that the plan is too small to share its sheet with details.
    first = issue(root / "a", column("A"), column("B", 50, dead=1200), titles=titles)
    titles["date"] = "2024-04-02"
    second = issue(root / "b", column("A"), column("B", 50.25, dead=1200), titles=titles, previous=root / "a")
    titles |= {"revision": "C01", "status": "FOR CONSTRUCTION", "description": "Loads confirmed"}
    third = issue(root / "c", column("A"), column("B", 50.25, dead=2000), titles=titles, previous=root / "b")
    return root, first, second, third


def test_design_json_keeps_the_whole_history(issues):
    revision = result_in(issues[0] / "c")["revision"]
    assert [revision[key] for key in ("letter", "code", "description")] == ["C", "C01", "Loads confirmed"]
    assert [[each[key] for key in ("letter", "code", "date", "description")] for each in revision["history"]] == [
        ["A", "P01", "2024-03-01", "First issue"],
        ["B", "P02", "2024-04-02", "Changed under B"],
    ]
    words = " | ".join(words_on(issues[3])[0])
    assert words.index("C01 | 2024-04-02 | FOR CONSTRUCTION: Loads confirmed | AB | CD") < words.index(
        "P01 | 2024-03-01"
    )


def test_a_code_that_has_been_issued_is_not_used_again(issues):
    assert any("P01 has already been issued, so this one is P02" in warning for warning in issues[2].warnings)
    assert not any("already been issued" in warning for warning in issues[3].warnings)


def test_a_move_is_clouded_tagged_and_given_with_its_distance(issues):
    root, first, second, _ = issues
    (change,) = result_in(root / "b")["revision"]["changes"]
    assert (change["why"], change["moved_mm"]) == ("it moved 250 mm: B moved 250 mm", 250)
    plan = sheets_of(second)[0]
    assert [cloud.contains(Point(50250, 0)) for cloud in clouds_on(plan)].count(True) == 1
    assert not any(cloud.contains(Point(0, 0)) for cloud in clouds_on(plan))
    tags = [
        shape.text for shape, _ in plan.figure.flattened() if isinstance(shape, Text) and shape.layer == "REVISIONS"
    ]
    assert {"P02", "F2 MOVED 250"} == set(tags)
    assert not any(map(clouds_on, sheets_of(first)))


def test_only_the_sheets_that_changed_advance(issues, tmp_path):
    """A new note changes the first sheet alone, and a heavier column changes its footing's details."""
    root, _, _, third = issues
    titles = {"date": "2024-04-02", "status": "FOR COMMENT", "notes": ["Keep the gate shut."]}
    noted = designed(tmp_path, column("A"), column("B", 50, dead=1200), titles=titles, previous=root / "a")
    first, *others = codes_of(noted)
    assert (first, set(others)) == (("P01", "P02"), {("P01",)})
    unchanged = words_on(noted)[1]
    assert ("2024-03-01" in unchanged, "2024-04-02" in unchanged, "P02" in unchanged) == (True, False, False)
    assert not clouds_on(sheets_of(noted)[1])

    heavier = designed(tmp_path, column("A"), column("B", 50, dead=2000), titles=titles, previous=root / "a")
    details = next(sheet for sheet in sheets_of(heavier) if "DETAILS OF F1" in sheet.record.title)
    assert details.record.codes == ("P01", "P02")
    assert 0 < len(clouds_on(details)) < len(details.record.parts)
    assert {codes[-1] for codes in codes_of(third)} == {"C01"}  # whose status is new
    assert_lettering_is_clear(third)


def clouded_words(sheet):
    clouds = clouds_on(sheet)
    texts = [(shape, at) for shape, at in sheet.figure.flattened() if isinstance(shape, Text)]
    placed = [(text, Polygon(text.corners).centroid, at) for text, at in texts if text.layer != "REVISIONS"]
    inside = [text for text, c, (x, y) in placed if any(cloud.contains(Point(c.x + x, c.y + y)) for cloud in clouds)]
    return [text.text for text in inside]


def test_changed_notes_are_clouded_and_described(issues, tmp_path):
    columns = column("A"), column("B", 50, dead=1200)
    materials = project(*columns)["materials"] | {"concrete": 40}
    titles = {"notes": ["Shut the gate."]}
    second = issue(tmp_path / "b", *columns, materials=materials, titles=titles, previous=issues[0] / "a")
    assert second.revision.issue.description.endswith("; the materials and the notes changed")
    clouded = " ".join(clouded_words(sheets_of(second)[0]))
    assert all(words in clouded for words in ("Shut the gate.", "for all reinforced work", "LAP"))
    assert "Do not scale" not in clouded
    assert_lettering_is_clear(second)

    third = designed(tmp_path / "c", *columns, materials=materials, previous=tmp_path / "b")
    assert third.revision.issue.description == "No member changed; the notes changed"
    assert clouded_words(sheets_of(third)[0]) == ["GENERAL NOTES"]


def test_only_changed_rows_and_views_are_clouded(issues):
    clouded = [words for sheet in sheets_of(issues[3]) for words in clouded_words(sheet)]
    assert any(words.startswith("F3  ") for words in clouded)
    assert "F3" in clouded
    assert not any(words.startswith(("F1", "FOOTING SCHEDULE")) for words in clouded)


def test_views_that_are_only_rearranged_are_not_clouded(issues, tmp_path, monkeypatch):
    def places(foundation):
        return [part.box for part in sheets_of(foundation)[1].figure.parts[1].figure.parts]

    before = places(issues[1])
    monkeypatch.setattr("bimfooting.write.drawing.packing._WIDTHS", (0.2,))
    again = designed(tmp_path, column("A"), column("B", 50, dead=1200), previous=issues[0] / "a")
    assert places(again) != before
    assert not any(map(clouds_on, sheets_of(again)[1:]))


def test_changed_starters_are_named_as_they_were_and_are(issues, tmp_path):
    data = result_in(issues[0] / "a")
    members = [member for group in data["groups"] for member in group["members"] if member["columns"] == ["A"]]
    ((member, starters),) = [(each, bars) for each in members for bars in each["bars"] if bars["layer"] == "starter"]
    now = f"{starters['count']} Ø{starters['size']}"
    starters |= {"count": 10, "diameter_mm": 32}
    member["fingerprint"] = "other"
    (tmp_path / "design.json").write_text(json.dumps(data))
    (change,) = designed(tmp_path, column("A"), column("B", 50, dead=1200), previous=tmp_path).revision.changes
    assert change.why.startswith(f"its starters were 10 Ø32 and are {now}: ")


def test_a_us_note_calls_a_beams_links_stirrups(tmp_path):
    display = Display.of(designed(tmp_path, code="aci318"))
    assert "where a beam's stirrups are left out" in display.in_words(joint_without_links().rule.formula)


def test_a_derived_grid_holds_and_what_has_gone_is_clouded(issues, tmp_path):
    assert grid_of(issues[3].site).lines == ({0: "1", 50000: "2"}, {0: "A"})
    later = designed(tmp_path, column("A"), column("N", 20), column("M", 44), previous=issues[0] / "c")
    assert grid_of(later.site).lines[0] == {0: "1", 20000: "1.1", 44000: "1.2", 50000: "2"}
    assert "F3 REMOVED" in words_on(later)[0]
    assert any(cloud.contains(Point(50250, 0)) for cloud in clouds_on(sheets_of(later)[0]))


def test_with_no_record_of_the_sheets_they_all_advance(issues, tmp_path):
    shutil.copy(issues[0] / "a/design.json", tmp_path)
    again = designed(tmp_path, column("A"), column("B", 50, dead=1200), previous=tmp_path)
    assert set(codes_of(again)) == {("P01", "P02")}


def test_a_design_json_with_no_history_still_loads(issues, tmp_path):
    data = result_in(issues[0] / "c")
    data["revision"] = {key: data["revision"][key] for key in ("letter", "changes", "retired", "digests")}
    (tmp_path / "design.json").write_text(json.dumps(data))
    assert [each.code for each in designed(tmp_path, previous=tmp_path).revision.issues] == ["A", "B", "C", "D"]
    data["revision"]["history"] = [{"letter": "A", "date": 5}]
    (tmp_path / "design.json").write_text(json.dumps(data))
    with pytest.raises(InputError, match="history of revisions has been altered"):
        designed(tmp_path, previous=tmp_path)


def test_a_failure_overrules_the_offices_status(tmp_path):
    small = [{"columns": ["A"], "length": 1200, "width": 1000}]
    for words in words_on(designed(tmp_path, footings=small, titles={"status": "FOR CONSTRUCTION"})):
        assert "FAILS: NOT FOR CONSTRUCTION" in words
        assert not any(each.startswith("FOR CONSTRUCTION") for each in words)


def png(width, height):
    """A red picture."""

    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    head = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))
    rows = zlib.compress((b"\0" + b"\xff\0\0" * width) * height)
    return b"\x89PNG\r\n\x1a\n" + head + chunk(b"IDAT", rows) + chunk(b"IEND", b"")


def test_an_offices_logo_notes_and_fields_are_on_the_sheets(tmp_path):
    (tmp_path / "logo.png").write_bytes(png(40, 10))
    titles = {"logo": "logo.png", "notes": ["Keep the gate shut."], "Architect": "Studio", "fields": {"Zone": "East"}}
    issue(tmp_path, titles=titles, only=["pdf", "dxf"])
    pages = pages_of(tmp_path / "drawings.pdf")
    assert "Keep the gate shut." in pages[0]
    assert all("ARCHITECT: Studio" in page and "ZONE: East" in page for page in pages)
    picture = pypdfium2.PdfDocument(tmp_path / "drawings.pdf")[0].render(scale=25.4 / 72).to_numpy()  # a dot to the mm
    assert sorted(picture[594 - 26, 340][:3]) == [0, 0, 255]
    images = ezdxf.readfile(tmp_path / "drawings.dxf").modelspace().query("IMAGE")
    assert [image.image_def.dxf.filename for image in images] == ["logo.png"] * len(pages)


@pytest.mark.parametrize(
    ("titles", "message"),
    [
        ({"aproved": "CD"}, r"titles: `aproved`: unknown key\. Did you mean `approved`\?"),
        ({"rev": "P01"}, r"`rev`: unknown key\. Did you mean `revision`\?"),
        ({"Checked_by": "AB"}, r"`Checked_by`: unknown key\. Did you mean `checked`\?"),
        ({"allowable_bearing": 100}, r"`allowable_bearing`: unknown key here\. .* under \[soil\]"),
        ({"revision": "P 01/a"}, r"titles\.revision: 'P 01/a' is not a revision code"),
        ({"fields": {"Scale": "1:5"}}, "`Scale` is filled in by bimfooting"),
        ({"logo": "none.png"}, "none.png: there is no such file"),
        ({"logo": "project.toml"}, "titles.logo: this is not a whole PNG, JPEG, SVG or DXF file"),
    ],
)
def test_bad_titles_get_one_message(titles, message):
    with pytest.raises(InputError, match=message) as raised:
        site_of(project(column("A"), titles=titles))
    assert len(raised.value.problems) == 1


def save_border(folder, unit=1.0, shift=0.0):
    """An A2 border with a title block that is a block, with an attribute and a text that each ask for a field."""
    (folder / "house").mkdir(exist_ok=True)
    (folder / "house/sheet.toml").write_text(SHEET + 'border = "frame.dxf"')
    drawing = ezdxf.new(units=4 if unit == 1 else 1)
    block = drawing.blocks.new("TITLE")
    block.add_lwpolyline([(0, 0), (108, 0), (108, 50), (0, 50)], close=True)
    block.add_attdef("SHEET", (5, 5), dxfattribs={"height": 5})
    block.add_text("For $architect", height=3).set_placement((5, 20))
    block.add_mtext("Ours\\PLimited", dxfattribs={"char_height": 3, "insert": (5, 45)})
    block.add_solid([(90, 30), (100, 30), (95, 40)])
    space = drawing.modelspace()
    space.add_lwpolyline(
        [((x + shift) / unit, y / unit) for x, y in ((10, 10), (584, 10), (584, 410), (10, 410))], close=True
    )
    scales = {"xscale": 1 / unit, "yscale": 1 / unit}
    space.add_blockref("TITLE", (476 / unit, 10 / unit), dxfattribs=scales).add_auto_attribs({"SHEET": "X-00"})
    drawing.saveas(folder / "house/frame.dxf")


@pytest.mark.parametrize("unit", [1.0, 25.4])
def test_an_office_can_bring_its_border_as_a_dxf(tmp_path, unit):
    save_border(tmp_path, unit)
    foundation = designed(tmp_path, templates="house", titles={"architect": "Studio", "logo": "house/frame.dxf"})
    assert all({"For Studio", "Ours", "Limited"} <= set(words) for words in words_on(foundation))
    assert "ARCHITECT: Studio" not in words_on(foundation)[0]
    (number,) = (each for each in foundation.site.style.sheet.captions if each.text == "$sheet")
    assert (*number.at, number.height, number.width) == approx((481, 17.5, 5, 100.5))
    write_results(foundation, tmp_path, only=["pdf", "dxf"])


@pytest.mark.parametrize(("shift", "message"), [(300, "does not suit paper of 594 × 420"), (-0.5, None)])
def test_a_border_must_lie_on_its_paper_and_leave_the_drawings_room(tmp_path, shift, message):
    save_border(tmp_path, shift=shift)
    if message is None:
        (tmp_path / "house/sheet.toml").write_text(SHEET.replace("470, 400", "500, 400") + 'border = "frame.dxf"')
    with pytest.raises(InputError, match=message or "runs through `area` of sheet.toml"):
        designed(tmp_path, templates="house")


def test_the_templates_of_the_first_release_still_work(issues, tmp_path):
    (tmp_path / "house").mkdir()
    for name in ("sheet.toml", "layers.toml"):
        shutil.copy(RELEASED / name, tmp_path / "house")
    titles = {"client": "The council", "approved": "EF"}
    columns = column("A"), column("B", 51, dead=1200)
    foundation = issue(
        tmp_path, *columns, templates="house", titles=titles, previous=issues[0] / "a", only=["pdf", "dxf"]
    )
    assert_lettering_is_clear(foundation)
    pages = pages_of(tmp_path / "drawings.pdf")
    assert "GENERAL NOTES" in pages[0]
    assert all("The council" in page and "REVISIONS" in page and "EF" in page for page in pages)
