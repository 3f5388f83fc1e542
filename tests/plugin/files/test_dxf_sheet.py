import io
import re

import ezdxf
from ezdxf.enums import TextEntityAlignment as Align

from scantling.files.dxf_sheet import DxfSheet

CORNERS = [[-1e-7, 0.0], [2400.5, 0.0], [2400.5, 1e16]]
TEXTS = [
    ("P1 <x> t 15", 0.0, "left", Align.MIDDLE_LEFT),
    ("Däck 甲板", 447.5, "right", Align.MIDDLE_RIGHT),
    ("ENDSEC^", -12.0, "centre", Align.MIDDLE_CENTER),
]


def drawn():
    sheet = DxfSheet()
    sheet.outline(CORNERS, "PLATES")
    sheet.line((0, 1), (2, 3.5), "AXES")
    for words, angle, align, _ in TEXTS:
        sheet.text(words, (10, -20.25), 61.5, angle, align, "TITLE")
    return sheet.written((0, 9200), 40_000)


def entities(text):
    """Without their handles."""
    return re.sub(r"\n  5\n\w+\n", "\n", text[text.index("\nENTITIES\n") : text.index("\nOBJECTS\n")])


def test_the_entities_are_those_that_ezdxf_writes():
    document = ezdxf.new("R2010")
    space = document.modelspace()
    space.add_lwpolyline(CORNERS, "xy", close=True, dxfattribs={"layer": "PLATES"})
    space.add_line((0, 1), (2, 3.5), dxfattribs={"layer": "AXES"})
    for words, angle, _, align in TEXTS:
        text = space.add_text(words, height=61.5, rotation=angle, dxfattribs={"layer": "TITLE"})
        text.set_placement((10, -20.25), align=align)
    document.write(stream := io.StringIO())
    assert entities(drawn()) == entities(stream.getvalue())


def test_the_file_passes_an_audit_and_opens_on_its_view():
    text = drawn()
    document = ezdxf.read(io.StringIO(text))
    audit = document.audit()
    assert not (audit.errors or audit.fixes)
    assert len(document.modelspace()) == 5
    (view,) = document.viewports.get("*Active")
    assert (view.dxf.center.y, view.dxf.height) == (9200, 40_000)
    assert text == drawn()


def test_handles_are_distinct_and_below_the_next():
    lines = drawn().splitlines()
    pairs = zip(lines[::2], lines[1::2], strict=True)
    seed, *handles = [int(value, 16) for code, value in pairs if int(code) in (5, 105)]
    assert len(set(handles)) == len(handles)
    assert max(handles) < seed
