"""The report's calculations can be followed by hand, from what is printed alone."""

from dataclasses import replace
from functools import cache

import pytest
from pytest import approx

from bimfooting.model.formula import applied, confirmed, given, worked
from bimfooting.write.display import Display
from bimfooting.write.report.arithmetic import line_of
from bimfooting.write.report.document import report_data
from bimfooting.write.report.symbols import written
from support.printed_working import assert_can_be_followed, notes_in, value_of
from support.projects import column, foundation_of, project, wall

CODES = "is456", "bs8110", "ec2", "aci318"
WIND = {"n": 30, "hx": 12, "my": 40, "mx": -15}
ON_FOOTINGS = {"depth": 1.5, "unit_weight": 18}


def pad(name, length, width, thickness, **more):
    return {"columns": list(name), "length": length, "width": width, "thickness": thickness, **more}


@cache
def site_with_each_kind(code):
    """A pad in wind at A, a strapped pair at B and C, a combined footing under D and E, and a strip under W."""
    columns = (
        column("A", 10, 10, dead=700, live=250, wind=WIND),
        column("B", 0.3, 0, dead=500, live=150),
        column("C", 6, 0, dead=800, live=250),
        column("D", 14, 0, dead=600, live=200, b=400, h=500),
        column("E", 17, 0, dead=700, live=200, b=400, h=500),
    )
    footings = [pad("A", 2800, 2400, 550), pad("C", 2600, 2600, 600), pad("DE", 5400, 2200, 650)]
    return foundation_of(
        project(
            *columns,
            code=code,
            materials={"concrete": 30},
            soil=ON_FOOTINGS,
            boundary=[[0, -10], [40, -10], [40, 30], [0, 30]],
            footings=footings,
            walls=[wall("W", (20, 20), (28, 20), live=20)],
            design={"rationalise": 0},
        )
    )


def chapters_of(foundation, units="si"):
    chapters = report_data(replace(foundation, site=replace(foundation.site, units=units)))["chapters"]
    return {chapter["lead"].partition(" at ")[2] if chapter["facts"] else "pedestals": chapter for chapter in chapters}


def results_of(chapter, title):
    """The printed result of each line that is worked out in the first block of a title, in N, mm and MPa."""
    block = next(block for block in chapter["blocks"] if block["title"] == title)
    return {line["symbol"]: value_of(line["result"]) for line in block["lines"] if "given" not in line}


@pytest.mark.parametrize("code", CODES)
def test_each_step_gives_its_printed_result_from_symbols_that_are_defined_above_it(code):
    for units in ("si", "us"):
        chapters = chapters_of(site_with_each_kind(code), units)
        assert set(chapters) == {"A", "B", "C", "B, C", "D, E", "W", "pedestals"}
        for chapter in chapters.values():
            assert sum("formula" in line for block in chapter["blocks"] for line in block["lines"]) >= 8
            assert_can_be_followed(chapter, is_us=units == "us")

    # No main demand is taken as given: each has a formula.
    for name in ("A", "B", "C", "B, C", "D, E", "W"):
        lines = [line for block in chapters[name]["blocks"] for line in block["lines"]]
        derived = {line["symbol"] for line in lines if "formula" in line}
        main = ("Bearing", "Flexure", "One-way shear", "Punching", "Beam flexure", "Beam shear")
        sides = [block["verdict"]["sides"][0][0] for block in chapters[name]["blocks"] if block["title"] in main]
        assert len(sides) >= 2
        assert set(sides) <= derived, name
        assert not {symbol for symbol, _ in notes_in(chapters[name])} & set(sides), name


@pytest.mark.parametrize(
    "fault",
    [
        {"result": "210 kPa"},
        {"numbers": "900/(2 × 2.5)", "result": "180 kPa"},  # right in itself, but N is not 900
        {"formula": "P/(L B)"},
    ],
)
def test_the_reader_of_those_steps_notices_a_fault(fault):
    def chapter(**changes):
        data = {"given": [{"note": "given", "figures": [["N", "1000 kN"], ["L", "2 m"], ["B", "2500 mm"]]}]}
        line = {"symbol": "q", "formula": "N/(L B)", "numbers": "1000/(2 × 2.5)", "result": "200 kPa"}
        return {"blocks": [{"lines": [data, line | changes], "verdict": None}]}

    assert_can_be_followed(chapter(), is_us=False)
    with pytest.raises(AssertionError):
        assert_can_be_followed(chapter(**fault), is_us=False)


def test_a_pad_has_the_figures_of_a_hand_calculation():
    fixed = pad("A", 2200, 2200, 450, bars={"B1": "18x12", "B2": "18x12"})
    data = project(column("A", dead=632, live=204, b=400, h=400), soil={"depth": 1.2}, footings=[fixed])
    chapter = chapters_of(foundation_of(data))["A"]
    loads, flexure = results_of(chapter, "Loads on the soil"), results_of(chapter, "Flexure")
    assert (loads["W_{p}"], loads["N"]) == approx((0.4**2 * 0.75 * 7e3, 836.8e3), rel=1e-3)
    assert results_of(chapter, "Bearing")["q_{max}"] == approx(0.1977, rel=1e-3)
    assert results_of(chapter, "Ultimate loads")["q_{u}"] == approx(0.2594, rel=1e-3)
    assert (flexure["M_{u,B1}"], flexure["d_{B1}"], flexure["A_{s,B1}"]) == approx((231.1e6, 394, 2036), rel=1e-3)
    punching = results_of(chapter, "Punching")
    assert (punching["u"], punching["V_{p}"], punching["v"]) == approx((3152, 1094e3, 0.895), rel=1e-3)


def test_a_straps_reactions_follow_from_the_lever_and_sum_to_the_loads():
    foundation = site_with_each_kind("is456")
    found = results_of(chapters_of(foundation)["B, C"], "Reactions")
    edge_pad = next(each for each in foundation.members if each.role == "base" and each.supports[0].name == "B")
    span, eccentricity = 5700, edge_pad.centre[0] - 300
    assert found["R_{u,1}"] == approx(found["P_{u,1}"] * span / (span - eccentricity), rel=1e-3)
    assert found["ΣR"] == found["ΣP"] == approx(found["P_{u,1}"] + found["P_{u,2}"], rel=1e-3)
    assert 1.5 * 650e3 < found["P_{u,1}"] < 1.5 * 700e3  # the column, and some of the strap's weight


def test_a_figure_with_no_closed_form_says_that_it_is_from_a_numerical_analysis():
    lifting = column("A", dead=250, wind={"my": 130, "mx": 110})
    chapter = chapters_of(foundation_of(project(lifting, soil=ON_FOOTINGS, footings=[pad("A", 2600, 2400, 450)])))["A"]
    assert "numerical analysis of a base in partial contact" in dict(notes_in(chapter))["q_{max}"]
    assert_can_be_followed(chapter, is_us=False)


def test_a_closed_form_is_printed_only_if_it_gives_what_the_analysis_found():
    force, area = given("N", 1e6, "kN", "load"), given("A", 4e6, "m2", "area")
    assert confirmed("q", 0.25, "kPa", [force * area, force / area], "", "numerically").formula.operation == "/"
    other = confirmed("q", 0.26, "kPa", [force / area], "peak", "numerically")
    assert (other.value, other.formula, other.note) == (0.26, None, "peak, numerically")


def test_a_rule_with_metric_constants_is_worked_in_metric_units_on_a_us_job():
    stress = worked("tau_c", 0.25 * applied("sqrt", given("fck", 25, "MPa", "")), "MPa")
    line = line_of(stress, stress.formula, Display("us"))
    assert line[:3] == ("0.25 √f_{ck}", "0.25 × √(25\u00a0MPa)", "1.25 MPa = 181.3 psi")


def test_more_figures_are_put_in_where_a_difference_needs_them():
    rest = worked("V", given("N", 1234567, "kN", "") - given("R", 1230000, "kN", ""), "kN")
    assert line_of(rest, rest.formula, Display())[1:3] == ("1234.57 − 1230", "4.567 kN")


def test_symbols_are_written_as_the_codes_write_them():
    symbols = "tau_c", "fck", "VRd_c", "gamma_c", "dia_B1", "Ngamma", "M_resistance"
    assert list(map(written, symbols)) == ["τ_{c}", "f_{ck}", "V_{Rd,c}", "γ_{c}", "Ø_{B1}", "N_{γ}", "M_{R}"]
