"""What to say of a key that a table does not have. A key that means something else is never offered."""

from collections.abc import Iterator
from typing import NamedTuple, get_args, get_origin

from pydantic import BaseModel

from bimfooting.read.spelling import is_misspelling

_MOST_PLACES = 3  # a key of more tables than this, such as `width`, says nothing of which was meant

# The trade's other names for a key. A name that could mean another thing, as "bearing capacity" can, is not here.
_SYNONYMS = {
    "allowable_bearing": "sbc bearing allowable_pressure allowable_bearing_pressure allowable_bearing_capacity "
    "safe_bearing_capacity",
    "friction_angle": "phi angle_of_friction",
    "undrained_strength": "cu su undrained_shear_strength",
    "unit_weight": "gamma",
    "safety_factor": "fos factor_of_safety",
    "subgrade_modulus": "ks modulus_of_subgrade_reaction",
    "base_friction": "mu friction_coefficient",
    "depth": "df founding_depth foundation_depth",
    "water_depth": "gwt water_table water_table_depth groundwater_depth",
    "frost_depth": "frost frost_line",
    "ground_slab": "slab slab_depth slab_thickness ground_slab_thickness",
    "concrete": "fck concrete_grade concrete_strength",
    "steel": "fy fyk steel_grade",
    "blinding": "mud_mat",
    "diameter": "dia",
    "angle": "rotation",
    "rotation": "angle",
    "id": "name",
}


class _Place(NamedTuple):
    """A table, and where it is in a file."""

    table: type[BaseModel]
    path: tuple[str, ...]
    is_repeated: bool = False

    @property
    def words(self) -> str:
        """Where its keys are typed, in words."""
        if not self.path:
            return "at the top of the file, before any table"
        heading = ".".join(self.path)
        return f"under [[{heading}]]" if self.is_repeated else f"under [{heading}]"


def unknown_key_advice(key: str, table: type[BaseModel], whole_file: type[BaseModel]) -> str:
    """The cause and the remedy for a key that a table lacks. `whole_file` has the other tables that it may be for."""
    meant = _meant(key, table) or _meant_inside(key, table)
    if meant:
        return f"unknown key. Did you mean `{meant}`?"
    known = f"Known here: {', '.join(table.model_fields)}"
    places = list(_places(_Place(whole_file, ())))
    if all(place.table is not table for place in places):  # it is in another kind of file
        return f"unknown key. {known}"
    homes = [place.words for place in places if key in place.table.model_fields]
    if 0 < len(homes) <= _MOST_PLACES:
        return f"unknown key here. A key of that name belongs {', or '.join(homes)}. {known}"
    for place in places:
        dotted = _meant_inside(key, place.table)
        if dotted and not place.is_repeated:
            return f"unknown key here. Did you mean `{dotted}`, {place.words}?"
    return f"unknown key. {known}"


def keys_of(whole_file: type[BaseModel]) -> set[str]:
    """The keys of every table of a file."""
    return {key for place in _places(_Place(whole_file, ())) for key in place.table.model_fields}


def _meant(key: str, table: type[BaseModel]) -> str | None:
    """The one key of a table of which this is a misspelling or another name."""
    found = []
    for known in table.model_fields:
        names = known, *_SYNONYMS.get(known, "").split()
        if any(is_misspelling(key, name) for name in names):
            found.append(known)
    return found[0] if len(found) == 1 else None


def _meant_inside(key: str, table: type[BaseModel]) -> str | None:
    """The dotted key of an inner table that has the same words, as `cover.top` has those of `top_cover`."""
    for name, field in table.model_fields.items():
        for inner in _tables_in(field.annotation, (name,)):
            dotted = (f"{name}.{known}" for known in inner.table.model_fields)
            meant = next((each for each in dotted if is_misspelling(key, each)), None)
            if meant and not inner.is_repeated:
                return meant
    return None


def _places(place: _Place) -> Iterator[_Place]:
    """A table, and every table inside it."""
    yield place
    for name, field in place.table.model_fields.items():
        for inner in _tables_in(field.annotation, (*place.path, name)):
            yield from _places(inner)


def _tables_in(annotation: object, path: tuple[str, ...], is_repeated: bool = False) -> Iterator[_Place]:
    """The tables that the key at a path may hold: itself, in a list, or under names that the user chooses."""
    container = get_origin(annotation)
    if container is None and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield _Place(annotation, path, is_repeated)
    inner_path = (*path, "NAME") if container is dict else path
    for argument in get_args(annotation):
        yield from _tables_in(argument, inner_path, is_repeated or container is list)
