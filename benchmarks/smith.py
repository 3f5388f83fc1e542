"""The Smith method beside an OpenSeesPy fibre section that is handed the same curves, and many variants."""

import time
from pathlib import Path

import numpy as np

import scantling
from benchmarks.table import Row, best_time
from scantling.files.element_table import read_element_table
from scantling_solver.smith import compiled
from scantling_solver.smith.collapse import RULE_STEPS, collapse
from scantling_solver.smith.curves import governing_stresses
from scantling_solver.smith.elements import Elements

EXAMPLES = Path(__file__).parents[1] / "examples"
TABLE = EXAMPLES / "ships" / "tanker-1.csv"
# Relative strains at which the peer gets each curve: as few as keep its moments within 0.1 % of ours.
POINTS = np.concatenate([np.linspace(0, 2, 21)[1:], [2.25, 2.5, 3, 3.5, 4, 5, 6, 8, 12]])
TURNS = 30
VARIANTS, VARIANTS_LIMIT_S = 1000, 6.3


class FibreSection:
    """One fibre an element and one material a shape, bent in equal steps of curvature."""

    def __init__(self, elements: Elements) -> None:
        shapes = list(dict.fromkeys(element.shape for element in elements))
        self.curves = []
        for shape, stress in zip(
            shapes, governing_stresses(shapes, POINTS, elements.modulus_mpa), strict=True
        ):
            strains = np.array([*-POINTS[::-1], 0, 1, POINTS[-1]]) * shape.yield_mpa / elements.modulus_mpa
            stresses = np.array([*-stress[::-1], 0, shape.yield_mpa, shape.yield_mpa])
            self.curves.append((strains.tolist(), stresses.tolist()))
        self.fibres = [
            (-element.z_mm, 0.0, area, shapes.index(element.shape) + 1)
            for element, area in zip(elements, elements.areas_mm2.tolist(), strict=True)
        ]

    def ultimate_knm(self, last_curvature_per_m: float) -> float:
        from openseespy import opensees as ops

        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        for tag, (strains, stresses) in enumerate(self.curves, 1):
            ops.uniaxialMaterial("ElasticMultiLinear", tag, 0.0, "-strain", *strains, "-stress", *stresses)
        ops.section("Fiber", 1)
        for fibre in self.fibres:
            ops.fiber(*fibre)
        for node, fixed in ((1, (1, 1, 1)), (2, (0, 1, 0))):
            ops.node(node, 0.0, 0.0)
            ops.fix(node, *fixed)
        ops.element("zeroLengthSection", 1, 1, 2, 1)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        ops.load(2, 0.0, 0.0, 1e6)
        ops.system("BandGeneral")
        ops.numberer("Plain")
        ops.constraints("Plain")
        ops.test("NormDispIncr", 1e-9, 50)
        ops.algorithm("Newton")
        ops.integrator("DisplacementControl", 2, 3, last_curvature_per_m / 1e3 / RULE_STEPS)
        ops.analysis("Static")
        moments = []
        for _ in range(RULE_STEPS):
            if ops.analyze(1):
                raise RuntimeError("OpenSees found no equilibrium")
            moments.append(ops.getLoadFactor(1))
        return max(moments, key=abs)


def measure() -> list[Row]:
    return [beside_opensees(), variants()]


def variants() -> Row:
    """The benchmark stops unless every hundredth is exactly the section that is changed and bent alone."""
    section = scantling.load_section(EXAMPLES / "tanker.step")
    changes = [{"*-deck": thickness} for thickness in np.linspace(10, 25, VARIANTS).tolist()]
    start = time.process_time()
    found = section.variants(changes, rules=False)
    seconds = time.process_time() - start
    if found.sagging_knm[::100].tolist() != [
        section.changed(c).collapse().sagging.moment_knm for c in changes[::100]
    ]:
        raise RuntimeError("A variant differs from the same section solved alone")
    title = f"{VARIANTS:,} deck thicknesses of the example tanker, with no rules, on one core"
    return Row(title, seconds, "The limit", VARIANTS_LIMIT_S, most=1)


def beside_opensees() -> Row:
    elements = read_element_table(TABLE, half=True)
    ours, peer = collapse(elements), FibreSection(elements)
    branches = ours.hogging, ours.sagging
    ends = [branch.curvatures_per_m[-1] for branch in branches]
    for branch, end in zip(branches, ends, strict=True):
        if abs((theirs := peer.ultimate_knm(end)) / branch.moment_knm - 1) > 1e-3:
            raise RuntimeError(f"OpenSees finds {theirs:,.0f} kN m against our {branch.moment_knm:,.0f}")
    # Taking turns of about equal length gives both the same share of whatever else the machine is doing.
    turns = [
        (best_time(lambda: collapse(elements), 15), best_time(lambda: [peer.ultimate_knm(e) for e in ends]))
        for _ in range(TURNS)
    ]
    own, theirs = np.min(turns, axis=0).tolist()
    title = "Smith method on tanker-1, hogging and sagging, curves included"
    title += "" if compiled.library else ", not compiled"
    return Row(title, own, "OpenSeesPy fibre section, curves ready-made", theirs, most=1 / 20)
