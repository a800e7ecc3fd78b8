import pytest

import bimfooting
from bimfooting.write.design_json import design_data
from support.projects import shared
from support.soundness import assert_laid_out


@pytest.mark.parametrize(("bearing", "has_mat"), [(110, False), (70, True)])
def test_every_column_gets_a_footing_that_passes(bearing, has_mat):
    site = bimfooting.load_project(shared("cases/real-office/project.toml"), bearing=bearing)
    result = design_data(bimfooting.design_site(site))
    assert result["status"] == "pass"
    assert any(group["kind"] == "mat" for group in result["groups"]) == has_mat
    assert_laid_out(result)
