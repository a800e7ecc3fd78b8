"""The punching stress that a column's moments add on a closed perimeter, MPa. They bend along x, and along y."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bimfooting.codes.ec2.punching import moment_shares, perimeter_moduli
from bimfooting.codes.protocol import PunchingRules
from bimfooting.model.formula import PI, Figure, Term, applied, given, total, worked
from bimfooting.model.perimeter import Perimeter

_ABOUT = "yx"  # the axis of the moment that bends along x, and along y


class Transfer(NamedTuple):
    """The moments that a loaded area transfers to a slab, across a perimeter of some length."""

    rules: PunchingRules
    sides: Sequence[Figure]  # of the loaded area
    length: Figure
    depth: Figure
    moments: Sequence[Term]


def added_on_a_perimeter(transfer: Transfer, offset: Figure, perimeter: Perimeter | None) -> Iterator[Term]:
    """By EN 1992-1-1 eq. 6.51 or 6.43, by BS 8110's effective shear, or by eccentric shear (IS 456 and ACI 318)."""
    rules, sides, length, depth, moments = transfer
    extents = [worked(f"u_{'xy'[axis]}", sides[axis] + 2 * offset, "mm") for axis in (0, 1)]
    if rules.is_rounded:
        if perimeter:
            moduli = [
                given(f"W_{_ABOUT[axis]}", modulus, "m2", "eq. 6.40, summed numerically round the perimeter")
                for axis, modulus in enumerate(perimeter_moduli(perimeter).tolist())
            ]
            yield _by_plastic_shear(moments, sides, moduli) / depth
            yield _by_both_moments(moments, extents) / (length * depth)
    elif rules.grows_with_steel:
        yield _by_effective_shear(moments, extents) / (length * depth)
    else:
        yield total(_by_eccentric_shear(moments[axis], extents, depth, axis) for axis in (0, 1))


def added_at_the_faces(transfer: Transfer) -> Iterator[Term]:
    """As on the basic perimeter of EN 1992-1-1, or on the first one of BS 8110."""
    rules, sides, length, depth, moments = transfer
    if not rules.is_rounded:
        yield _by_effective_shear(moments, [side + 3 * depth for side in sides]) / (length * depth)
        return
    moduli = []
    for axis in (0, 1):
        along, across = sides[axis], sides[1 - axis]
        formula = along**2 / 2 + along * across + 4 * across * depth + 16 * depth**2 + 2 * PI * depth * along
        moduli.append(worked(f"W_1{_ABOUT[axis]}", formula, "m2", "eq. 6.41"))
    basic = worked("u_1", 2 * (sides[0] + sides[1]) + 4 * PI * depth, "mm")
    yield _by_plastic_shear(moments, sides, moduli) * basic / (length * depth)
    yield _by_both_moments(moments, [side + 4 * depth for side in sides]) / (length * depth)


def _by_eccentric_shear(moment: Term, extents: Sequence[Figure], depth: Figure, axis: int) -> Term:
    along, across = extents[axis], extents[1 - axis]
    share = worked(f"gamma_v{_ABOUT[axis]}", 1 - 1 / (1 + 2 * applied("sqrt", along / across) / 3), "-")
    modulus = worked(f"Z_{_ABOUT[axis]}", depth * (along**2 + 3 * along * across + depth**2) / 3, "mm3", "J/c")
    return share * moment / modulus


def _by_effective_shear(moments: Sequence[Term], extents: Sequence[Term]) -> Term:
    return 1.5 * (moments[0] / extents[1] + moments[1] / extents[0])


def _by_plastic_shear(moments: Sequence[Term], sides: Sequence[Figure], moduli: Sequence[Figure]) -> Term:
    shares = moment_shares((sides[0].value, sides[1].value)).tolist()
    factors = [given(f"k_{_ABOUT[axis]}", shares[axis], "-", "Table 6.1") for axis in (0, 1)]
    return _root_of_squares(*(factors[axis] * moments[axis] / moduli[axis] for axis in (0, 1)))


def _by_both_moments(moments: Sequence[Term], extents: Sequence[Term]) -> Term:
    return 1.8 * _root_of_squares(moments[0] / extents[1], moments[1] / extents[0])


def _root_of_squares(first: Term, second: Term) -> Term:
    return applied("sqrt", first**2 + second**2) if first.figures and second.figures else first + second
