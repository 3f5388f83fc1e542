"""What users hold: a hull section, its collapse curves, and the result of `scantling section`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack

from scantling.documents.glance import Glance
from scantling.files.element_table import element_table_text
from scantling.files.output import write_file
from scantling.files.saved_section import section_text
from scantling.job.load import JobSource, with_options
from scantling.job.options import Parts
from scantling.progress import progress
from scantling.report.blocks import Chapter
from scantling.report.explanation import Guide
from scantling.result import Inspectable, Result
from scantling.rules.assessment import Assessment
from scantling.section.analysis import assessed, requested_mesh, requested_studies, with_studies
from scantling.section.changing import with_changes
from scantling.section.data import branch_data, section_result_data
from scantling.section.dxf import DXF_NAME, section_dxf
from scantling.section.glances import collapse_glance, section_glance, section_tables
from scantling.section.loaded import LoadedSection, SectionProperties
from scantling.section.overrides import overrides_chapter
from scantling.section.reading import read
from scantling.section.report.drawings import curve_chart, recognised_drawing, state_drawing
from scantling.section.report.headline import headline
from scantling.section.studies.study import Contents
from scantling.section.study_methods import SectionStudies
from scantling.section.viewer import assembly
from scantling.wording.numbers import moment
from scantling_solver.errors import InputError
from scantling_solver.notes import Assumption, Notes
from scantling_solver.section.members import Plate, Stiffener
from scantling_solver.smith.branch import Branch
from scantling_solver.smith.collapse import Collapse, collapse
from scantling_solver.smith.elements import Elements

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from scantling.verification.export import ShellExport

Direction = Literal["hogging", "sagging"]


class AnalysisOptions(TypedDict, total=False):
    """The keys of [section] but for those that decide what is read, which cannot change once it has been."""

    heel_deg: float | str | None
    envelope: bool | None
    damage: Any
    wastage: bool | None
    wastage_unit: Literal["mm", "percent"] | None
    gauged: str | Path | None
    names_from: str | Path | None
    fe_curves: bool | None
    workers: int | None
    curves: str | Path | None
    sensitivity: bool | None
    samples: int | None
    seed: int | None
    yield_scatter_percent: float | None
    thickness_scatter_percent: float | None
    mesh: bool | None
    mesh_size_mm: float | str | None
    mesh_direction: Direction | None
    mesh_imperfections: float | None
    mesh_aspect_ratio: float | None
    mesh_half: bool | None


def load_section(
    source: Any = None,
    *,
    job: JobSource = None,
    at_mm: float | str | None = None,
    span_mm: float | str | None = None,
    frame_spacing_mm: float | str | None = None,
    yield_mpa: float | str | None = None,
    grade: str | None = None,
    modulus_mpa: float | str | None = None,
    corrosion_mm: float | str | None = None,
    parts: Parts | None = None,
    half: bool | None = None,
    units: str | None = None,
    length_axis: str | None = None,
    up_axis: str | None = None,
    baseline_mm: float | str | None = None,
    exclude: Sequence[str] | None = None,
    layers: Sequence[str] | None = None,
) -> HullSection:
    """Read a hull section, and recognise its plates and stiffeners.

    The options override the job's. Each one left out is inferred or takes its default, and is then listed in
    the section's `assumptions`. A CadQuery object has this function as its method `hullSection`.
    A number may be given as text with a unit, as `span_mm="3.2 m"`.

    Args:
        source: A CAD file, a CadQuery object, an element table, or a saved or typed section.
            Default: the job's model, or its [[plating]].
        job: A job file or a dictionary of its tables, which also gives the ship's particulars and the rules.
        at_mm, span_mm: The station along the model's length, and the distance between web frames.
        frame_spacing_mm: That of transversely framed panels.
        parts: A table of thickness, grade and corrosion by part, or a dictionary such as
            `{"Deck*": {"thickness_mm": 12, "grade": "AH36"}}`.
        yield_mpa, modulus_mpa, corrosion_mm: For parts that it does not describe. Default: 235, 206,000, 0.
        grade: A steel grade or an alloy, such as "AH36", in place of `yield_mpa`.
        half: Whether the input is one side of the ship.
        units: Those of the model's numbers: "mm", "cm", "dm", "m", "in" or "ft".
        length_axis, up_axis: The model's axes that point forward and up, such as "x" or "-y".
        baseline_mm: The height of the base line in the model.
        exclude, layers: The parts to leave out, and the only layers to read: names or patterns.

    Raises:
        InputError: An option is out of range, or the input cannot give a trustworthy section.

    Example:
        >>> scantling.load_section("examples/box_girder.step", yield_mpa=270).plates[0].yield_mpa
        270.0
    """
    job = with_options(
        job,
        "section",
        at_mm=at_mm,
        span_mm=span_mm,
        frame_spacing_mm=frame_spacing_mm,
        yield_mpa=yield_mpa,
        grade=grade,
        modulus_mpa=modulus_mpa,
        corrosion_mm=corrosion_mm,
        parts=parts,
        half=half,
        units=units,
        length_axis=length_axis,
        up_axis=up_axis,
        baseline_mm=baseline_mm,
        exclude=exclude,
        layers=layers,
    )
    return HullSection(read(source, job))


@dataclass(frozen=True, eq=False, repr=False)
class HullSection(SectionStudies, Inspectable):
    """The longitudinal steel at one station, as built. Made by `load_section` or `.hullSection()`.

    Example:
        >>> section = scantling.load_section("examples/box_girder.step", yield_mpa=270)
        >>> section.analyse(heel_deg=20).to_dict()["heel"]["heel_deg"]
        20.0
        >>> curves = section.collapse()
        >>> axes, solids, path = section.plot(), section.shapes(), section.save("section.json")
    """

    loaded: LoadedSection

    @property
    def source(self) -> str:
        return self.loaded.source

    @property
    def station_mm(self) -> float | None:
        """None for an element table."""
        return self.loaded.members.station_mm if self.loaded.members else None

    @property
    def span_mm(self) -> float | None:
        """The usual distance between web frames; each member has its own."""
        return self.loaded.span_mm

    @property
    def plates(self) -> tuple[Plate, ...]:
        return self.loaded.members.plates if self.loaded.members else ()

    @property
    def stiffeners(self) -> tuple[Stiffener, ...]:
        return self.loaded.members.stiffeners if self.loaded.members else ()

    @property
    def elements(self) -> Elements:
        """The Smith elements, with half of any corrosion addition off."""
        return self.loaded.elements

    @property
    def properties(self) -> SectionProperties:
        """Of the steel as built."""
        return self.loaded.properties

    @property
    def net_properties(self) -> SectionProperties:
        """With half of any corrosion addition off."""
        return self.loaded.net_properties

    @property
    def mass_t_per_m(self) -> float:
        """Of the longitudinal plates and stiffeners as built."""
        return self.loaded.mass_t_per_m

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        return self.loaded.notes.assumptions

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.loaded.notes.warnings

    def collapse(self, heel_deg: float | str = 0.0) -> SectionCollapse:
        """Bend it in hogging and in sagging to past the peak, with the starboard side `heel_deg` down.

        Raises `InputError` for a heel of a table that gives no y.
        """
        heel = (
            with_options(None, "section", heel_deg=heel_deg).section.heel_deg
            if isinstance(heel_deg, str)
            else heel_deg
        )
        return SectionCollapse(self, collapse(self.elements, heel_deg=heel or 0.0))

    def analyse(
        self, *, ccx: str | PathLike[str] | None = None, **options: Unpack[AnalysisOptions]
    ) -> SectionResult:
        """All that `scantling section` does: collapse, rule checks and the studies that are asked for.

        Args:
            heel_deg, envelope, damage: Add the study of `collapse`, `envelope` or `damaged`.
            wastage, wastage_unit, gauged: Add that of `wastage`, in "mm" or "percent", or of a gauging table.
            names_from: The saved section whose member numbers that table uses.
            fe_curves, workers, ccx, curves: Add that of `fe_curves`, or of `with_curves` for a table.
            sensitivity, samples, seed, yield_scatter_percent, thickness_scatter_percent: Add `sensitivity`.
            mesh: Add a shell model for CalculiX, with elements up to `mesh_size_mm`, bent in `mesh_direction`
                ("sagging" or "hogging"), with `mesh_imperfections` times the usual initial deflections.
            mesh_aspect_ratio, mesh_half: How slender its narrow strips' elements may be; the port half alone.

        Raises:
            InputError: An option is out of range, or a study needs members and this is an element table.
            TypeError: An option is none of these, which override the job's [section].
        """
        known = AnalysisOptions.__annotations__
        if unknown := sorted(options.keys() - known.keys()):
            raise TypeError(f"analyse() takes {', '.join(known)}, and not {', '.join(unknown)}.")
        job = with_studies(self.loaded.job, options)
        progress("Bending the section")
        bent = self.collapse()
        loaded = replace(self.loaded.afloat, job=job)
        progress("Applying the rules")
        rules = assessed(loaded, bent.solved)
        studies, mesh = requested_studies(loaded, ccx), requested_mesh(loaded, bent.solved)
        notes = bent.notes + loaded.notes + rules.notes + (mesh.notes if mesh else Notes())
        not_checked = sum((study.not_checked for study in studies), rules.not_checked)
        return SectionResult(
            source=self.source,
            notes=sum((study.notes for study in studies), notes),
            checks=sum((study.checks for study in studies), rules.checks),
            not_checked=tuple(dict.fromkeys(not_checked)),
            collapse=bent,
            _assessment=rules,
            _studies=tuple(study.contents for study in studies),
            _mesh=mesh,
        )

    def changed(self, changes: Mapping[str, Any]) -> HullSection:
        """Another section, with `changes` by name: mm of thickness, a profile, or a dictionary of values.

        Raises `InputError` if one names no member, or a value is out of range.

        Example:
            >>> section = scantling.load_section("examples/midship.toml")
            >>> lighter = section.changed({"Deck": 11, "Deck stiffener": "HP 160x8", "Side": {"grade": "A"}})
            >>> lighter.mass_t_per_m < section.mass_t_per_m
            True
        """
        return HullSection(with_changes(self.loaded, changes))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw it to scale, coloured by what was recognised, on the Matplotlib axes `ax` or on new ones."""
        return recognised_drawing(self.loaded).plot(ax)

    def shapes(self, length_mm: float | None = None) -> Any:
        """A CadQuery Assembly coloured by what was recognised, `length_mm` or one span long.

        Raises `InputError` for an element table, or a length that is not above zero.
        """
        return assembly(recognised_drawing(self.loaded), self.loaded, length_mm)

    def save(self, path: str | PathLike[str]) -> Path:
        """Write the members (.json), the element table (.csv) or a labelled drawing (.dxf) to `path`.

        Raises `InputError` for another suffix, for the members of an element table, or if the file is an
        input of this section or holds something else.
        """
        path, inputs = Path(path), self.loaded.notes.files
        match path.suffix.lower():
            case ".json":
                return write_file(path, section_text(self.loaded.need_members("A saved section")), inputs)
            case ".csv":
                return write_file(path, element_table_text(self.elements), inputs)
            case ".dxf":
                return write_file(path, section_dxf(self.loaded), inputs)
        raise InputError(
            f"{path.name}: name it .json for the members, .csv for the element table, or .dxf for a drawing."
        )

    def _glance(self) -> Glance:
        return section_glance(self.loaded)

    def _tabled(self) -> Mapping[str, Any]:
        return section_tables(self.loaded)

    def __repr__(self) -> str:
        if self.loaded.members is None:
            return f"<HullSection of {self.source}: {len(self.elements)} elements>"
        return (
            f"<HullSection of {self.source} at x = {self.station_mm:.0f} mm: {len(self.plates)} plates, "
            f"{len(self.stiffeners)} stiffeners>"
        )


@dataclass(frozen=True, eq=False, repr=False)
class SectionCollapse(Inspectable):
    """Hogging is positive and sagging negative. Made by `HullSection.collapse()`.

    Example:
        >>> curves = scantling.load_section("examples/box_girder.step", yield_mpa=270).collapse()
        >>> curves.sagging.moment_knm < 0 < curves.hogging.moment_knm
        True
        >>> chart, drawing, solids = curves.plot(), curves.plot_states("hogging"), curves.shapes()
    """

    section: HullSection
    solved: Collapse

    @property
    def hogging(self) -> Branch:
        return self.solved.hogging

    @property
    def sagging(self) -> Branch:
        return self.solved.sagging

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        return self.notes.assumptions

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.notes.warnings

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the moment against the curvature, on the Matplotlib axes `ax` or on new ones."""
        return curve_chart(self.solved).plot(ax)

    def plot_states(self, direction: Direction = "sagging", ax: Axes | None = None) -> Axes:
        """Draw the elements, coloured by their state at the ultimate moment in `direction`, on `ax`.

        Raises `InputError` unless the direction is "hogging" or "sagging".
        """
        return state_drawing(self.solved, _checked(direction)).plot(ax)

    def shapes(self, direction: Direction = "sagging", length_mm: float | None = None) -> Any:
        """A CadQuery Assembly coloured as by `plot_states` in `direction`, `length_mm` or one span long.

        Raises `InputError` as `plot_states` and `HullSection.shapes` do.
        """
        return assembly(state_drawing(self.solved, _checked(direction)), self.section.loaded, length_mm)

    @property
    def notes(self) -> Notes:
        return self.section.loaded.notes + self.solved.notes

    def _glance(self) -> Glance:
        return collapse_glance(self.section.loaded, self.solved)

    def _tabled(self) -> Mapping[str, Any]:
        return {"hogging": branch_data(self.hogging), "sagging": branch_data(self.sagging)}

    def __repr__(self) -> str:
        return (
            f"<SectionCollapse of {self.section.source}: hogging {moment(self.hogging.moment_knm)} kN m, "
            f"sagging {moment(self.sagging.moment_knm)} kN m>"
        )


def _checked(direction: str) -> str:
    if direction not in ("hogging", "sagging"):
        raise InputError(f"The direction {direction!r} is not known. Give 'hogging' or 'sagging'.")
    return direction


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class SectionResult(Result):
    """A section's strength, with the rule checks and the studies that its job asks for.

    Example:
        >>> axes = scantling.load_section(job="examples/box_girder.toml").analyse().plot()
    """

    collapse: SectionCollapse
    _assessment: Assessment
    _studies: tuple[Contents, ...] = ()
    _mesh: ShellExport | None = None

    _title = "Hull girder strength"

    @property
    def section(self) -> HullSection:
        return self.collapse.section

    @property
    def properties(self) -> SectionProperties:
        return self.section.properties

    @property
    def hogging(self) -> Branch:
        return self.collapse.hogging

    @property
    def sagging(self) -> Branch:
        return self.collapse.sagging

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the moment against the curvature, on the Matplotlib axes `ax` or on new ones."""
        return self.collapse.plot(ax)

    def _data(self) -> dict[str, Any]:
        data = section_result_data(self.section.loaded, self.collapse.solved) | self._assessment.as_json()
        for study in self._studies:
            data |= study.data()
        return data | ({"mesh": self._mesh.data} if self._mesh else {})

    def _headline(self) -> Sequence[tuple[str, str]]:
        rows = headline(self.section.loaded, self.collapse.solved)
        rows += [row for study in self._studies for row in study.headline()]
        return [*rows, self._mesh.headline] if self._mesh else rows

    def _chapters(self) -> Sequence[Chapter]:
        from scantling.section.report.chapters import chapters

        corrections = self.section.loaded.overrides
        studies = [overrides_chapter(corrections)] if corrections else []
        studies += [chapter for study in self._studies for chapter in study.chapters()]
        mesh = [self._mesh.chapter] if self._mesh else []
        return chapters(self.section.loaded, self.collapse.solved, self._assessment, studies, mesh)

    def _guide(self) -> Guide:
        from scantling.section.report.guide import guide_to

        return guide_to(self.section.loaded.members)

    def _files(self) -> Mapping[str, str | bytes]:
        """The input's own kind of file is not written, so that it cannot replace the input."""
        section = self.section.loaded
        files: dict[str, str | bytes] = {}
        if section.members:
            files["elements.csv"] = element_table_text(section.elements)
            if not (isinstance(section.origin, Path) and section.origin.name.lower() == "section.json"):
                files["section.json"] = section_text(section.members)
            if not (isinstance(section.origin, Path) and section.origin.name.lower() == DXF_NAME):
                files[DXF_NAME] = section_dxf(section)
        for study in self._studies:
            files |= study.files()
        return files | dict(self._mesh.files if self._mesh else {})
