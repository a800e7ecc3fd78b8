import json
import math
import random

import ezdxf
import pytest
from pytest import approx
from shapely import Polygon

from bimfooting import InputError, load_project
from support.projects import column, project, save

PLOT = [(-2, -3), (18, -3), (18, 9), (-2, 9)]


def site_with(tmp_path, name, settings=None, **more):
    return load_project(
        save(project(column("A"), column("B", 7, 4), boundary=name, **settings or {}), tmp_path), **more
    )


def area(site):
    assert not site.problems
    return Polygon(site.boundary).area / 1e6


def drawing(tmp_path, units=6, scale=1.0, ring=PLOT, layer="SITE"):
    document = ezdxf.new(units=units)
    points = [(x * scale, y * scale, *rest) for x, y, *rest in ring]
    document.modelspace().add_lwpolyline(points, format="xyb", close=True, dxfattribs={"layer": layer})
    document.saveas(tmp_path / "plot.dxf")
    return document


@pytest.mark.parametrize(("units", "scale"), [(6, 1), (4, 1000), (2, 1 / 0.3048), (1, 1 / 0.0254)])
def test_a_dxf_is_read_in_its_own_units_with_its_arcs(units, scale, tmp_path):
    drawing(tmp_path, units, scale, [PLOT[0], (*PLOT[1], 1.0), *PLOT[2:]])
    assert area(site_with(tmp_path, "plot.dxf")) == approx(240 + math.pi * 36 / 2, rel=2e-4)


def test_the_layer_is_chosen_and_loose_lines_are_joined(tmp_path):
    document = drawing(tmp_path)
    wider = [(-5, -5), (25, -5), (25, 10), (-5, 10)]
    for index in (2, 0, 3, 1):
        document.modelspace().add_line(wider[index], wider[index - 1], dxfattribs={"layer": "Fence"})
    document.save()
    with pytest.raises(InputError, match=r"several layers.*SITE, Fence"):
        site_with(tmp_path, "plot.dxf")
    assert area(site_with(tmp_path, "plot.dxf", {"boundary_layer": "fence"})) == approx(450)
    assert area(site_with(tmp_path, "plot.dxf", {"boundary_layer": "fence"}, boundary_layer="SITE")) == approx(240)


def test_a_set_back_moves_every_side_in(tmp_path):
    assert area(site_with(tmp_path, PLOT, {"setback": 1.5})) == approx(17 * 9)
    assert "outside it: A" in site_with(tmp_path, PLOT, setback=1.9).problems[0]


def test_geojson_with_a_hole_and_random_rings(tmp_path):
    rng, hole = random.Random(1), [[10, 0], [12, 0], [12, 2], [10, 0]]
    for _ in range(10):
        ring = [
            [(r := rng.uniform(20, 40)) * math.cos(i * math.pi / 4), r * math.sin(i * math.pi / 4)] for i in range(8)
        ]
        shape = {"type": "Polygon", "coordinates": [[*ring, ring[0]][:: rng.choice([1, -1])], hole]}
        (tmp_path / "plot.geojson").write_text(
            json.dumps({"type": "FeatureCollection", "features": [{"type": "Feature", "geometry": shape}]})
        )
        site = site_with(tmp_path, "plot.geojson")
        assert (area(site), Polygon(*site.keep_out).area) == approx((Polygon(ring).area, 2e6))


def polygon(ring):
    return json.dumps({"type": "Polygon", "coordinates": [ring]})


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("plot.geojson", polygon([PLOT[i] for i in (0, 2, 1, 3, 0)]), "crosses itself"),
        ("plot.geojson", polygon([(77.1, 28.6), (77.101, 28.6), (77.1, 28.601), (77.1, 28.6)]), "longitude"),
        ("plot.geojson", polygon([(math.nan, 0), *PLOT]), "not a number"),
        ("plot.geojson", polygon(PLOT)[:30], "not valid GeoJSON"),
        ("plot.geojson", polygon([(x * 1e3, y * 1e3) for x, y in PLOT]), "m across"),
        ("plot.dxf", "  0\nSECTION\n  2\nHEADER\n", "cut short"),
        ("plot.dxf", "", "empty"),
        ("plot.dwg", "AC1027", r"\.dxf or \.geojson"),
    ],
)
def test_a_bad_boundary_is_refused(name, text, cause, tmp_path):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=f"{name}.*{cause}"):
        site_with(tmp_path, name)
