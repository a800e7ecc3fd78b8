"""The keys of the project file, their units and their plausible values."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, model_validator

from bimfooting.model.fixed import FootingKind, Shape
from bimfooting.model.loads import CaseKind
from bimfooting.model.site import MatMethod
from bimfooting.model.units import UnitSystem
from bimfooting.read import quantities as q
from bimfooting.read.ground_keys import ServiceTable, SoilTable
from bimfooting.read.key_types import (
    Angle,
    ColumnSize,
    Concrete,
    Depth,
    DrawnIn,
    EdgeLoad,
    FileOrOutline,
    FloorLoad,
    Force,
    Label,
    LengthUnit,
    Moment,
    Outline,
    PlanSize,
    Position,
    Pressure,
    Price,
    Table,
    Thickness,
    UnitWeight,
    Word,
    as_list,
    grade,
    measured_as,
    read_self_weight,
)
from bimfooting.read.steel_keys import PlateTable, SteelSectionKeys
from bimfooting.read.title_keys import TitlesTable

FORMAT = 1
_THINNEST_BLINDING = 25.0


Cover = Annotated[float, measured_as(q.SIZE.within(20, 150))]


class CoverTable(Table):
    """`cover` under [materials], where it differs from face to face or from member to member."""

    bottom: Cover | None = None
    sides: Cover | None = None
    top: Cover | None = None
    beams: Cover | None = None
    pedestals: Cover | None = None


def _none_or_castable(thickness: float) -> float:
    if 0 < thickness < _THINNEST_BLINDING:
        raise ValueError(f"{thickness:g} mm is too thin to cast. Give it in millimetres, or 0 for none")
    return thickness


def _cover_form(value: object) -> str:
    return "[by face]" if isinstance(value, dict | CoverTable) else "[all faces]"


class MaterialsTable(Table):
    """[materials]."""

    concrete: Concrete | None = None
    steel: Annotated[float, measured_as(q.STRENGTH.within(200, 700)), BeforeValidator(grade)] | None = None
    cover: (
        Annotated[
            Annotated[Cover, Tag("[all faces]")] | Annotated[CoverTable, Tag("[by face]")], Discriminator(_cover_form)
        ]
        | None
    ) = None
    blinding: Annotated[float, measured_as(q.SIZE.within(0, 300)), AfterValidator(_none_or_castable)] | None = None
    unit_weight: UnitWeight | None = None
    aggregate: Annotated[float, measured_as(q.SIZE.within(6, 40))] | None = None
    column_concrete: Concrete | None = None


class DesignTable(Table):
    """[design]: how footings are to be chosen."""

    pad_shape: Annotated[Literal["flat", "stepped", "sloped"], Word] | None = None
    combined_shape: Annotated[Literal["flat", "beam"], Word] | None = None
    mat_method: Annotated[MatMethod, Word] | None = None
    mat_share: Annotated[float, measured_as(q.RATIO.within(0, 1))] | None = None
    mat_mesh: Annotated[float, measured_as(q.SIZE.within(100, 1000))] | None = None
    self_weight: (
        Annotated[Literal["footing+fill", "footing"] | float, BeforeValidator(read_self_weight, float | str)] | None
    ) = None
    rationalise: Annotated[float, measured_as(q.RATIO.within(0, 0.5))] | None = None
    min_gap: Annotated[float, measured_as(q.SIZE.within(0, 5000))] | None = None
    min_contact: Annotated[float, measured_as(q.RATIO.within(0.3, 1))] | None = None
    min_thickness: Thickness | None = None
    max_thickness: Thickness | None = None
    size_step: Annotated[float, measured_as(q.SIZE.within(25, 500))] | None = None
    spacing_step: Annotated[float, measured_as(q.SIZE.within(5, 50))] | None = None
    max_strap_length: Depth | None = None
    preferred_bars: list[int | str] = []


class RatesTable(Table):
    """[rates]: prices for a m³ of concrete or excavation, a kg of steel, and a m² of formwork."""

    concrete: Price | None = None
    steel: Price | None = None
    formwork: Annotated[float, Field(ge=0, allow_inf_nan=False)] | None = None
    excavation: Annotated[float, Field(ge=0, allow_inf_nan=False)] | None = None


class DrawingsTable(Table):
    """[drawings]: how the members are detailed."""

    details: Annotated[Literal["each", "typical"], Word] = "each"


class ReportTable(Table):
    """[report]: what report.pdf has."""

    appendix: bool = False


class AllowancesTable(Table):
    """The loads that an estimate adds to the structure of a floor."""

    finishes: FloorLoad | None = None
    imposed: FloorLoad | None = None
    cladding: EdgeLoad | None = None


class EstimateTable(AllowancesTable):
    """[estimate]: the allowances for all floors, for the roof, and for named storeys."""

    roof_finishes: FloorLoad | None = None
    roof_imposed: FloorLoad | None = None
    roof_cladding: EdgeLoad | None = None
    slab_thickness: Annotated[float, measured_as(q.SIZE.within(0, 1000))] | None = None
    storeys: dict[Label, AllowancesTable] = {}


class SectionTable(Table):
    """`columns` under [reactions]: the column that is assumed at each support, where there is no model."""

    b: ColumnSize | None = None
    h: ColumnSize | None = None
    diameter: ColumnSize | None = None
    angle: Angle = 0.0
    material: Annotated[Literal["concrete", "steel", "timber"], Word] = "concrete"

    @property
    def sides(self) -> tuple[float, float]:
        """The section's b and h, mm; both are the diameter of a round one."""
        return self.diameter or self.b or 0.0, self.diameter or self.h or 0.0

    @model_validator(mode="after")
    def _has_one_section(self) -> "SectionTable":
        is_rectangle = self.b and self.h and not self.diameter
        is_round = self.diameter and not (self.b or self.h)
        if not (is_rectangle or is_round):
            raise ValueError("give either both b and h, or diameter")
        return self


class ReactionsTable(Table):
    """[reactions]: how an analysis program's supports lie on the columns."""

    origin: tuple[Position, Position] | None = None
    rotation: Angle | None = None
    up: Annotated[Literal["z", "y", "-z"], Word] | None = None
    nodes: dict[Label, Label] = {}
    columns: SectionTable | None = None


class PropertiesTable(Table):
    """[load_properties]: where a model keeps the loads on its columns."""

    set: Label = "Bimfooting_Loads"
    names: dict[Label, Label] = {}


class LoadTable(Table):
    """The forces and moments of one load case."""

    n: Force = 0.0
    hx: Force = 0.0
    hy: Force = 0.0
    mx: Moment = 0.0
    my: Moment = 0.0


class ColumnTable(SteelSectionKeys):
    """An entry of [[columns]]."""

    id: Label
    x: Position
    y: Position
    z: Position = 0.0
    b: ColumnSize | None = None
    h: ColumnSize | None = None
    diameter: ColumnSize | None = None
    angle: Angle = 0.0
    material: Annotated[Literal["concrete", "steel", "timber"], Word] = "concrete"
    loads: dict[Label, LoadTable] = {}

    @model_validator(mode="after")
    def _has_one_section(self) -> "ColumnTable":
        if (self.b is None, self.h is None) != (self.diameter is not None,) * 2:
            raise ValueError("give either both b and h, or diameter")
        return self


class WallLoadTable(LoadTable):
    """One case on a wall: a line load, or a resultant at its middle, or both."""

    n_per_m: Annotated[float, measured_as(q.LINE_LOAD.within(-10_000, 10_000))] = 0.0


class WallTable(Table):
    """An entry of [[walls]]: a straight wall, by the ends of its centre line."""

    id: Label
    start: tuple[Position, Position]
    end: tuple[Position, Position]
    z: Position = 0.0
    thickness: Annotated[float, measured_as(q.SIZE.within(75, 2000))]
    material: Annotated[Literal["masonry", "concrete"], Word] = "masonry"
    loads: dict[Label, WallLoadTable] = {}


class RestraintTable(Table):
    """An entry of [[restraints]]: columns whose horizontal load a slab or a tie takes."""

    columns: Annotated[list[Label], Field(min_length=1)]
    by: Label = "the ground slab"
    along: Annotated[Literal["x", "y", "both"], Word] = "both"


class CombinationTable(Table):
    """An entry of [[combinations]]."""

    name: Label
    limit_state: Annotated[Literal["service", "ultimate"], Word]
    factors: dict[Label, Annotated[float, Field(ge=-5, le=5)]]


class SizeTable(Table):
    """A length and a width in plan."""

    length: Annotated[float, measured_as(q.SIZE.within(150, 100_000))]
    width: Annotated[float, measured_as(q.SIZE.within(150, 100_000))]


class PedestalTable(SizeTable):
    """An entry of [[pedestals]]. With no `columns`, it is for all that no other entry lists."""

    columns: Annotated[list[Label], Field(min_length=1)] | None = None


class StepTable(SizeTable):
    """A step on a pad."""

    thickness: Annotated[float, measured_as(q.SIZE.within(50, 5000))]


class BeamTable(Table):
    """What is given of a strap or a central beam."""

    width: Annotated[float, measured_as(q.SIZE.within(200, 3000))] | None = None
    depth: Annotated[float, measured_as(q.SIZE.within(300, 5000))] | None = None
    bars: dict[Label, str] = {}


class StrapTable(BeamTable):
    """An entry of [[straps]]."""

    columns: tuple[Label, Label]
    holds_both: bool = False


class PadTable(Table):
    """What is given of one slab."""

    length: PlanSize | None = None
    width: PlanSize | None = None
    thickness: Thickness | None = None
    centre: tuple[Position, Position] | None = None
    angle: Angle | None = None
    pedestal: SizeTable | None = None
    bars: dict[Label, str] = {}


class FootingTable(PadTable):
    """An entry of [[footings]]."""

    columns: list[Label] = []
    walls: list[Label] = []
    each: bool = False
    locked: bool = False
    plain: bool = False
    depth: Depth | None = None
    allowable_bearing: Pressure | None = None
    kind: Annotated[FootingKind, Word] | None = None
    shape: Annotated[Shape, Word] | None = None
    end_width: PlanSize | None = None
    steps: list[StepTable] = []
    pads: list[PadTable] = []
    outline: Outline | None = None
    openings: list[Outline] = []
    extra_bars: bool = False
    beam: BeamTable | None = None

    @model_validator(mode="after")
    def _carries_something(self) -> "FootingTable":
        if not (self.columns or self.walls):
            raise ValueError("it has no `columns` and no `walls`. List what stands on it")
        return self


class TypeTable(Table):
    """An entry of [[types]]: one of an office's standard pads."""

    mark: Label
    length: PlanSize
    width: PlanSize
    thickness: Thickness
    bars: dict[Label, str] = {}


class ProjectFile(Table):
    """A bimfooting project."""

    format: int = FORMAT
    name: Label | None = None
    code: Annotated[str, Word, Field(examples=["is456", "bs8110", "ec2", "aci318"])] | None = None
    units: Annotated[UnitSystem, Word] | None = None
    model: Label | None = None
    loads: Label | None = None
    estimate_loads: bool = False
    templates: Label | None = None
    include: list[Label] = []
    exclude: list[Label] = []
    boundary: FileOrOutline | None = None
    boundary_layer: Label | None = None
    boundary_units: LengthUnit | None = None
    boundary_coordinates: DrawnIn | None = None
    setback: Depth | None = None
    keep_out: Annotated[list[FileOrOutline], BeforeValidator(as_list, str | list[FileOrOutline])] = []
    keep_out_layer: Label | None = None
    keep_out_units: LengthUnit | None = None
    keep_out_coordinates: DrawnIn | None = None
    materials: MaterialsTable = MaterialsTable()
    soil: SoilTable = SoilTable()
    design: DesignTable = DesignTable()
    drawings: DrawingsTable = DrawingsTable()
    rates: RatesTable = RatesTable()
    report: ReportTable = ReportTable()
    titles: TitlesTable = TitlesTable()
    code_options: dict[Annotated[str, Word], Annotated[Any, Word]] = {}
    estimate: EstimateTable = EstimateTable()
    reactions: ReactionsTable = ReactionsTable()
    load_properties: PropertiesTable = PropertiesTable()
    cases: dict[Label, Annotated[Literal[CaseKind, "spectrum", "one-way wind", "ignore"], Word]] = {}
    columns: list[ColumnTable] = []
    walls: list[WallTable] = []
    plates: list[PlateTable] = []
    restraints: list[RestraintTable] = []
    services: list[ServiceTable] = []
    combinations: list[CombinationTable] = []
    footings: list[FootingTable] = []
    pedestals: list[PedestalTable] = []
    straps: list[StrapTable] = []
    types: list[TypeTable] = []
    _has_us_values: bool = False
    _bare_keys: tuple[str, ...] = ()

    def cases_marked(self, word: str) -> set[str]:
        """The names, in lower case, that [cases] gives this word to."""
        return {name.casefold() for name, given in self.cases.items() if given == word}

    @property
    def bare_keys(self) -> tuple[str, ...]:
        """The keys that were typed without a unit, and are as plausible in US units as in metric ones."""
        return self._bare_keys

    @property
    def has_us_values(self) -> bool:
        """Whether any value was typed in US units."""
        return self._has_us_values
