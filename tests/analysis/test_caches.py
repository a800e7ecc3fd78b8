"""What is remembered for speed must never stand in for a check of something else."""

from dataclasses import fields, replace

import pytest

from bimfooting.analysis.design_basis import basis_for
from bimfooting.analysis.footing import CentralBeam, Footing
from bimfooting.analysis.loading import Loading
from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.system.members import members_of
from bimfooting.elements.system.verify import verify
from bimfooting.model.fixed import Step
from bimfooting.model.reinforcement import SlabLinks
from support.projects import column, designs_of, project
from support.random_sites import random_site


@pytest.fixture(autouse=True)
def one_core(monkeypatch):
    monkeypatch.setenv("BIMFOOTING_ONE_CORE", "1")


def afresh(site, scheme):
    """With a new code and new loads, so that nothing of it is known."""
    loading = Loading([each for base in scheme.footings for each in base.columns], basis_for(site))
    return SystemDesign(loading, tuple(map(replace, scheme.footings)), scheme.straps, scheme.surroundings)


@pytest.mark.parametrize("seed", [0, 3, 4, 11, 12, 15])
def test_the_verdict_of_a_search_is_that_of_a_fresh_check(seed):
    site, schemes = designs_of(random_site(seed))
    assert schemes
    for scheme in schemes:
        assert verify(scheme) == verify(afresh(site, scheme))


def thinned(layer):
    return layer._replace(runs=(layer.runs[0][::2],))


def changes(base):
    seat, (b1, b2, *_) = base.pedestals[0], base.mesh.layers
    for mesh in (
        base.mesh.with_layer(thinned(b1)),
        base.mesh.with_layer(thinned(b2)),
        base.mesh.with_layer(b1._replace(diameter=32)),
        base.mesh.with_layer(b2._replace(leg=b2.leg + 150)),
        replace(base.mesh, links=SlabLinks(12, 100)),
    ):
        yield {"mesh": mesh}
    yield from ({name: getattr(base, name) - 50} for name in ("length", "width", "thickness"))
    yield {"frame": base.frame.moved_to((40, -25))}
    yield {"end_width": base.width + 200}
    yield {"steps": (Step(900, 800, 150),)}
    yield {"pedestals": (replace(seat, length=seat.length + 200, cage=seat.starters[0]),)}


@pytest.mark.parametrize("code", ["is456", "ec2", "aci318"])
def test_any_change_to_a_checked_base_is_checked_anew(code):
    one = column("A", dead=1100, live=400, wind={"hx": 20, "my": 70})
    site, (scheme,) = designs_of(project(one, code=code, soil={"depth": 1.5}, materials={"cover": 80}))
    checked = afresh(site, scheme)
    assert verify(checked).passes
    for change in changes(checked.footings[0]):
        changed = checked.with_footing(0, replace(checked.footings[0], **change))
        assert verify(changed) == verify(afresh(site, changed)) != verify(checked), change


def test_every_field_of_a_base_is_known_to_be_concrete_or_not():
    _, (scheme,) = designs_of(project(column("A")))
    base = scheme.footings[0]
    others = {"is_sloped": True, "beam": CentralBeam(400, 900), "plan_set_by": "", "thickness_set_by": ""}
    others |= {"corners": base.plan[:3], "given_mark": "F21"}
    tried = {name: value for change in (*changes(base), others) for name, value in change.items()}
    assert set(tried) == {field.name for field in fields(Footing)}
    same = {name for name, value in tried.items() if replace(base, **{name: value}).geometry == base.geometry}
    assert same == {"mesh", "plan_set_by", "thickness_set_by", "given_mark"}


def test_a_wider_or_deeper_strap_is_weighed_again():
    boundary = [[-0.2, -5], [12, -5], [12, 5], [-0.2, 5]]
    site, (scheme,) = designs_of(project(column("A"), column("B", 7, dead=900), boundary=boundary))
    checked = afresh(site, scheme)
    assert verify(checked).passes
    for name in ("width", "depth"):
        changed = checked.with_strap(0, replace(scheme.straps[0], **{name: getattr(scheme.straps[0], name) + 100}))
        assert verify(changed) == verify(afresh(site, changed))
        assert verify(changed).footings != verify(checked).footings


def test_like_bases_under_columns_that_stand_differently_have_their_own_starters():
    _, (scheme,) = designs_of(project(column("A")))
    base = scheme.footings[0]
    turned = scheme.with_footing(0, replace(base, frame=base.frame._replace(angle=0.3)))
    first, second = (next(b for b in members_of(s)[0].bars if b.layer == "starter") for s in (scheme, turned))
    world = [s.footings[0].frame.to_world(b.placements[0].origin[:2]) for s, b in ((scheme, first), (turned, second))]
    assert world[0] == pytest.approx(world[1])
