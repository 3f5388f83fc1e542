"""The studies that a hull section offers, each loaded when it is first asked for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal

from scantling.section.analysis import with_studies
from scantling.section.loaded import LoadedSection

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from scantling.section.studies.envelope import InteractionEnvelope
    from scantling.section.studies.fe_curves import FiniteElementRange
    from scantling.section.studies.gauged import GaugedStrength
    from scantling.section.studies.own_curves import OwnCurves, OwnCurveStrength
    from scantling.section.studies.residual import ResidualStrength
    from scantling.section.studies.sensitivity import Sensitivity
    from scantling.section.studies.variants import Variants
    from scantling.section.studies.wastage import WastageCurve


class SectionStudies:
    """The part of `HullSection` that runs one study at a time.

    Example:
        >>> section = scantling.load_section("examples/box_girder.step", yield_mpa=270)
        >>> envelope = section.envelope(8)
        >>> holed = section.damaged([(-900, 300), (0, 300), (0, 900), (-900, 900)])
        >>> wasted, surveyed = section.wastage([0, 10], "percent"), section.gauged({"P1": 3.5})
        >>> len(section.variants([{"P1": thickness} for thickness in (4, 5, 6)]))
        3
    """

    loaded: LoadedSection

    def envelope(self, directions: int = 24) -> InteractionEnvelope:
        """The ultimate moment under vertical and horizontal bending together, in so many `directions`.

        Raises `InputError` unless they are a multiple of 4, or for a table that gives no y.
        """
        from scantling.section.studies.envelope import interaction

        return interaction(self.loaded, directions)

    def damaged(self, damage: Any) -> ResidualStrength:
        """The strength left after `damage`: "collision", "grounding", (y, z) points in mm, a solid or a file.

        Raises `InputError` if it misses the section, or for an element table.
        """
        from scantling.section.studies.residual import after_damage

        return after_damage(self.loaded.afloat, damage)

    def wastage(
        self, losses: Sequence[float] | None = None, unit: Literal["mm", "percent"] = "mm"
    ) -> WastageCurve:
        """The strength against uniform `losses` of thickness, in `unit`.

        Raises `InputError` if a loss is negative, or leaves nothing of a member.
        """
        from scantling.section.studies.wastage import wasted

        return wasted(self.loaded.afloat, losses, unit)

    def gauged(self, thicknesses: str | PathLike[str] | Mapping[str, float]) -> GaugedStrength:
        """The strength with gauged `thicknesses`: a table, or mm by member name, part name or pattern.

        Raises `InputError` if there is no reading, or one names no member.
        """
        from scantling.section.studies.gauged import gauged

        return gauged(self.loaded.afloat, thicknesses)

    def variants(
        self, changes: Iterable[Mapping[str, Any]], *, rules: bool = True, executor: Executor | None = None
    ) -> Variants:
        """The ultimate moments, mass and verdict after each of `changes`, which are as for `changed`.

        The job's rules are applied to each, unless `rules` is false. Any `concurrent.futures` `executor`
        shares the work, gives the same rows in the same order, and is left open.
        Raises `InputError` if there is no change, or one names no member.
        """
        from scantling.section.studies.variants import variants

        return variants(self.loaded, changes, rules, executor)

    def fe_curves(
        self,
        *,
        workers: int | None = None,
        executor: Executor | None = None,
        ccx: str | PathLike[str] | None = None,
    ) -> FiniteElementRange:
        """The ultimate moments with each stiffened panel's curve from CalculiX, light and welded.

        Args:
            workers: The most panels to run at once. Default: one a core.
            executor: Any `concurrent.futures` executor to run them in instead. It is left open.
            ccx: CalculiX's program or its folder. Default: SCANTLING_CCX, or else the PATH.

        Raises:
            InputError: CalculiX is not found.

        Example:
            >>> section = scantling.load_section("examples/ships/box-girder-n400.csv")
            >>> section.fe_curves(workers=2).welded.sagging.moment_knm  # doctest: +SKIP
        """
        from scantling.section.studies.fe_curves import with_fe_curves

        job = with_studies(self.loaded.job, {"workers": workers})
        return with_fe_curves(replace(self.loaded, job=job), ccx, executor)

    def with_curves(self, curves: str | PathLike[str] | OwnCurves) -> OwnCurveStrength:
        """The ultimate moments with load-shortening `curves` of your own for some elements.

        They are a table, or (strain over yield strain, stress in MPa) points by element name or pattern.
        Raises `InputError` if a name matches no element, or its points make no curve.

        Example:
            >>> section = scantling.load_section("examples/ships/box-girder-n400.csv")
            >>> own = section.with_curves({"Deck*": [(0.6, 150), (1, 110), (3, 50)]})
            >>> abs(own.sagging.moment_knm) < abs(section.collapse().sagging.moment_knm)
            True
        """
        from scantling.section.studies.own_curves import with_own_curves

        return with_own_curves(self.loaded, curves)

    def sensitivity(
        self,
        samples: int | None = None,
        *,
        seed: int | None = None,
        yield_scatter_percent: float | None = None,
        thickness_scatter_percent: float | None = None,
    ) -> Sensitivity:
        """How far the ultimate moments move with the choices that the rule leaves open, and with scatter.

        Args:
            samples, seed: How many sections to draw, and from what seed. Default: 400 and 0.
            yield_scatter_percent, thickness_scatter_percent: Coefficients of variation. Default: 6 and 2.

        Raises:
            InputError: An option is out of range.

        Example:
            >>> found = scantling.load_section("examples/ships/box-girder-n400.csv").sensitivity(50, seed=1)
            >>> len(found.sagging_knm)
            50
        """
        from scantling.section.studies.sensitivity import sensitivity

        options = {
            "samples": samples,
            "seed": seed,
            "yield_scatter_percent": yield_scatter_percent,
            "thickness_scatter_percent": thickness_scatter_percent,
        }
        return sensitivity(replace(self.loaded, job=with_studies(self.loaded.job, options)))
