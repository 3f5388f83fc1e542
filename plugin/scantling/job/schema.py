"""The job file as a whole."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Any, Self, TypeVar

from pydantic import PrivateAttr
from pydantic_core import CoreSchema, core_schema

from scantling.job.bulkhead import BulkheadTable
from scantling.job.hull import HullTable, LengtheningTable, LightshipTable, LoadingTable
from scantling.job.mesh import MeshTable
from scantling.job.model import MaterialTable, ModelTable
from scantling.job.plating import PlatingTable
from scantling.job.project import ListedBulkheadTable, ProjectTable
from scantling.job.rules import RulesTable
from scantling.job.section import ScanTable, SectionTable
from scantling.job.ship import ShipTable
from scantling.job.sizing import SizingTable
from scantling.job.spaces import CompartmentTable, LoadCaseTable
from scantling.job.stability import OpeningTable, StabilityTable
from scantling.job.statutory import LoadLineTable, PassengersTable, SubdivisionTable
from scantling.job.table import JobTable
from scantling_solver.notes import Notes

FORMAT = 1


class _BuiltWhenGiven:
    """A table is left to its own validator, which pydantic then builds only for a job that has the table."""

    def __get_pydantic_core_schema__(self, table: type[JobTable], handler: object) -> CoreSchema:
        def dumped(value: JobTable, asked: Any) -> dict[str, Any]:
            keys = ("mode", "include", "exclude", "exclude_unset", "exclude_defaults", "exclude_none")
            return value.model_dump(**{key: getattr(asked, key) for key in keys}, warnings=False)

        dumping = core_schema.plain_serializer_function_ser_schema(dumped, info_arg=True)
        return core_schema.no_info_plain_validator_function(table.model_validate, serialization=dumping)


_Kind = TypeVar("_Kind", bound=JobTable)
_Table = Annotated[_Kind, _BuiltWhenGiven()]


class Job(JobTable):
    """Every option of every command. A table that the file leaves out is there, and empty."""

    format: int = FORMAT
    project: _Table[ProjectTable] = ProjectTable.model_construct()
    model: _Table[ModelTable] = ModelTable.model_construct()
    material: _Table[MaterialTable] = MaterialTable.model_construct()
    section: _Table[SectionTable] = SectionTable.model_construct()
    plating: tuple[_Table[PlatingTable], ...] = ()
    scan: _Table[ScanTable] = ScanTable.model_construct()
    sizing: _Table[SizingTable] = SizingTable.model_construct()
    ship: _Table[ShipTable] = ShipTable.model_construct()
    rules: _Table[RulesTable] = RulesTable.model_construct()
    bulkhead: _Table[BulkheadTable] = BulkheadTable.model_construct()
    bulkheads: tuple[_Table[ListedBulkheadTable], ...] = ()
    mesh: _Table[MeshTable] = MeshTable.model_construct()
    compartments: tuple[_Table[CompartmentTable], ...] = ()
    load_cases: tuple[_Table[LoadCaseTable], ...] = ()
    hull: _Table[HullTable] = HullTable.model_construct()
    lightship: _Table[LightshipTable] = LightshipTable.model_construct()
    loading: _Table[LoadingTable] = LoadingTable.model_construct()
    openings: tuple[_Table[OpeningTable], ...] = ()
    stability: _Table[StabilityTable] = StabilityTable.model_construct()
    subdivision: _Table[SubdivisionTable] = SubdivisionTable.model_construct()
    load_line: _Table[LoadLineTable] = LoadLineTable.model_construct()
    passengers: _Table[PassengersTable] = PassengersTable.model_construct()
    lengthening: _Table[LengtheningTable] = LengtheningTable.model_construct()

    _notes: Notes = PrivateAttr(Notes())
    _options: frozenset[tuple[str | int, ...]] = PrivateAttr(frozenset())

    @property
    def notes(self) -> Notes:
        """What had to be inferred to read the file, and the title block."""
        return replace(self._notes, project=self.project.stated)

    @property
    def options(self) -> frozenset[tuple[str | int, ...]]:
        """The tables and keys that were given as flags or keywords, and not in the file."""
        return self._options

    def with_notes(self, notes: Notes, options: Iterable[tuple[str | int, ...]] = ()) -> Self:
        self._notes, self._options = notes, frozenset(options)
        return self
