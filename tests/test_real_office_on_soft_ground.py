import tomllib

import pytest

from support.projects import design, shared
from support.soundness import assert_laid_out

FIRM = {"allowable_bearing": 110, "subgrade_modulus": 20_000}
# Net, since stiff straps and bases are deep, and a gross limit this low leaves nothing over for the columns.
SOFT = {"allowable_bearing": 50, "bearing_is_net": True}


@pytest.mark.parametrize(("soil", "has_mat"), [(FIRM, False), pytest.param(SOFT, True, marks=pytest.mark.slow)])
def test_every_column_gets_a_footing_that_passes(soil, has_mat):
    path = shared("cases/real-office/project.toml")
    data = tomllib.loads(path.read_text(encoding="utf-8"))
    data |= {key: str((path.parent / data[key]).resolve()) for key in ("model", "loads")}
    result = design({**data, "soil": {"depth": 1.2, "unit_weight": 18, **soil}})
    assert result["status"] == "pass"
    assert any(group["kind"] == "mat" for group in result["groups"]) == has_mat
    assert_laid_out(result)
