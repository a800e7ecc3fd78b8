"""The cost of a pad, against an exhaustive search."""

import os
import random

import pytest

from bimfooting import design_site
from support.exhaustive import least_cost
from support.projects import column, project, site_of

CODES = "is456", "bs8110", "ec2", "aci318"
# As fine as the exhaustive search, which takes the cheapest, square or not.
EVERY_OPTION = {"rationalise": 0, "size_step": 50, "spacing_step": 5}


def random_pad(seed):
    rng = random.Random(seed)
    dead, code = rng.randrange(200, 1000), CODES[seed % 4]
    wind = (
        {"hx": rng.randrange(30), "my": rng.randrange(dead // 8), "mx": rng.randrange(20)} if rng.random() < 0.5 else 0
    )
    one = column(
        "A",
        dead=dead,
        live=rng.randrange(dead // 2),
        b=rng.choice([300, 350, 400]),
        h=rng.choice([400, 450, 600]),
        wind=wind,
    )
    rates = {
        "concrete": 120,
        "steel": rng.choice([0.8, 1.2, 2.5]),
        "formwork": rng.choice([0, 25, 60]),
        "excavation": rng.choice([0, 12]),
    }
    soil, materials = (
        rng.choice([{}, {"depth": 1.5}]),
        {"concrete": 30, "steel": 420 if code == "aci318" else 500, "cover": 75 if code == "aci318" else 50},
    )
    data = project(one, bearing=rng.randrange(120, 350), soil=soil, code=code, rates=rates, materials=materials)
    return data | {"design": EVERY_OPTION}


def heavy_pad(seed):
    """On rock, where punching sets the thickness."""
    rng, data = random.Random(seed), random_pad(seed)
    data["columns"] = [column("A", dead=rng.randrange(1200, 2200), live=rng.randrange(300, 900), b=400, h=550)]
    data["soil"]["allowable_bearing"] = rng.randrange(400, 700)
    return data


def pad_on_sand(seed):
    rng, data = random.Random(seed), random_pad(seed)
    method = "ec7" if data["code"] == "ec2" else rng.choice(["vesic", "meyerhof"])
    data["soil"] = {"method": method, "friction_angle": rng.randrange(26, 33), "depth": 1.2, "unit_weight": 18}
    return data


def pads_to_try():
    """Each kind of pad under each of the four codes, or as many of each kind as BIMFOOTING_SWEEP asks for."""
    asked_for = os.environ.get("BIMFOOTING_SWEEP")
    for pad in (random_pad, heavy_pad, pad_on_sand):
        for seed in range(int(asked_for or len(CODES))):
            # On rock the ground rules out few sizes, so the exhaustive search is long.
            is_slow = pad is heavy_pad and seed > 0 and not asked_for
            yield pytest.param(pad, seed, marks=[pytest.mark.slow] if is_slow else [])


@pytest.mark.parametrize(("pad", "seed"), list(pads_to_try()))
def test_a_pad_is_within_two_percent_of_an_exhaustive_search(pad, seed):
    site = site_of(pad(seed))
    foundation = design_site(site)
    least = least_cost(site, next(foundation.members).frame, ceiling=foundation.cost / 1.02)
    assert foundation.passes
    assert least == foundation.cost / 1.02


def test_the_search_finds_what_there_is_to_find():
    site = site_of(random_pad(2))
    foundation = design_site(site)
    assert least_cost(site, next(foundation.members).frame, 1.01 * foundation.cost) <= foundation.cost + 1e-6


def test_costly_steel_buys_a_squarer_pad_than_the_least_in_area():
    site = site_of(random_pad(5))
    foundation = design_site(site)
    assert least_cost(site, next(foundation.members).frame, foundation.cost / 1.02) == foundation.cost / 1.02
