"""What must be true, outside the program, for a pass to hold."""

from collections.abc import Iterator, Mapping, Sequence

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing_actions import actions_of
from bimfooting.analysis.settlement import can_settle, footing_pressures
from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.pedestal.verify import column_strengths_needed
from bimfooting.model.loads import PRECOMBINED
from bimfooting.model.support import Support
from bimfooting.model.text import Text, concrete_strength, condition, joined, measured

_FELT = 0.2  # of a footing's net pressure: less than this at the bottom of the layers hardly settles what lies below


def design_conditions(basis: DesignBasis, designs: Sequence[SystemDesign]) -> Iterator[str]:
    """The conditions that follow from the design itself. Each names the key that would settle it."""
    strengths = {column: need for design in designs for column, need in column_strengths_needed(design).items()}
    if strengths:
        own = basis.materials.concrete
        stronger = {
            column: Text("at least ", concrete_strength(need), " in")
            for column, need in strengths.items()
            if need > own
        }
        others = Text(", and ", by_value(stronger)) if stronger else ""
        least = concrete_strength(own)
        yield condition("The columns' concrete is at least ", least, others, settled_by="materials.column_concrete")
    if set(basis.cases.values()).intersection(PRECOMBINED):
        yield condition(
            "The combinations that are given include the code's for least dead load with wind or an earthquake, since "
            "uplift cannot be told apart once it is combined",
            settled_by="give the load cases",
        )
    for layers_depth in sorted({depth for design in designs for depth in _layers_too_shallow(design)}):
        depth = measured(layers_depth, "m", "g")
        yield condition(
            "The ground below ",
            depth,
            ", where the layers end, does not settle under the footings",
            settled_by="soil.layers",
        )


def by_value(phrases: Mapping[Support, str]) -> str:
    """Each phrase once, with all the columns that it is for."""
    names: dict[str, list[str]] = {}
    for column, phrase in phrases.items():
        names.setdefault(phrase, []).append(column.name)
    return joined("; ", (Text(phrase, " ", ", ".join(own)) for phrase, own in sorted(names.items())))


def _layers_too_shallow(design: SystemDesign) -> Iterator[float]:
    """The depth of the layers under each footing that loads the ground below them, by the 2:1 spread.

    A last layer that does not settle says that the ground there is firm.
    """
    if not design.basis.soils.settles:
        return
    for footing, load in zip(design.footings, footing_pressures(design, actions_of(design)), strict=True):
        soil = design.soil(footing)
        below = soil.layers_depth - (design.ground(footing) - design.bottom)
        length, width = load.size
        is_felt = length * width > _FELT * (length + below) * (width + below)
        if can_settle(design, footing) and soil.layers[-1].settles and is_felt:
            yield soil.layers_depth
