"""A beam's bars are checked where they lie, against figures worked by hand."""

from pytest import approx

from bimfooting.analysis.design_basis import basis_for
from bimfooting.checks.anchorage import EndForces
from bimfooting.checks.beam import BarEnd, BeamForces, BeamShape, Peak, beam_section, end_check, face_checks
from bimfooting.checks.moved_bars import corner_checks, passes_its_columns, straight_end_checks
from bimfooting.model.frozen import replace
from bimfooting.model.reinforcement import BarRows, BeamBars, MovedRows
from support.projects import column, project, site_of

# A strap 400 by 800, between 400 mm columns 6 m apart. Inside its 10 mm links there is 280 mm.
SHAPE = BeamShape(400, 800, (50, 50), -200, 6200, 6000, 0)
BARS = BeamBars(BarRows(20, (3,), 400), BarRows(16, (3,), 150), 10, 2, (200,), 12, 0)
END = EndForces("B", True, 5800, -1, 200, 30e3, 0.0, "-")
FORCES = BeamForces((Peak("span", 200e6, 1500, "-"),), (), (), (), (END,))
STRAIGHT = SHAPE._replace(straight_ends=frozenset({BarEnd(on_top=True, at_start=False)}))


def basis():
    return basis_for(site_of(project(column("A"))))


def moved(*places, inset=10):
    return replace(BARS, top=MovedRows(20, (3,), 400, (places,), (inset,)))


def test_a_row_that_is_lowered_has_less_depth():
    assert beam_section(SHAPE, moved(-130, 0, 130, inset=42).top, 10, on_top=True).depth == 800 - 50 - 10 - 42


def test_the_gaps_are_those_of_the_bars_where_they_lie():
    checks = {
        str(each.where): each for each in face_checks(basis(), SHAPE, FORCES, moved(-120, -80, 120).top, 10, True)
    }
    assert (checks["top, greatest"].demand, checks["top, least gap"].capacity) == (200, 20)
    assert not checks["top, greatest"].passes
    assert not checks["top, least gap"].passes


def test_an_outermost_bar_stays_within_half_the_greatest_spacing_of_its_corner():
    (check,) = corner_checks(basis(), SHAPE, FORCES, moved(-40, 40, 120))
    assert (check.demand, check.capacity) == (130 - 40, (150 + 20) / 2)  # IS 456 Table 15, for 500 MPa


def test_a_corner_with_no_bar_is_stated_under_torsion():
    checks = corner_checks(basis(), SHAPE, replace(FORCES, torque=20e6), moved(-80, 0, 120))
    assert [(check.id, check.state) for check in checks] == [("spacing", "pass"), ("torsion", "not checked")]


def test_a_bar_whose_leg_is_left_off_has_only_its_straight_length():
    bent, straight = (end_check(basis(), each, FORCES, END, BARS.top, 10, BARS.links(0)) for each in (SHAPE, STRAIGHT))
    assert straight.capacity == 400 - 50 - 10 - 5  # less the cover, half the bar, and what is rounded off
    assert bent.capacity >= 350 + 8 * 20


def test_a_straight_bar_goes_a_third_of_its_anchorage_into_the_column():
    (check,) = straight_end_checks(basis(), STRAIGHT, FORCES, BARS)
    assert check.demand == approx(20 * 0.87 * 500 / (4 * 1.4 * 1.6) / 3, rel=0.01)  # IS 456 26.2.1, in M25


def test_bars_that_are_drawn_in_must_still_reach_the_centre_of_the_column():
    assert passes_its_columns(basis(), SHAPE._replace(end=6050), FORCES)
    assert not passes_its_columns(basis(), SHAPE._replace(end=6045), FORCES)
