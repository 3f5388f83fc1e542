"""The chapters of a section's report."""

from __future__ import annotations

from scantling.report.blocks import Block, Chapter, Row
from scantling.report.chart import Chart, Series
from scantling.report.colours import BLUE, RED
from scantling.rules.assessment import Assessment
from scantling.section.loaded import LoadedSection
from scantling.section.modulus_table import modulus_tables
from scantling.section.report import tables
from scantling.section.report.drawings import recognised_drawing
from scantling.section.report.in_space import section_scene
from scantling.section.report.midship import midship_sheets
from scantling.section.report.spaces import spaces_chapter
from scantling.workers.second_core import side_by_side
from scantling_solver.section.members import Section
from scantling_solver.smith.collapse import Collapse


def chapters(
    section: LoadedSection,
    collapse: Collapse,
    assessment: Assessment,
    studies: list[Chapter],
    mesh: list[Chapter],
) -> list[Chapter]:
    def worked_out() -> tuple[list[Block], list[Chapter], list[Chapter]]:
        # Here, so that the other core need not wait for the templates' library.
        from scantling.section.report.explorer import member_cards

        modulus = Chapter("Section modulus", modulus_tables(section))
        following = [modulus, *spaces_chapter(section.members, section.job), _ultimate(section, collapse)]
        return [recognised_drawing(section), member_cards(section)], following, _of_rules(assessment)

    if members := section.members:
        worked, drawn = side_by_side(worked_out, lambda: _drawn(section, members, assessment))
    else:
        worked, drawn = worked_out(), ([], [])
    (opening, following, rules), (in_space, sheets) = worked, drawn
    leading = [chapter for chapter in rules if chapter.title == "Utilisation"]
    return [
        *leading,
        Chapter("The section", [*opening, *in_space, *_figures(section, collapse)]),
        *sheets,
        *following,
        *studies,
        *rules[len(leading) :],
        *mesh,
        Chapter("Scantlings", tables.scantlings(section)),
    ]


def _drawn(
    section: LoadedSection, members: Section, assessment: Assessment
) -> tuple[list[Block], list[Chapter]]:
    """The 3D view with its picture ready, and the midship drawing."""
    scene = section_scene(section, members, assessment.checks)
    _ = scene.still
    return [scene], [Chapter("Midship drawing", midship_sheets(members))]


def _figures(section: LoadedSection, collapse: Collapse) -> list[Block]:
    properties: list[Block] = [tables.properties(section)]
    left_over = tables.effect_of_left_out(section, collapse)
    if section.recognition:
        properties.append(tables.audit(section.recognition))
        left_over = tables.left_over(section.recognition) + left_over
    return [Row(properties), *left_over]


def _of_rules(assessment: Assessment) -> list[Chapter]:
    if not (assessment.ship or assessment.deckhouse):
        return []
    # Not before, as it loads the rule sets.
    from scantling.rules.report import report_parts

    return report_parts(assessment)


def _ultimate(section: LoadedSection, collapse: Collapse) -> Chapter:
    from scantling.section.report.explorer import collapse_explorer

    net = "" if section.net_properties is section.properties else ", with half the corrosion addition off"
    text = (
        "By the incremental-iterative (Smith) method with the load-shortening curves of CSR, "
        f"on {len(section.elements)} elements{net}. Hogging is positive."
    )
    series = [
        Series(name, branch.curvatures_per_m * 1e3, branch.neutral_axis_m, colour=colour)
        for name, branch, colour in (("Hogging", collapse.hogging, BLUE), ("Sagging", collapse.sagging, RED))
    ]
    path = Chart("Path of the neutral axis", "Curvature (1/km)", "z (m)", series)
    return Chapter(
        "Ultimate strength",
        [
            text,
            collapse_explorer(collapse),
            Row([tables.ultimate(section, collapse), path]),
            tables.first_failures("hogging", collapse.hogging),
            tables.first_failures("sagging", collapse.sagging),
        ],
    )
