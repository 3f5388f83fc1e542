"""The [mesh] table, and its keys as keywords."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Literal, Self, TypedDict

from pydantic import AfterValidator, Field, model_validator

from scantling.job.numbers import ElementSize, Height, Moment, Number, Offset, Station
from scantling.job.options import ModelOptions
from scantling.job.table import JobTable

_SHORTEST_RANGE_MM = 50


def _ordered(ends: tuple[float, float]) -> tuple[float, float]:
    if abs(ends[1] - ends[0]) < _SHORTEST_RANGE_MM:
        raise ValueError(f'its ends are under {_SHORTEST_RANGE_MM} mm apart. Give them in mm, or as "6.4 m".')
    return min(ends), max(ends)


def _bends(moment_knm: float) -> float:
    if not moment_knm:
        raise ValueError("that bends nothing. Give a moment in kN m, or leave it out.")
    return moment_knm


_ORDERED = AfterValidator(_ordered)


class BoxTable(JobTable):
    """A box in the model's coordinates, with no limit along an axis that is left out."""

    x_mm: Annotated[tuple[Station, Station], _ORDERED] | None = Field(
        None, description="From and to, along the ship", examples=[[0.0, 6400.0]]
    )
    y_mm: Annotated[tuple[Offset, Offset], _ORDERED] | None = Field(
        None, description="From and to, with y to port", examples=[[0.0, 16_000.0]]
    )
    z_mm: Annotated[tuple[Height, Height], _ORDERED] | None = Field(
        None, description="From and to, upwards", examples=[[0.0, 2000.0]]
    )


class RefineTable(BoxTable):
    """A box in which the elements are smaller."""

    size_mm: ElementSize = Field(description="The size of the elements in it", examples=[100])

    @model_validator(mode="after")
    def _placed(self) -> Self:
        if not (self.x_mm or self.y_mm or self.z_mm):
            raise ValueError("Say where to refine, with a range of x, y or z.")
        return self


class MeshTable(BoxTable):
    """The shell mesh of a block: the whole model, or what lies in these ranges."""

    only: tuple[str, ...] = Field(
        (), description="Mesh only these parts, layers or assemblies: names or patterns", examples=[["*"]]
    )
    fill_openings_mm: Annotated[float, Number("5 mm", "20 m", zero=True)] | None = Field(
        None, description="Fill the openings that are narrower than this every way", examples=[300]
    )
    covers: bool | None = Field(None, description="Mesh hatch covers, as if welded", examples=[False])
    size_mm: ElementSize | None = Field(None, description="The size of its elements", examples=[400])
    stiffeners: Literal["shells", "beams"] | None = Field(
        None, description="Stiffeners as shells, or as offset beams", examples=["shells"]
    )
    moment_knm: Annotated[Moment, AfterValidator(_bends)] | None = Field(
        None, description="Bend the block by this moment, positive in hogging", examples=[900_000]
    )
    self_weight: bool | None = Field(
        None, description="The load cases include the weight of the structure", examples=[False]
    )
    solver: Literal["embedded", "calculix", "none"] | None = Field(
        None, description='The finite element solver; "none" only writes the decks', examples=["embedded"]
    )
    time_limit_s: Annotated[float, Number(1, 86_400)] | None = Field(
        None, description="Seconds that the mesher may take", examples=[600]
    )
    refine: tuple[RefineTable, ...] = ()


class MeshOptions(TypedDict, total=False):
    """The keys of [mesh] that can change once the structure has been found."""

    size_mm: float | None
    stiffeners: str | None
    refine: Sequence[Mapping[str, object]] | None
    moment_knm: float | None
    self_weight: bool | None
    solver: str | None
    time_limit_s: float | None


class SelectionOptions(ModelOptions, MeshOptions, total=False):
    x_mm: Sequence[float] | None
    y_mm: Sequence[float] | None
    z_mm: Sequence[float] | None
    only: Sequence[str] | None
    fill_openings_mm: float | None
    covers: bool | None
