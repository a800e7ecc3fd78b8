"""Estimated loads against take-downs written out here."""

import random

import pytest
from pytest import approx

from bimfooting import InputError, design_site, load_project, write_results
from support.models import Model
from support.outputs import text_of

BARE = (
    "[estimate]\nfinishes = 1\nimposed = 2\ncladding = 0\nroof_finishes = 0.5\nroof_imposed = 0.75\nroof_cladding = 0\n"
)
COLUMN = 0.3 * 0.5 * 3 * 25


def office(xs=(0, 4, 10), ys=(0, 7), slabs=True):
    """Two storeys of 3 m, under slabs of 200 mm."""
    model = Model()
    for name, level in (("Ground", 0), ("First", 3.2), ("Roof", 6.4)):
        model.storey(name, level)
    for z in (0, 3.2):
        for x, y in ((x, y) for x in xs for y in ys):
            model.column(x, y, z)
        if slabs:
            model.block("IfcSlab", (xs[0], ys[0], z + 3), (xs[-1], ys[-1], z + 3.2))
    return model


def estimated(model, tmp_path, settings=BARE, **more):
    (tmp_path / "model.toml").write_text(settings)
    return load_project(model.save(tmp_path), code="ec2", bearing=200, estimate_loads=True, **more)


def loads(site, case):
    return {(round(c.point[0] / 1e3, 2), round(c.point[1] / 1e3, 2)): c.loads[case].n / 1e3 for c in site.columns}


def test_each_column_takes_its_tributary_area(tmp_path):
    site = estimated(office(), tmp_path)
    areas = {(x, y): width * 3.5 for x, width in ((0, 2), (4, 5), (10, 3)) for y in (0, 7)}
    assert loads(site, "dead") == approx({at: area * (2 * 5 + 1 + 0.5) + 2 * COLUMN for at, area in areas.items()})
    assert loads(site, "live") == approx({at: area * (2 + 0.75) for at, area in areas.items()})


def test_cladding_and_a_storeys_own_loads(tmp_path):
    site = estimated(office(), tmp_path, BARE + "[estimate.storeys.first]\nimposed = 7.5\ncladding = 4\n")
    assert loads(site, "live")[4, 0] == approx(17.5 * (7.5 + 0.75))
    assert loads(site, "dead")[4, 0] == approx(17.5 * 11.5 + 2 * COLUMN + 4 * 5, rel=1e-3)
    with pytest.raises(InputError, match=r"no storey 'Attic'.*'Roof'"):
        estimated(office(), tmp_path, "[estimate.storeys.Attic]\nimposed = 1\n")


def test_a_bearing_wall_shares_the_floor_and_a_partition_does_not(tmp_path):
    # The column keeps what is nearer to it than to the wall, 3 m off: the parabola x < (9 - y²)/6, of area 3 m².
    for bears, area in ((True, 3.0), (False, 3 * 3.5)):
        model = office()
        for z in (0, 3.2):
            model.block("IfcWall", (6.9, 0, z), (7.1, 7, z + 3), bearing=bears)
        assert loads(estimated(model, tmp_path), "live")[10, 0] == approx(area * 2.75, rel=0.01)


def test_a_carried_column_goes_down_by_the_lever_rule(tmp_path):
    model = office()
    before = loads(estimated(model, tmp_path), "dead")
    model.block("IfcBeam", (4, -0.15, 2.6), (10, 0.15, 3.2))
    model.column(6, 0, 3.2, height=1.6, size=(0.5, 1.0))  # stops short of the roof, so it brings only its own weight
    after = loads(estimated(model, tmp_path), "dead")
    beam, post = 6 * 0.3 * 0.6 * 25, 0.5 * 1.6 * 25
    assert [after[x, 0] - before[x, 0] for x in (4, 10)] == approx([beam / 2 + post * 2 / 3, beam / 2 + post / 3])


@pytest.mark.parametrize("seed", range(4))
def test_the_loads_sum_to_the_buildings_weight(seed, tmp_path):
    rng = random.Random(seed)
    xs, ys = ([0, *sorted(rng.sample(range(3, 24, 3), count))] for count in (3, 2))
    model = office(xs, ys)
    for _ in range(3):
        model.column(rng.uniform(1, xs[-1] - 1), rng.uniform(1, ys[-1] - 1), 3.2)
    model.block("IfcBeam", (0, -0.1, 2.5), (xs[-1], 0.1, 3))
    site = estimated(model, tmp_path, "format = 1")
    area, edge = xs[-1] * ys[-1], 2 * (xs[-1] + ys[-1])
    weight = area * (10 + 2.5 + 2) + edge * (6 + 2) + (2 * 12 + 3) * COLUMN + xs[-1] * 0.1 * 25
    assert sum(loads(site, "dead").values()) == approx(weight, rel=1e-3)
    assert sum(loads(site, "live").values()) == approx(area * (3 + 1.5))


def test_without_slabs_the_columns_outline_is_the_floor(tmp_path):
    site = estimated(office(slabs=False), tmp_path)
    assert sum(loads(site, "live").values()) == approx(10.5 * 7.5 * 2.75)
    assert any("no slabs at 3.20, 6.40 m" in warning for warning in site.warnings)


def test_given_loads_win_and_a_large_disagreement_is_said(tmp_path):
    (tmp_path / "some.csv").write_text("x,y,case,n\n0,0,dead,900\n4,0,dead,230\n4,0,live,50\n")
    site = estimated(office(), tmp_path, loads=tmp_path / "some.csv")
    assert (loads(site, "dead")[0, 0], loads(site, "dead")[4, 0]) == (900, 230)
    assert [column.load_source for column in site.columns].count("estimate") == 4
    (warning,) = (warning for warning in site.warnings if "disagree" in warning)
    assert "900 given" in warning
    assert "280 given" not in warning


def test_every_output_is_preliminary_and_the_estimate_can_be_given_back(tmp_path):
    site = estimated(office(), tmp_path)
    written = write_results(design_site(site), tmp_path / "out")
    assert [path.name for path in written if "PRELIMINARY" not in text_of(path)] == []
    given = load_project(tmp_path / "model.ifc", loads=tmp_path / "out" / "estimated-loads.csv")
    assert not given.is_preliminary
    assert loads(given, "dead") == approx(loads(site, "dead"), abs=0.051)
