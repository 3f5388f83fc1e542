"""The job file's tables for intact stability. Positions are the hull form's, as a compartment's are."""

import re
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from scantling.job.hull import Waterline
from scantling.job.numbers import Height, Number, Offset, Station
from scantling.job.table import JobTable


def _hyphenated(name: object) -> object:
    return re.sub(r"[\s_]+", "-", name.strip().lower()) if isinstance(name, str) else name


def _listed(names: object) -> object:
    return re.split(r"\s*,\s*", names) if isinstance(names, str) else names


CriteriaName = Annotated[
    Literal["is-2008", "general", "wide", "wide-us", "weather", "passenger", "greek-local", "none"],
    BeforeValidator(_hyphenated),
]


class OpeningTable(JobTable):
    """An opening with no weathertight closure, through which the hull floods."""

    name: str = Field(min_length=1, description="Its name", examples=["Engine room vent"])
    x_mm: Station = Field(description="The hull form's x at its lowest point", examples=[6000.0])
    y_mm: Offset = Field(description="The hull form's y there", examples=[5500.0])
    z_mm: Height = Field(description="The hull form's z there", examples=[3600.0])
    both_sides: bool | None = Field(None, description="It has a twin on the other side", examples=[True])


class WindageTable(JobTable):
    """Something that the wind sees and the hull form does not have: a rectangle or a polygon in side view."""

    name: str = Field(min_length=1, description="Its name", examples=["Deckhouse"])
    x_mm: tuple[Station, Station] | None = Field(None, description="Its ends", examples=[[2000.0, 12_000.0]])
    z_mm: tuple[Height, Height] | None = Field(
        None, description="Its bottom and top", examples=[[2000.0, 7000.0]]
    )
    outline_mm: tuple[tuple[Station, Height], ...] = Field(
        (), description="Instead of x_mm and z_mm: its corners, each as [x, z]", examples=[[]]
    )
    conditions: tuple[str, ...] = Field(
        (),
        description="For deck cargo, the conditions in which it is on board; all if left out",
        examples=[[]],
    )

    @model_validator(mode="after")
    def _placed(self) -> Self:
        if [bool(self.x_mm), bool(self.z_mm)] != [not self.outline_mm] * 2:
            raise ValueError(f"Say where '{self.name}' is, with both x_mm and z_mm, or with outline_mm.")
        return self


class CrowdTable(JobTable):
    """A deck on which passengers can crowd to one side: a rectangle or a polygon in plan."""

    name: str = Field(min_length=1, description="Its name", examples=["Sun deck"])
    z_mm: Height = Field(description="The hull form's z at the deck", examples=[6700.0])
    x_mm: tuple[Station, Station] | None = Field(None, description="Its ends", examples=[[2000.0, 12_000.0]])
    y_mm: tuple[Offset, Offset] | None = Field(None, description="Its sides", examples=[[-6000.0, 6000.0]])
    outline_mm: tuple[tuple[Station, Offset], ...] = Field(
        (), description="Instead of x_mm and y_mm: its corners, each as [x, y]", examples=[[]]
    )
    people_per_m2: Annotated[float, Number(0.5, 8)] | None = Field(
        None, description="People to the m² when crowded; 4 if left out", examples=[3.0]
    )
    passengers: Annotated[int, Field(ge=1, le=20_000)] | None = Field(
        None, description="The most that can be on it; as many as fit if left out", examples=[272]
    )
    seat_mm: Annotated[float, Number("100 mm", "1500 mm")] | None = Field(
        None, description="If they sit, the height of the seats above the deck", examples=[450.0]
    )

    @model_validator(mode="after")
    def _placed(self) -> Self:
        if [bool(self.x_mm), bool(self.y_mm)] != [not self.outline_mm] * 2:
            raise ValueError(f"Say where '{self.name}' is, with both x_mm and y_mm, or with outline_mm.")
        return self


class StabilityTable(JobTable):
    """Intact stability: the criteria, and what they need to know of the ship."""

    criteria: Annotated[tuple[CriteriaName, ...], BeforeValidator(_listed)] = Field(
        (),
        description='Any of "is-2008" (if left out), "general", "wide", "wide-us", "weather", "passenger" '
        'and "greek-local", or "none"',
        examples=[["is-2008"]],
    )
    heel_step_deg: Annotated[float, Number("0.5 deg", "30 deg")] | None = Field(
        None, description="Between the angles that are listed; 5 if left out", examples=[5.0]
    )
    held_trim: bool | None = Field(
        None, description="Keep the upright trim as she heels, as old booklets do", examples=[False]
    )
    weathertight: bool | None = Field(
        None,
        description="true: the form's open holds and holes are closed. false: even its open deck floods",
        examples=[True],
    )
    tables: bool | None = Field(
        None,
        description="Work the cross curves and the curve of limiting KG; true if left out",
        examples=[True],
    )
    draughts_mm: Annotated[tuple[Waterline, ...], Field(max_length=100)] = Field(
        (), description="The draughts of those tables", examples=[[1000.0, 1500.0]]
    )
    bilge: Literal["round", "sharp"] | None = Field(
        None, description='For rolling: "round" or "sharp"', examples=["round"]
    )
    bilge_keels_m2: Annotated[float, Number("0.1 m2", "1000 m2", zero=True)] | None = Field(
        None, description="The area of all bilge keels and any bar keel", examples=[6.0]
    )
    wind_pressure_kpa: Annotated[float, Number("0.05 kPa", "5 kPa")] | None = Field(
        None, description="0.504 if left out; less only by the flag's leave", examples=[0.504]
    )
    passengers: Annotated[int, Field(ge=0, le=20_000)] | None = Field(
        None, description="How many crowd; from each condition's loads if left out", examples=[400]
    )
    person_kg: Annotated[float, Number("40 kg", "200 kg")] | None = Field(
        None, description="A passenger's mass; the criteria's if left out", examples=[75.0]
    )
    speed_knots: Annotated[float, Number(1, 70)] | None = Field(
        None, description="Service speed, for the heel in a turn", examples=[10.0]
    )
    local_heel_deg: Annotated[float, Number("2 deg", "20 deg")] | None = Field(
        None,
        description="Greek local service: the greatest heel from crowding; 12 if left out",
        examples=[12.0],
    )
    local_deck_edge_share: Annotated[float, Number(0.1, 1)] | None = Field(
        None, description="And its greatest share of the deck-edge angle; 0.6 if left out", examples=[0.6]
    )
    windage: tuple[WindageTable, ...] = ()
    crowds: tuple[CrowdTable, ...] = ()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if "none" in self.criteria and len(set(self.criteria)) > 1:
            raise ValueError('The criteria are "none" and others too. Leave one or the other out.')
        return self
