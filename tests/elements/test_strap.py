"""Straps, against statics written out here and against the equilibrium of the whole group."""

import numpy as np
import pytest
from pytest import approx

from support.projects import checks, column, design, failing, greatest, members, project

EDGE = [[-0.2, -20], [30, -20], [30, 20], [-0.2, 20]]
CORNER = [[-0.2, -0.25], [30, -0.25], [30, 20], [-0.2, 20]]
STRAP = 25 * 0.4 * 0.9  # kN/m


def strapped(first, second, beam=None):
    pads = [{"length": 2400, "width": 3600}, {"length": 3000, "width": 3400}]
    footing = {"columns": ["A", "B"], "kind": "strap", "pads": pads, "beam": beam or {"width": 400, "depth": 900}}
    columns = column("A", 0, b=400, h=400, **first), column("B", 6, b=400, h=400, **second)
    return design(project(*columns, boundary=EDGE, design={"self_weight": 0.0}, footings=[footing]))


def outer_reaction(load, moment=0.0):
    """Moments about the inner column. The clear span is 2.3 m long, with its middle 2.65 m from that column."""
    return (load * 6 - moment + STRAP * 2.3 * 2.65) / 5


def test_reactions_and_forces_with_live_load_patterns():
    result = strapped({"dead": 450, "live": 260}, {"dead": 620, "live": 450})
    outer, inner = checks(result, "bearing")
    assert outer["demand"] == approx(outer_reaction(710) / (2.4 * 3.6))
    # The inner pad is worst when the edge column has no live load to relieve it.
    assert inner["demand"] == approx((450 + 1070 + STRAP * 2.3 - outer_reaction(450)) / (3 * 3.4))
    w = 1.5 * outer_reaction(710) / 2.4
    assert greatest(result, "beam_flexure", "top")["demand"] == approx(1065**2 / (2 * w) - 1065 * 0.2)
    assert greatest(result, "beam_shear", "inside")["demand"] == approx(1065 - w * 0.4)
    assert greatest(result, "flexure", "face of the strap")["demand"] == approx(w * 2.4 / 3.6 * 1.6**2 / 2)


def test_the_strap_takes_the_edge_columns_moment():
    result = strapped({"dead": {"n": 450, "my": -90}}, {"dead": 620})
    assert checks(result, "bearing")[0]["demand"] == approx(outer_reaction(450, -90) / (2.4 * 3.6))


def test_a_light_partner_lifts():
    result = strapped({"dead": 900, "live": 700}, {"dead": 60})
    assert "uplift" in failing(result)


@pytest.mark.parametrize(
    ("beam", "fault"), [((300, 500), "beam_flexure"), ((250, 900), "beam_shear"), ((600, 3200), "slenderness")]
)
def test_a_strap_can_fail(beam, fault):
    assert fault in failing(strapped({"dead": 900}, {"dead": 900}, dict(zip(("width", "depth"), beam, strict=True))))


def test_a_deep_strap_has_side_bars_and_closer_links_in_its_edge_footing():
    bars = members(strapped({"dead": 700}, {"dead": 900}), "strap")[0]["bars"]
    side = next(each for each in bars if each["layer"] == "side")
    assert side["count"] * 0.7854 * side["diameter_mm"] ** 2 >= 0.001 * 400 * 900
    inside, clear = (each["spacing_mm"] for each in bars if each["layer"] == "link")
    assert inside < clear <= 300


@pytest.mark.parametrize(
    ("boundary", "places"),
    [
        (EDGE, [(0, 0), (6, 2.5)]),  # oblique
        (CORNER, [(0, 0), (6, 0), (0, 5), (6, 5)]),  # a corner, whose partners are strapped in turn
        ([[-0.2, -9], [6.2, -9], [6.2, 9], [-0.2, 9]], [(0, 0), (6, 0)]),  # held at both ends
    ],
)
def test_a_group_is_in_equilibrium(boundary, places):
    columns = [column(f"C{i}", x, y, dead=500 + 90 * i, b=400, h=350) for i, (x, y) in enumerate(places)]
    result = design(project(*columns, boundary=boundary, design={"self_weight": 0.0}, materials={"unit_weight": 5}))
    assert result["status"] == "pass"
    (group,) = result["groups"]
    up = np.zeros(3)
    for check in checks(result, "bearing"):
        pad, values = group["members"][check["member"]], check["values"]
        turn = np.radians(pad["angle_deg"])
        moments = np.array([[np.cos(turn), -np.sin(turn)], [np.sin(turn), np.cos(turn)]]) @ [
            values["N ex (kNm)"],
            values["N ey (kNm)"],
        ]
        up += [values["N (kN)"], *(values["N (kN)"] * np.mean(pad["outline_m"], axis=0) + moments)]
        # The pressure is uniform, but for setting the pad out along the edge in steps of 25 mm.
        ex, ey = (1000 * abs(values[key]) / values["N (kN)"] for key in ("N ex (kNm)", "N ey (kNm)"))
        assert max(ex, ey) <= 12.5 and min(ex, ey) < 1
        peak = 1 + 6 * ex / pad["length_mm"] + 6 * ey / pad["width_mm"]
        assert check["demand"] == approx(peak * values["N (kN)"] / values["A (m2)"], rel=1e-4)
    down = sum(c["loads"]["dead"]["n"] * np.array([1, c["x"], c["y"]]) for c in columns)
    straps = sum(  # with the fill over those that are shallower than the deepest
        5 * strap["concrete_m3"]
        + 18 * strap["length_mm"] * strap["width_mm"] / 1e6 * (-strap["bottom_m"] - strap["thickness_mm"] / 1e3)
        for strap in members(result, "strap")
    )
    assert 0 < up[0] - down[0] < straps
    assert np.abs(up[1:] - down[1:]).max() < 6 * (up[0] - down[0])


def test_a_corner_footing_has_both_meshes_for_its_twisting():
    columns = [column(f"C{i}", x, y, dead=600) for i, (x, y) in enumerate([(0, 0), (6, 0), (0, 5), (6, 5)])]
    result = design(project(*columns, boundary=CORNER, design={"self_weight": 0.0}))
    corner = next(pad for pad in members(result, "base") if pad["columns"] == ["C0"])
    reaction = 1.5 * greatest(result, "bearing", corner["mark"] + ":")["values"]["N (kN)"]
    # The soil's torque about one strap, over twice the width; the straps are 0.2 and 0.25 m from the edges.
    length, width = corner["length_mm"] / 1e3, corner["width_mm"] / 1e3
    a, b = length - 0.2, width - 0.25
    twist = reaction / (length * width) * max(a * (width / 2 - 0.25), b * (length / 2 - 0.2)) / 2
    assert greatest(result, "flexure", "T1, twisting")["demand"] == approx(twist * width, rel=1e-3)
