"""Every check from a column down to its footing: its joint, its starters and its pedestal."""

from collections.abc import Iterable

from bimfooting.analysis.footing import Footing, Pedestal
from bimfooting.analysis.starter_sections import columns_in, starters_by_section, takes_starters
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.base_plate import plate_checks
from bimfooting.checks.bolts_in_pedestal import BoltsInCage, top_link_checks
from bimfooting.checks.joint import COLUMN_STRENGTH_NEEDED, column_grades, column_joint_checks, lap_and_cover_checks
from bimfooting.checks.joint_sections import Joint, column_joint, margin_around_column, pedestal_joint
from bimfooting.checks.pedestal import pedestal_checks
from bimfooting.checks.plate_joint import plate_joints
from bimfooting.model.check import Check, Location
from bimfooting.model.reinforcement import Cage
from bimfooting.model.support import Column, Support


def checks_at_pedestal(design: SystemDesign, footing: Footing, pedestal: Pedestal) -> list[Check]:
    """The checks of each column's joint, with its starters or its plate, and of a pedestal that has any height."""
    basis = design.basis
    height = design.pedestal_height(footing, pedestal)
    plates = plate_joints(design, footing, pedestal)
    checks: list[Check] = []
    for plate in plates:
        checks += plate_checks(basis, plate, is_on_pedestal=height > 0)
    for column, starters in starters_by_section(design, pedestal):
        if column.is_on_a_plate:
            continue
        joint = column_joint(design, footing, pedestal, column)
        if isinstance(column, Column) and takes_starters(column) and not _suits(starters, joint):
            # It has the type of a footing whose columns share a cage where these do not, or the other way about.
            least = basis.code.min_starters(joint.area, joint.force)
            checks.append(Check.at_least("min_steel", Location(f"bars {joint.where}"), 0.0, least, "mm2"))
            continue
        checks += column_joint_checks(basis, joint, starters)
        if starters:
            margin = margin_around_column(design, footing, pedestal, column)
            checks += lap_and_cover_checks(basis, joint, starters, margin)
    if height:
        cage = pedestal.starters[0] if pedestal.matches_column else pedestal.cage
        if cage is None:
            raise ValueError("a pedestal cannot be verified before it has bars")
        checks += pedestal_checks(basis, pedestal_joint(design, footing, pedestal), cage, height)
        if plates:
            checks += BoltsInCage(basis, pedestal, height, cage, plates).checks()
            checks += top_link_checks(basis, pedestal, cage)
    return checks


def _suits(starters: Cage | None, joint: Joint) -> bool:
    """Whether there are starters, and they have the shape of the joint's section."""
    return starters is not None and starters.is_round == joint.is_round


def _strength_needed(checks: Iterable[Check]) -> float:
    """The strength that the checks of one joint ask of a column whose concrete is not known, MPa."""
    needs = (check.rule.values.get(COLUMN_STRENGTH_NEEDED) for check in checks)
    return max((need.value for need in needs if need), default=0.0)


def column_strengths_needed(design: SystemDesign) -> dict[Support, float]:
    """The least grade that each concrete column's joint passes with, MPa; none if their strength is given."""
    basis = design.basis
    if basis.materials.column_concrete is not None:
        return {}
    grades = column_grades(basis)
    needs: dict[Support, float] = {}
    for footing in design.footings:
        for pedestal in footing.pedestals:
            for column, cage in starters_by_section(design, pedestal):
                if isinstance(column, Column) and column.is_concrete:
                    joint = column_joint(design, footing, pedestal, column)
                    need = _strength_needed(column_joint_checks(basis, joint, cage))
                    grade = next((grade for grade in grades if grade >= need - 1e-6), grades[-1])
                    needs |= dict.fromkeys(columns_in(column), grade)
    return needs
