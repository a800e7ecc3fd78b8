"""Places for bars between blocked ranges, against answers worked by hand."""

import numpy as np
from pytest import approx

from bimfooting.mechanics.free_places import BarInRow, Blocked, any_places, bridged, rearranged, respaced


def blocked(*ranges):
    return Blocked(np.reshape(ranges, (-1, 2)).astype(float))


def row(places, taken):
    return [BarInRow(place, place - 60, place + 60, taken) for place in places]


def test_only_the_bar_that_is_blocked_moves_and_by_the_least():
    assert rearranged(row([0, 100, 200], blocked((90, 130))), 40, 200) == [0, 90, 200]


def test_a_neighbour_moves_too_to_keep_the_least_spacing():
    assert rearranged(row([0, 100, 200], blocked((90, 130))), 100, 200) == [-10, 90, 200]


def test_a_row_with_no_place_has_none():
    assert rearranged(row([0, 100, 200], blocked((30, 170))), 40, 200) is None


def test_a_link_is_added_where_moving_one_would_widen_a_space():
    found = respaced([0, 100, 200], blocked((90, 120)), (0, 0), (200, 200), 30, 100)
    assert found == approx([0, 200 / 3, 400 / 3, 200])


def test_links_cannot_cross_a_range_that_is_longer_than_their_spacing():
    assert respaced([0, 100, 200, 300], blocked((90, 210)), (0, 0), (300, 300), 30, 100) is None


def test_closer_links_make_up_for_one_wide_space():
    found = bridged(blocked((190, 340)), (0, 0), (560, 600), 30, 100, 200)
    assert found == [0, 50, 100, 190, 340, 370, 470, 570]  # one at 50, or 0 to 340 would be three spaces
    assert max(np.subtract(found[3:], found[:-3])) <= 300


def test_no_space_is_wider_than_the_limit():
    assert bridged(blocked((190, 400)), (0, 0), (560, 600), 30, 100, 200) is None


def test_the_outermost_bars_stay_near_the_corners():
    starters = blocked((-130, -70), (70, 130))
    assert any_places(starters, (60, 120), 2, 50, 200) == [-70, 70]
    assert any_places(starters, (80, 120), 2, 50, 200) is None
