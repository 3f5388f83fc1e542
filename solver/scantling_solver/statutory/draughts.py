"""Loading conditions against the deepest draught that a rule allows."""

from collections.abc import Iterator, Mapping, Sequence

from scantling_solver.checks import Check, Working
from scantling_solver.hydro.floating import Fate, Floating, Load, NoEquilibriumError
from scantling_solver.hydro.hull import HullForm
from scantling_solver.hydro.still_water import Condition
from scantling_solver.hydro.weights import total

Draughts = Mapping[str, float | Fate]


def intact_draughts(
    hull: HullForm, conditions: Sequence[Condition], density_kg_m3: float, x_m: float
) -> Draughts:
    """Each condition's draught at a station, upright, or why it has none."""
    found: dict[str, float | Fate] = {}
    for condition in conditions:
        whole = total(condition.name, condition.weights)
        load = Load(whole.mass_t, (whole.lcg_m, 0.0, whole.vcg_m))
        try:
            found[condition.name] = Floating(hull.body, load, density_kg_m3).at(0).draught_m(x_m)
        except NoEquilibriumError as error:
            found[condition.name] = error.fate
    return found


def draught_checks(rule: str, clause: str, draughts: Draughts, deepest_m: float) -> Iterator[Check]:
    for name, draught in draughts.items():
        if isinstance(draught, str):
            working = Working("", ("It counts 1 if an equilibrium is found, and 0 if none is.",))
            yield Check(rule, clause, f"{name}: staying afloat intact ({draught})", 1, 0, "", working=working)
        else:
            working = Working("", ("The condition's draught amidships, upright.",))
            yield Check(
                rule, clause, f"{name}: draught", deepest_m, draught, "m", "greatest", working=working
            )
