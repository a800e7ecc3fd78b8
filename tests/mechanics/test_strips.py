import numpy as np
import pytest
from pytest import approx

from bimfooting.mechanics.strips import balanced_strip, continuous_beam, lines_of, panel_coefficients


def test_a_balanced_strip_closes_at_its_far_end():
    stations = np.linspace(0, 10e3, 101)
    patches, loads = np.array([[500, 400], [8500, 600]]), np.array([[[9e5, 2e7], [5e5, 0]]])
    line = balanced_strip(stations, np.full(100, 3e3), np.full((1, 100), 120.0), patches, loads)
    assert (line.shear[0, -1], line.moment[0, -1] / 1e3) == approx((0, 0), abs=1e-3)
    # The columns have 1,400 kN and the soil 1,200, so each moves to 1,300.
    assert line.shear[0, 5] - line.shear[0, 9] + 2 * (line.shear[0, 5] - line.shear[0, 3]) == approx(
        900e3 * 13 / 14, rel=0.01
    )


def test_three_equal_spans_have_the_textbook_moments():
    stations = np.linspace(0, 15e3, 151)
    line = continuous_beam(stations, np.full((1, 150), 40.0), [0, 5e3, 10e3, 15e3])
    assert line.moment[0, [20, 50, 75]] / (40 * 5e3**2) == approx([-0.08, 0.1, -0.025], abs=1e-4)


@pytest.mark.parametrize(
    ("ratio", "continuous", "expected"),
    [
        (1.0, (2, 2), (0.024, 0.024)),
        (1.5, (2, 2), (0.040, 0.024)),
        (1.5, (1, 1), (0.059, 0.034)),
        (2, (0, 0), (0.111, 0.056)),
    ],
)
def test_panels_have_the_coefficients_of_bs8110_table_3_14(ratio, continuous, expected):
    assert panel_coefficients((4e3, 4e3 * ratio), continuous) == approx(expected, abs=1e-3)


def test_ragged_columns_gather_into_lines():
    assert lines_of([0, 5200, 300, 4900, 9000], 1000) == [[0, 2], [3, 1], [4]]
