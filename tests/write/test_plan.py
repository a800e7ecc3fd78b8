"""The foundation plan: its scale, its grid, what locates each footing, and its notes."""

import math
import re
from dataclasses import replace

import ezdxf
import pytest
from pytest import approx
from shapely import LineString, Point, Polygon, STRtree

from bimfooting import write_results
from bimfooting.model.site import GridLine
from bimfooting.model.units import PSI
from bimfooting.write.display import Display
from bimfooting.write.drawing.figure import Circle, Dimension, Path, Text
from bimfooting.write.drawing.grid import grid_of
from bimfooting.write.drawing.notes import general_notes, lap_rows
from bimfooting.write.drawing.site_plan import site_plans
from bimfooting.write.grades import concrete_grade
from support.drawings import words_on
from support.outputs import pages_of
from support.projects import column, foundation_of, moved, project, site_of, wall
from support.random_sites import random_site

A1 = 642, 532  # the room for the plan, mm
PLOT = [[-0.3, -40], [60, -40], [60, 40], [-0.3, 40]]
# A stands at the boundary and is strapped to B. E is 400 off the line of C and D. F's footing is given 150 off it.
CORNER = project(
    column("A", 0, 0),
    column("B", 6, 0, dead=900),
    column("C", 6, 7),
    column("D", 12.003, 7),
    column("E", 18, 7.4),
    column("F", 18, 0),
    boundary=PLOT,
    soil={"depth": 1.5},
    footings=[{"columns": ["F"], "length": 2400, "width": 2000, "centre": [18.15, 0]}],
    services=[{"name": "Sewer", "line": [[23, -10], [23, 30]], "invert": -1.0, "clearance": 1.0}],
)


@pytest.fixture(scope="module")
def corner():
    return foundation_of(CORNER)


@pytest.fixture(scope="module")
def american():
    columns = [{**column(name, x, 0), "x": f"{x} ft"} for name, x in (("A", 0), ("B", 20.5))]
    materials = {"concrete": "4000 psi", "steel": "60 ksi", "cover": "3 in"}
    return foundation_of(project(*columns, code="aci318", units="us", materials=materials, soil={"depth": "5 ft"}))


def plan_of(foundation, area=A1):
    ((_, plan),) = site_plans(foundation, area)
    return plan


def words_of(plan):
    return [shape.text for shape in plan.shapes if isinstance(shape, Text)]


def notes_of(foundation):
    return " ".join(note for section in general_notes(foundation) for note in section.notes)


def measured(plan, axis):
    """The two ends of each dimension along X or Y."""
    ends = [(each.points[0], each.points[3]) for each in plan.shapes if isinstance(each, Dimension)]
    return {(round(a[axis]), round(b[axis])) for a, b in ends if abs(a[1 - axis] - b[1 - axis]) < 0.01}


def labels_across_lines(plan):
    lines, texts = [], []
    for shape in plan.shapes:
        if isinstance(shape, Path):
            ring = Polygon(shape.points) if shape.closed else None
            lines.append(ring if shape.filled else ring.exterior if ring else LineString(shape.points))
        elif isinstance(shape, Circle) and shape.filled:
            lines.append(Point(shape.centre).buffer(shape.radius))
        elif isinstance(shape, Dimension):
            lines += map(LineString, shape.lines)
            texts.append(shape.label)
        elif isinstance(shape, Text):
            texts.append(shape)
    # The letters themselves, without the space above and below them.
    spaces = [Polygon(text.corners).buffer(-0.2 * text.height) for text in texts]
    return [texts[index].text for index in STRtree(lines).query(spaces, "intersects")[0]]


@pytest.mark.parametrize(("width", "scale"), [(642, 50), (420, 75), (330, 100), (260, 125), (215, 150), (185, 200)])
def test_the_plan_is_at_the_largest_scale_that_fits(corner, width, scale):
    """The plan shows 24.3 m, from the boundary to the sewer, and its bubbles and dimensions need over 30 mm more."""
    plan = plan_of(corner, (width, 532))
    assert plan.scale == scale
    assert plan.box.size[0] <= width * scale
    assert labels_across_lines(plan) == []


def test_a_distant_boundary_is_cropped_and_a_near_one_is_dimensioned(corner):
    plan = plan_of(corner)
    drawn = [
        point for each in plan.shapes if each.layer == "BOUNDARY" and isinstance(each, Path) for point in each.points
    ]
    assert {round(x) for x, _ in drawn} == {-300}
    assert (-300, 0) in measured(plan, 0)


def test_a_derived_grid_is_bubbled_round_and_said_to_be_derived(corner):
    grid = grid_of(corner.site)
    assert grid.lines == ({0: "1", 6000: "2", 12005: "3", 18000: "4"}, {0: "A", 7000: "B"})
    plan = plan_of(corner)
    bubbles = {each.centre for each in plan.shapes if isinstance(each, Circle) and not each.filled}
    assert sorted(each.text for each in plan.shapes if isinstance(each, Text) and each.at in bubbles) == list("1234AB")
    assert {(0, 6000), (6000, 12005), (12005, 18000), (0, 18000)} <= measured(plan, 0)
    assert "The grid is derived" in notes_of(corner)
    assert "A/1 at X=0.000, Y=0.000; B/4 at X=18.000, Y=7.000" in notes_of(corner)


def test_the_models_grid_is_used_and_not_called_derived(corner):
    lines = [
        GridLine("X1", (1000, 0), (1000, 1)),
        GridLine("Y1", (0, 0), (1, 0)),
        GridLine("S", (0, -2000), (9000, 7000)),
    ]
    with_grid = replace(corner, site=replace(corner.site, grid=tuple(lines)))
    plan = plan_of(with_grid)
    assert {"X1", "Y1", "S"} <= set(words_of(plan))
    assert (1000, 6000) in measured(plan, 0)
    assert "derived" not in notes_of(with_grid)
    assert labels_across_lines(plan) == []


def test_columns_that_are_named_by_a_grid_name_its_derived_lines():
    columns = [column(f"{letter}{number}", x, 6 * number) for letter, x in (("A", 0), ("B", 5)) for number in (1, 2, 3)]
    grid = grid_of(site_of(project(*columns)))
    assert [grid.name_at((each["x"] * 1000, each["y"] * 1000)) for each in columns[2:4]] == ["A/3", "B/1"]


def test_whatever_is_off_the_grid_is_dimensioned_from_it(corner):
    plan = plan_of(corner)
    assert (7000, 7400) in measured(plan, 1)
    assert {(16950, 18000), (18000, 19350)} <= measured(plan, 0)
    edge = corner.footing_under("A")
    far_edge = max(x for x, _ in next(m for m in corner.members if m.mark == edge.mark and m.role == "base").outline)
    assert any(start == 0 and end == approx(far_edge, abs=2.5) for start, end in measured(plan, 0))
    assert all(int(each.label.text) % 5 == 0 for each in plan.shapes if isinstance(each, Dimension))


def test_members_have_their_marks_and_sizes_and_columns_are_filled(corner):
    plan = plan_of(corner)
    words = words_of(plan)
    (strap,) = (member for member in corner.members if member.role == "strap")
    assert f"SB1 {strap.size[1]:.0f} × {strap.thickness:.0f}" in words
    assert any(re.fullmatch(r"2400 × 2000 × \d+|2000 × 2400 × \d+", each) for each in words)
    assert any(re.fullmatch(r"C / P\d", each) for each in words)
    assert any(each.startswith("Sewer, invert -1.000") for each in words)
    assert sum(isinstance(each, Path) and each.filled for each in plan.shapes) == 6


def test_a_turned_site_has_a_turned_grid_with_the_same_bays():
    foundation = foundation_of(moved(project(column("A"), column("B", 6), column("C", 6, 7)), 30, 100, 50))
    plan = plan_of(foundation)
    assert grid_of(foundation.site).frame.angle == approx(math.radians(30))
    assert sorted(each.label.text for each in plan.shapes if isinstance(each, Dimension)) == ["6000", "7000"]
    assert labels_across_lines(plan) == []


def test_a_skew_wall_is_located_by_its_ends():
    walls = [wall("W1", (0, 0), (8, 0)), wall("W2", (0, 3), (8, 3)), wall("W3", (0.5, 6), (7.2, 9.5))]
    plan = plan_of(foundation_of(project(walls=walls)))
    assert {(0, 500), (7200, 8000)} <= measured(plan, 0)
    assert labels_across_lines(plan) == []


def test_a_wall_that_runs_through_several_parts_is_named_and_located_on_them():
    walls = [wall("W1", (0, 0), (60, 0)), wall("W2", (0.4, 8), (59.3, 8))]
    _, *parts = (plan for _, plan in site_plans(foundation_of(project(walls=walls)), (250, 250)))
    assert len(parts) > 1
    assert all({"W1", "W2"} <= set(words_of(part)) for part in parts)
    assert (0, 400) in measured(parts[0], 0)
    assert (59300, 60000) in measured(parts[-1], 0)
    assert all(part.box.size[0] <= 250 * part.scale and not labels_across_lines(part) for part in parts)


@pytest.mark.parametrize("seed", [4, 22])
def test_no_label_crosses_a_line(seed):
    foundation = foundation_of(random_site(seed))
    for area in (A1, (260, 260)):
        assert [labels_across_lines(plan) for _, plan in site_plans(foundation, area)[-1:]] == [[]]


def test_an_unresolved_column_is_named_on_the_plan_and_in_the_notes(corner):
    groups = [replace(group, members=()) if group.supports[0].name == "E" else group for group in corner.groups]
    unresolved = replace(corner, groups=tuple(groups))
    assert "E UNRESOLVED" in words_of(plan_of(unresolved))
    assert "No footing is designed for E." in notes_of(unresolved)


def test_the_notes_give_grades_and_laps_and_no_keys(corner):
    notes = notes_of(corner)
    assert "Use concrete M25" in notes
    assert "The columns' concrete is at least M25" in notes
    # IS 456 26.2.1: 12 × 435 / (4 × 2.24) is 583, and 1.4 times that for a lap at the top, 816.
    assert ("Ø12", "850") in lap_rows(corner)
    assert re.findall(r"[a-z]+[._][a-z_]+|\[", notes) == []


def test_what_is_not_checked_is_noted_without_the_key_that_would_check_it():
    foundation = foundation_of(
        project(column("A"), soil={"method": "vesic", "friction_angle": 32, "unit_weight": 18, "depth": 1.5})
    )
    assert "Settlement: give [[soil.layers]] to have it checked." in foundation.not_checked
    assert "a friction angle of at least 32°" in notes_of(foundation)
    assert " Settlement. " in notes_of(foundation)


@pytest.mark.parametrize(
    ("code", "strength", "grade"),
    [
        ("ec2", 28, "C28/35"),
        ("ec2", 30, "C30/37"),
        ("ec2", 26, "C28/35"),
        ("bs8110", 35, "C28/35"),
        ("bs8110", 30, "C25/30"),
        ("is456", 25, "M25"),
        ("is456", 27, "M30"),
        ("aci318", 28, "28 MPa"),
    ],
)
def test_concrete_is_written_as_the_least_grade_that_is_strong_enough(corner, code, strength, grade):
    assert concrete_grade(replace(corner, site=replace(corner.site, code=code)), strength) == grade


@pytest.mark.parametrize(
    ("ratio", "words"),
    [(8, """1 1/2" = 1'-0\""""), (12, """1" = 1'-0\""""), (96, """1/8" = 1'-0\""""), (480, """1" = 40'""")],
)
def test_us_scales(ratio, words):
    assert Display("us").scale(ratio) == words
    assert Display().scale(ratio) == f"1:{ratio}"


def test_a_us_job_is_on_arch_d_in_its_own_words_and_units(american, tmp_path):
    write_results(american, tmp_path, only=["pdf", "dxf"])
    assert american.site.style.sheet.size == approx((36 * 25.4, 24 * 25.4))
    page = pages_of(tmp_path / "drawings.pdf")[0]
    assert "SCALE AT ARCH D" in page
    assert """FOUNDATION PLAN 1/4" = 1'-0\"""" in page
    notes = notes_of(american)
    assert "f'c = 4000 psi" in notes
    assert concrete_grade(american, 27.6) == concrete_grade(american, 4000 * PSI)
    assert re.findall(r"\d (?:mm|m|kN|kPa|MPa)\b|blinding|starter|[Cc]entre|pedestal", notes) == []
    footing = next(american.members)
    assert f"T.O.F. {-5 + footing.thickness / 304.8:.2f}'" in words_on(american)[0]

    drawing = ezdxf.readfile(tmp_path / "drawings.dxf")
    (bay,) = (each for each in drawing.modelspace().query("DIMENSION") if each.get_measurement() == approx(246))
    assert bay.dxf.text == "<>"
    assert drawing.dimstyles.get(bay.dxf.dimstyle).dxf.dimlunit == 4  # feet and inches
    assert [each.text for each in bay.virtual_entities() if each.dxftype() == "MTEXT"] == ["20'-6\""]


def test_every_figure_in_the_dxf_is_what_its_dimension_measures(corner, tmp_path):
    write_results(corner, tmp_path, only=["dxf"])
    drawing = ezdxf.readfile(tmp_path / "drawings.dxf")
    audit = drawing.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    dimensions = [each for each in drawing.modelspace().query("DIMENSION") if each.dxf.text == "<>"]
    assert len(dimensions) > 20
    for dimension in dimensions:
        (figure,) = (each.text for each in dimension.virtual_entities() if each.dxftype() == "MTEXT")
        assert float(figure) == approx(dimension.get_measurement(), abs=0.501)
    assert not any(each.dxf.text[0].isdigit() for each in drawing.modelspace().query("DIMENSION"))
