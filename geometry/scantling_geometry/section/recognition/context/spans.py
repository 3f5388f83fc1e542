"""The distance between transverse supports, panel by panel."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from itertools import pairwise
from statistics import median

import numpy as np
import shapely
from numpy.typing import NDArray

from scantling_geometry.section.cutting.cut import Cut
from scantling_geometry.section.recognition.context.holding import CUT_OUT_MM, Holding
from scantling_geometry.section.recognition.context.splitting import divided, point_at
from scantling_geometry.section.recognition.context.supports import Supports, commonest
from scantling_geometry.section.recognition.memory import Memory
from scantling_solver.arrays import Array
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say
from scantling_solver.section.members import Plate, Section

_TOUCH_MM = 12.0
_LONGEST_USUAL_SPAN_MM = 7000.0
_WIDEST_FRAMING_MM = 1000.0
_PANEL_SAMPLES = (0.25, 0.5, 0.75)
_SQUARISH = 1.5  # Frames no further apart than so many panel widths are ordinary frames.
# Over the usual span: that of close frames, of web frames among them, and of bulkheads alone.
_CLOSE, _WEB_FRAMES, _BULKHEADS = 0.75, 1.5, 2.5
_SAME_SPAN = 0.02
_BARE_SPACINGS = 3.0


def with_spans(
    section: Section, cut: Cut, span_mm: float | None, frame_spacing_mm: float | None, memory: Memory
) -> tuple[Section, Notes]:
    """Give each member its span. What the user gives replaces what the frames show.

    The `memory` is that of the section's shape.
    """
    panels = memory.recall("panels", partial(_panels, section))
    flat = [(plate, *panel) for plate, row in zip(section.plates, panels, strict=True) for panel in row]
    samples, reach = memory.recall("samples", partial(_samples, flat))
    supports = Supports(cut, samples, reach, memory.recall("plating", Memory))
    of_bars, shallow = _bar_spans(section, cut, memory)
    of_samples = supports.spans().reshape(-1, len(_PANEL_SAMPLES))

    spacing = _stiffener_spacing(panels)
    found = _web_frame_spacing(of_bars, of_samples, spacing)
    # Close frames that no longitudinal rests on may be ordinary side frames, with the webs not drawn.
    frames_only = bool(found and found <= _WIDEST_FRAMING_MM and len(of_bars) and np.isnan(of_bars).all())
    if frames_only and span_mm:
        found = None
    usual = span_mm or found or (None if section.stiffeners else frame_spacing_mm)
    if usual is None:
        raise InputError(say("members.no_span"))
    for spans in (of_bars, of_samples):
        # What only the bulkheads touch has lost its web frames in the modelling.
        spans[spans > max(_LONGEST_USUAL_SPAN_MM, _BULKHEADS * (found or usual))] = math.nan
    untouched = np.isnan(of_samples).all(axis=1)
    # The longest of a panel's samples governs: a bracket in one corner does not frame it.
    of_panels = np.where(np.isnan(of_samples), found or usual, of_samples).max(axis=1)
    widths = np.array([stop - start for _, start, stop in flat])
    close_framed = (of_panels < _CLOSE * (found or usual)) & (
        of_panels <= np.maximum(_SQUARISH * widths, _WIDEST_FRAMING_MM)
    )

    notes = Notes()
    if span_mm:
        of_bars[:], of_panels[~close_framed] = span_mm, span_mm
    else:
        notes = _span_notes(
            usual, found is not None, supports.one_sided, np.isnan(of_bars).sum(), untouched.sum()
        )
        if frames_only:
            notes = notes.warn("members.frames_only", span_mm=usual)
        if shallow:
            notes = notes.warn("members.shallow_frames", span_mm=usual)
        notes += _other_span_notes(of_bars[np.abs(of_bars - usual) > _SAME_SPAN * usual])
    if frame_spacing_mm:
        if not close_framed.any():
            close_framed = widths > max(frame_spacing_mm, 2 * spacing)
            notes = notes.assume(
                "members.taken_as_framed", count=close_framed.sum(), spacing_mm=frame_spacing_mm
            )
        of_panels[close_framed] = frame_spacing_mm
    else:
        bare = ~close_framed & (widths > max(usual, _BARE_SPACINGS * spacing)) & (usual > _WIDEST_FRAMING_MM)
        notes += _framing_notes(of_panels[close_framed], bare.sum())

    panel_spans = iter(of_panels.tolist())
    plates = [
        replace(piece, span_mm=span)
        for plate, row in zip(section.plates, panels, strict=True)
        for piece, span in divided(plate, [(stop, next(panel_spans)) for _, stop in row])
    ]
    bar_spans = np.nan_to_num(of_bars, nan=usual).tolist()
    bars = [replace(bar, span_mm=span) for bar, span in zip(section.stiffeners, bar_spans, strict=True)]
    return replace(section, plates=tuple(plates), stiffeners=tuple(bars), span_mm=usual), notes


def _samples(panels: list[tuple[Plate, float, float]]) -> tuple[NDArray[np.object_], Array]:
    """Points in each panel, and how near a frame must come to each."""
    samples = [point_at(plate, a + share * (b - a)) for plate, a, b in panels for share in _PANEL_SAMPLES]
    reach = [_TOUCH_MM + plate.thickness_mm / 2 for plate, _, _ in panels for _ in _PANEL_SAMPLES]
    return shapely.points(samples), np.array(reach)


def _bar_spans(section: Section, cut: Cut, memory: Memory) -> tuple[Array, bool]:
    """Between the frames that hold each bar. Failing any, between those that touch it, which is flagged."""
    holding = memory.recall("holding", partial(Holding, section))
    reach = np.full(len(section.stiffeners), CUT_OUT_MM)
    held = Supports(cut, holding.webs, reach, memory.recall("held", Memory), holding.held).spans()
    if (commonest(held) or math.inf) <= _LONGEST_USUAL_SPAN_MM:
        return held, False
    touched = Supports(cut, holding.webs, reach, memory.recall("touched", Memory)).spans()
    shallow = (commonest(touched) or math.inf) < (commonest(held) or math.inf)
    return touched if shallow else held, shallow


def _panels(section: Section) -> list[list[tuple[float, float]]]:
    """For each plate, the stretches between its ends and its stiffeners."""
    lines = np.array([shapely.linestrings(plate.path) for plate in section.plates])
    roots = shapely.points(np.reshape([bar.root for bar in section.stiffeners], (-1, 2)))
    bars, plates = shapely.STRtree(lines).query_nearest(roots, all_matches=False)
    along = shapely.line_locate_point(lines[plates], roots[bars])
    return [_stretches(plate, sorted(along[plates == k].tolist())) for k, plate in enumerate(section.plates)]


def _stretches(plate: Plate, roots: list[float]) -> list[tuple[float, float]]:
    limits = [0.0]
    for at in roots:
        if min(at - limits[-1], plate.width_mm - at) > 2 * CUT_OUT_MM:
            limits.append(at)
    return list(pairwise([*limits, plate.width_mm]))


def _stiffener_spacing(panels: list[list[tuple[float, float]]]) -> float:
    return median([stop - start for row in panels if len(row) > 1 for start, stop in row] or [0.0])


def _web_frame_spacing(of_bars: Array, of_samples: Array, stiffener_spacing_mm: float) -> float | None:
    """The commonest span, unless that is the spacing of ordinary frames with web frames among them."""
    found = commonest(of_bars) or commonest(of_samples.ravel())
    if found and found <= min(_SQUARISH * stiffener_spacing_mm or math.inf, _WIDEST_FRAMING_MM):
        spans = np.concatenate([of_bars, of_samples.ravel()])
        return commonest(spans[(spans > _WEB_FRAMES * found) & (spans <= _LONGEST_USUAL_SPAN_MM)]) or found
    return found


def _framing_notes(spacings: Array, bare_panels: int) -> Notes:
    notes = Notes()
    if len(spacings):
        notes = notes.assume("members.framed", count=len(spacings), spacings_mm=sorted(set(spacings)))
    return notes.assume("members.bare_panels", count=bare_panels) if bare_panels else notes


def _other_span_notes(spans: Array) -> Notes:
    if not len(spans):
        return Notes()
    most = round(spans.max()) if np.ptp(spans) else None
    return Notes().assume("members.other_spans", count=len(spans), least_mm=spans.min(), most_mm=most)


def _span_notes(usual: float, found: bool, one_sided: bool, bars: int, panels: int) -> Notes:
    if not found:
        return Notes().assume("members.span_of_frames", span_mm=usual)
    notes = Notes().assume("members.span", span_mm=usual, one_sided=one_sided)
    if bars or panels:
        notes = notes.assume("members.untouched", stiffeners=bars, panels=panels, both=bool(bars and panels))
    return notes.warn("members.long_span", span_mm=usual) if usual > _LONGEST_USUAL_SPAN_MM else notes
