import weakref
from dataclasses import replace

from scantling_solver.section.properties import properties
from scantling_solver.section.scantlings import net
from support.rule_sections import box


def test_each_section_has_its_own_answer_and_is_freed_with_it():
    areas = []
    for thickness in (10, 11, 12):
        section = box(8000, 4000, thickness)
        section = replace(section, plates=tuple(replace(p, corrosion_mm=2.0) for p in section.plates))
        assert properties(net(section)) is properties(net(section))
        areas.append(round(properties(net(section)).area_mm2))
        lean = weakref.ref(net(section))
        del section
        assert lean() is None
    assert areas == [24_000 * 9, 24_000 * 10, 24_000 * 11]
