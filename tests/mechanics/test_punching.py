import numpy as np
from pytest import approx

from bimfooting.codes.eccentric_shear import peak_stress
from bimfooting.mechanics.punching import overhangs, perimeter_at, ways_to_edges
from bimfooting.model.geometry import Box

PLAN = Box.of_size(4000, 3000).corners


def perimeter(centre, opened=(), is_rounded=False):
    return perimeter_at(PLAN, Box.of_size(300, 500, centre), (200, 200), is_rounded, opened)


def test_inner_edge_and_corner_perimeters():
    found = [perimeter(centre) for centre in ((0, 0), (-1850, 0), (-1850, 1250))]
    assert [each.length for each in found] == approx([2 * (700 + 900), 2 * 500 + 900, 500 + 700])
    assert [each.free_edges for each in found] == [0, 1, 2]


def test_rounded_corners_are_never_longer_than_arcs():
    assert 0.997 < (perimeter((0, 0), is_rounded=True).length - 1600) / (2 * np.pi * 200) <= 1


def test_near_an_edge_a_shorter_perimeter_runs_out_to_it():
    (way,) = ways_to_edges(overhangs(PLAN, Box.of_size(300, 500, (-1550, 0))))
    assert (perimeter((-1550, 0)).length, perimeter((-1550, 0), way).length) == approx((3200, 2 * 800 + 900))


def test_eccentric_shear_of_an_inner_column_by_the_textbook_formula():
    a, b, d, force, moment = 700, 900, 400, 8e5, 1.2e8
    polar = d * a**3 / 6 + a * d**3 / 6 + d * b * a**2 / 2
    share = 1 - 1 / (1 + 2 / 3 * (a / b) ** 0.5)
    expected = force / (2 * (a + b) * d) + share * moment * a / 2 / polar
    assert peak_stress(perimeter((0, 0)), d, np.array([[force, -moment, 0]]))[0] == approx(expected)
