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
from scantling.section.report.explorer import collapse_explorer, member_cards
from scantling.section.report.in_space import section_scene
from scantling.section.report.midship import midship_sheets
from scantling.section.report.spaces import spaces_chapter
from scantling_solver.smith.collapse import Collapse


def chapters(
    section: LoadedSection,
    collapse: Collapse,
    assessment: Assessment,
    studies: list[Chapter],
    mesh: list[Chapter],
) -> list[Chapter]:
    properties: list[Block] = [tables.properties(section)]
    left_over = tables.effect_of_left_out(section, collapse)
    if section.recognition:
        properties.append(tables.audit(section.recognition))
        left_over = tables.left_over(section.recognition) + left_over
    rules = _of_rules(assessment)
    in_space = [section_scene(section, section.members, assessment.checks)] if section.members else []
    leading = [chapter for chapter in rules if chapter.title == "Utilisation"]
    return [
        *leading,
        Chapter(
            "The section",
            [recognised_drawing(section), member_cards(section), *in_space, Row(properties), *left_over],
        ),
        *([Chapter("Midship drawing", midship_sheets(section.members))] if section.members else []),
        Chapter("Section modulus", modulus_tables(section)),
        *spaces_chapter(section.members, section.job),
        _ultimate(section, collapse),
        *studies,
        *rules[len(leading) :],
        *mesh,
        Chapter("Scantlings", tables.scantlings(section)),
    ]


def _of_rules(assessment: Assessment) -> list[Chapter]:
    if not (assessment.ship or assessment.deckhouse):
        return []
    # Not before, as it loads the rule sets.
    from scantling.rules.report import report_parts

    return report_parts(assessment)


def _ultimate(section: LoadedSection, collapse: Collapse) -> Chapter:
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
