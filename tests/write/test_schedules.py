import csv
import math
import re

import pytest
from pytest import approx

from bimfooting import write_results
from bimfooting.write.schedule.bvbs import record
from support.outputs import assert_outputs_agree, result_in, text_of
from support.projects import column, design, foundation_of, members, project

BS_8666 = {
    "00": lambda a, b, c, r, d: a,
    "11": lambda a, b, c, r, d: a + b - 0.5 * r - d,
    "21": lambda a, b, c, r, d: a + b + c - r - 2 * d,
    "51": lambda a, b, c, r, d: 2 * (a + b + c) - 2.5 * r - 5 * d,
}


@pytest.fixture(scope="module", params=["is456", "ec2"])
def written(request, tmp_path_factory):
    folder, boundary = tmp_path_factory.mktemp("schedule"), [[-0.3, -9], [20, -9], [20, 9], [-0.3, 9]]
    columns = column("A", b=304.8, h=457.2), column("B", 5, dead=900), column("C", 11, b=450, h=None)
    write_results(foundation_of(project(*columns, code=request.param, boundary=boundary, soil={"depth": 1.5})), folder)
    return folder


def test_every_form_agrees(written):
    assert_outputs_agree(written)


def test_cut_lengths_follow_from_the_scheduled_dimensions(written):
    rows = list(csv.DictReader(text_of(written / "schedule.csv").splitlines()))
    assert {row["shape_code"] for row in rows} >= {"11", "21", "99"}
    alike = {}
    for row in rows:
        a, b, c, r, d = (float(row[f"{key}_mm"] or 0) for key in ("leg_a", "leg_b", "leg_c", "bend_radius", "size"))
        assert a % 5 == b % 5 == c % 5 == int(row["cut_length_mm"]) % 25 == 0
        assert alike.setdefault((row["shape"], a, b, c, r, d), row["mark"]) == row["mark"]
        if formula := BS_8666.get(row["shape_code"]):
            assert int(row["cut_length_mm"]) == 25 * math.ceil(formula(a, b, c, r, d) / 25)
        elif row["shape"] == "link":
            assert int(row["cut_length_mm"]) >= 2 * (a + b - 4 * d) + 24 * d  # IS 2502


def test_bvbs_records_have_their_checksums_and_the_scheduled_legs(written):
    lines = (written / "schedule.abs").read_bytes().split(b"\r\n")
    bars = {b["mark"]: b for group in result_in(written)["groups"] for m in group["members"] for b in m["bars"]}
    assert lines.pop() == b""
    for line in lines:
        body, checksum = re.fullmatch(rb"(BF2D@H.*@C)(\d\d)@", line).groups()
        assert int(checksum) == 96 - sum(body) % 32
        own, geometry = bars[re.search(rb"@p(\d+)@", line)[1].decode()], line.decode().split("@G")[1]
        legs, angles = ([int(n) for n in re.findall(rf"{key}(-?\d+)@", geometry)] for key in "lw")
        if own["shape"] in ("straight", "L", "U"):
            assert (sorted(legs), angles) == (sorted(own["legs_mm"]), [90] * (len(legs) - 1) + [0])


def test_the_guidelines_own_record():
    header = dict(
        zip("jriplnedgsv", ("TestPDF", "417", "a", "1", "1000", "10", "0.888", "12", "B500A", "48", ""), strict=True)
    )
    assert record(header, "l400@w90@l600@w0@").endswith("@v@Gl400@w90@l600@w0@C72@")


def test_quantities_and_their_cost():
    fixed = [{"columns": ["A"], "length": 2400, "width": 1800, "thickness": 500}]
    rates = {"concrete": 100, "steel": 2, "formwork": 30, "excavation": 10}
    result = design(project(column("A"), soil={"depth": 1.5}, footings=fixed, rates=rates))
    totals = result["totals"]
    assert members(result, "pedestal")[0]["thickness_mm"] == 1000
    assert totals["concrete_m3"] == approx(2.4 * 1.8 * 0.5 + 0.3 * 0.45)
    assert totals["formwork_m2"] == approx(8.4 * 0.5 + 1.5)
    assert totals["blinding_m3"] == approx(2.55 * 1.95 * 0.075, abs=1e-6)
    assert totals["excavation_m3"] == approx(3.0 * 2.4 * 1.575)
    cost = 100 * (2.295 + 0.3729375) + 2 * totals["steel_kg"] + 30 * 5.7 + 10 * 11.34
    assert totals["cost"] == approx(cost, abs=0.02)
