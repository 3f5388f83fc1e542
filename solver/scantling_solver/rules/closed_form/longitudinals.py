"""A section's longitudinals as the stiffeners of the rule."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from scantling_solver.checks import Check, Inputs, Size
from scantling_solver.rules.closed_form import stiffeners
from scantling_solver.rules.closed_form.methods import BucklingMethod, LocalLoads, working
from scantling_solver.rules.closed_form.panels import PanelBuckling, load_inputs
from scantling_solver.rules.closed_form.stiffeners import Effective, ModeLimit, PlatedBeam
from scantling_solver.rules.closed_form.stresses import Combination, combinations, net_mm, net_profile
from scantling_solver.rules.hull.survey import Longitudinal
from scantling_solver.section.altering import altered
from scantling_solver.section.members import Plate
from scantling_solver.section.profile import Profile
from scantling_solver.section.series import profile_size

_MODE_NAMES = {"overall": "overall", "stiffener": "stiffener-induced", "plate": "plate-induced"}


class _Loaded(NamedTuple):
    """The beam under one combination and pressure."""

    own: Effective
    combination: Combination
    stress_mpa: float
    pressure: tuple[str, float]


class _Attempt(NamedTuple):
    """One mode of it. `usage` is its share of what the load allows."""

    usage: float
    mode: str
    failure: ModeLimit
    overall: float
    shear_mpa: float
    loaded: _Loaded


@dataclass(frozen=True, eq=False)
class LongitudinalBuckling:
    """`beside` are the member's panels, in their order."""

    member: Longitudinal
    beside: Sequence[PanelBuckling]
    method: BucklingMethod
    local: LocalLoads

    @cached_property
    def profile(self) -> Profile:
        return net_profile(self.member.stiffener)

    @property
    def flange_is_cut(self) -> bool:
        return self.beam.profile != self.profile

    @cached_property
    def _widths(self) -> list[float]:
        """Its share of each panel: half, or all of an outstand."""
        return [each.panel.width_mm / (1 if each.outstand else 2) for each in self.beside]

    @cached_property
    def _plates(self) -> list[Plate]:
        """The thinnest strake of each panel."""
        return [
            min(p.pieces, key=lambda each: each.thickness_mm - each.corrosion_mm) for p in self.member.panels
        ]

    @cached_property
    def beam(self) -> PlatedBeam:
        bar, profile = self.member.stiffener, self.profile
        if self.method.formulas == "S35":
            profile = stiffeners.with_effective_flange(profile, bar.yield_mpa)
        t = self.member.mean(net_mm(plate.thickness_mm, plate.corrosion_mm) for plate in self._plates)
        plate_yield = min(piece.yield_mpa for panel in self.member.panels for piece in panel.pieces)
        e = self.beside[0].hull.section.modulus_of(bar)
        return PlatedBeam(profile, sum(self._widths), t, bar.span_mm, plate_yield, bar.yield_mpa, e)

    @property
    def _safety(self) -> float:
        return self.local.safety.get(self.member.stiffener.name, 1.0)

    @cached_property
    def _loadings(self) -> list[_Loaded]:
        bar, stresses = self.member.stiffener, self.beside[0].stresses
        given = sorted(self.local.pressures.get(bar.name, {}).items(), key=lambda pair: pair[1])
        pressures = dict.fromkeys([given[0], given[-1]] if given else [("", 0.0)])
        pairs = [(each.trials, width) for each, width in zip(self.beside, self._widths, strict=True)]
        found, effective = [], dict[float, Effective]()
        for index, combination in enumerate(self.beside[0].combinations):
            b_e1 = sum([trials[index].capacity.c * width for trials, width in pairs])
            if b_e1 not in effective:
                effective[b_e1] = Effective.of(self.beam, b_e1)
            stress = stresses.compression_mpa(bar, bar.z_mm, combination)
            found += [_Loaded(effective[b_e1], combination, stress, pressure) for pressure in pressures]
        return found + self._in_load_sets(effective[min(effective)])

    def _in_load_sets(self, own: Effective) -> list[_Loaded]:
        """The sets that compress it most, and that use most of what their pressure leaves of each mode."""
        sets, beam = self.local.sets, self.beam
        if sets is None or (place := sets.places.get(self.member.stiffener.name)) is None:
            return []
        stresses, pressures = sets.compression_mpa[..., place], sets.pressure_mpa[..., place]
        usage, moments = stresses.max(axis=1) / sets.allowed, pressures * beam.s * beam.span**2 / 24
        most = int(usage.argmax())
        chosen = {(most, int(np.abs(pressures[most]).argmax()))}
        for bending, r in (
            (-moments / own.tip_modulus, beam.yield_mpa),
            (moments / own.plate_modulus, beam.plate_yield_mpa),
        ):
            left = r / self._safety - bending
            shares = np.where(left > 0, usage[:, None] / np.maximum(left, 1e-9), 1e12 - left)
            chosen.add(divmod(int(shares.argmax()), 2))
        found = []
        for index, face in sorted(chosen):
            way = int(stresses[index].argmax())
            load = sets.loads(index, way)
            pressure = load.name, float(pressures[index, face])
            found.append(_Loaded(own, combinations([load])[0], float(stresses[index, way]), pressure))
        return found

    @cached_property
    def _worst(self) -> _Attempt:
        """The first of equals. The most pressed and compressed go first, so the rest can be cut short."""
        solve = stiffeners.by_s35 if self.method.formulas == "S35" else stiffeners.by_s11a
        beam, safety, shear_mpa = self.beam, self._safety, self.beside[0].stresses.shear_mpa
        worst, greatest = None, (0.0, 0)
        ordered = sorted(
            enumerate(self._loadings), key=lambda pair: (not pair[1].pressure[1], -pair[1].stress_mpa)
        )
        for place, loaded in ordered:
            own, combination, stress, (_, p) = loaded
            shear = sum([shear_mpa(flow, plate, combination) for flow, plate in self._flows]) / len(
                self._flows
            )
            allowed = combination.load.allowed
            overall, *others = solve(beam, own, stress, shear, p, safety, greatest[0] * allowed)
            for mode, failure in zip(_MODE_NAMES, (ModeLimit(overall), *others), strict=True):
                rank = failure.utilisation / allowed, -place
                if worst is None or rank > greatest:
                    worst, greatest = _Attempt(rank[0], mode, failure, overall, shear, loaded), rank
        assert worst
        return worst

    @cached_property
    def _flows(self) -> list[tuple[float, Plate]]:
        flows = self.beside[0].stresses.flows
        at_root = (flows[panel.name].ends[panel.ends[0]] for panel in self.member.panels)
        return list(zip(at_root, self._plates, strict=True))

    @cached_property
    def _larger(self) -> Size:
        """A profile that neither buckles nor breaks a limit on its proportions."""

        def passes(profile: Profile) -> bool:
            other = replace(self, member=self.member.with_profile(profile))
            return other.usage <= 1 and all(check.passed for check in other.limits())

        return profile_size(self.member.stiffener.profile, passes)

    @property
    def usage(self) -> float:
        return self._worst.usage

    def strength(self) -> Check:
        """The mode and load that govern."""
        check = self._strength()
        return check if check.passed else replace(check, size=self._larger)

    def _strength(self) -> Check:
        worst = self._worst
        own, combination, stress_mpa, (pressure_case, pressure_mpa) = worst.loaded
        beam, failure, load = self.beam, worst.failure, combination.load
        in_plate = worst.mode == "plate"
        modulus = own.plate_modulus if in_plate else own.tip_modulus
        inputs: Inputs = {
            **load_inputs(combination),
            "stress_mpa": stress_mpa,
            "shear_mpa": worst.shear_mpa,
            "pressure_case": pressure_case or "none given",
            "pressure_mpa": pressure_mpa,
            **_sizes(beam.profile),
            **self._plating(),
            "span_mm": beam.span,
            "yield_mpa": beam.yield_mpa,
            "plate_yield_mpa": beam.plate_yield_mpa,
            "modulus_mpa": beam.modulus_mpa,
            "safety_factor": self._safety,
            "loaded_width_mm": own.b_e1,
            "effective_width_mm": own.b_e,
            "area_mm2": own.area,
            "inertia_mm4": own.inertia,
            "axial_mpa": own.axial_mpa(beam, stress_mpa),
            "overall_utilisation": worst.overall,
        }
        if worst.mode != "overall":
            inputs |= {
                "section_modulus_mm3": modulus,
                "bow_moment_nmm": failure.m_0,
                "pressure_moment_nmm": failure.m_1,
                "warping_mpa": failure.warping_mpa,
            }
        if worst.mode == "stiffener":
            later = self.method.formulas == "S35"
            inputs["torsional_mpa"], inputs["half_waves"] = (
                beam.torsional_s35 if later else (beam.torsional_s11a, 1)
            )
        if math.isinf(failure.utilisation):
            r = inputs["yield_mpa"] = beam.plate_yield_mpa if in_plate else beam.yield_mpa
            stress = self._safety * (failure.m_1 / modulus + failure.warping_mpa)
            check = self._check("pressure", "stress with no hull girder load in", r, stress, "MPa", inputs)
            return replace(check, limit="greatest")
        if failure.utilisation:
            inputs["load_factor"] = 1 / failure.utilisation
        item = f"{_MODE_NAMES[worst.mode]} buckling of"
        check = self._check(worst.mode, item, load.allowed, failure.utilisation, "", inputs)
        return altered(check, limit="greatest", unconfirmed=check.unconfirmed + load.unconfirmed)

    def proportions(self) -> list[Check]:
        """Every one that fails, or else the nearest to its limit."""
        checks = list(self.limits())
        failed = [c if c.size else replace(c, size=self._larger) for c in checks if not c.passed]
        return failed or [max(checks, key=lambda check: check.utilisation)]

    def limits(self) -> Iterator[Check]:
        beam, profile = self.beam, self.profile
        inertia = min(loaded.own.inertia for loaded in self._loadings)
        inputs: Inputs = {**self._plating(), "inertia_mm4": inertia}
        yield self._check("inertia", "inertia of", beam.s * beam.t**3 / 12, inertia, "mm⁴", inputs)
        inputs = {**_sizes(profile), "yield_mpa": beam.yield_mpa}
        if self.method.formulas == "S11A":
            least, actual = stiffeners.LEAST_TORSIONAL_SHARE * beam.yield_mpa, beam.torsional_s11a
            inputs |= {**self._plating(), "span_mm": beam.span, "torsional_mpa": actual}
            yield self._check("torsion", "elastic torsional stress of", least, actual, "MPa", inputs)
            return
        # A recognised size is good to about a hundredth of a millimetre, and designs sit on these limits.
        ratio = round(profile.web_height_mm / profile.web_thickness_mm, 2)
        greatest = stiffeners.greatest_web_ratio(profile, beam.yield_mpa)
        web = self._check("web", "web height over thickness of", greatest, ratio, "", inputs)
        bar = self.member.stiffener
        least = profile.web_height_mm / greatest + bar.corrosion_mm
        size = Size.in_mm("web thickness", bar.profile.web_thickness_mm, least)
        yield altered(web, clause="Sec 2", limit="greatest", size=size)
        if profile.kind in ("angle", "tee"):
            least, actual = stiffeners.FLANGE_OVER_WEB * profile.web_height_mm, profile.flange_width_mm
            flange = self._check("flange", "flange width of", round(least, 1), round(actual, 1), "mm", inputs)
            yield altered(flange, clause="Sec 2", size=Size.in_mm("flange width", actual, least))

    def _plating(self) -> Inputs:
        return {"spacing_mm": self.beam.s, "thickness_mm": self.beam.t}

    def _check(
        self, kind: str, item: str, required: float, actual: float, unit: str, inputs: Inputs
    ) -> Check:
        method, member = self.method, self.member
        return Check(
            *(method.rule, method.clause, f"{item} {member.label}", required, actual, unit),
            inputs={"thickness": "net", **inputs},
            members=(member.stiffener.name,),
            working=working(method, kind, tuple(inputs)),
            unconfirmed=method.unconfirmed,
        )


def _sizes(profile: Profile) -> Inputs:
    return {
        "web_height_mm": profile.web_height_mm,
        "web_thickness_mm": profile.web_thickness_mm,
        "flange_width_mm": profile.flange_width_mm,
        "flange_thickness_mm": profile.flange_thickness_mm,
    }
