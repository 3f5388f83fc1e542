"""Turn a model into ship axes: x forward, y to port, z up. It is never mirrored."""

import math
from dataclasses import replace
from itertools import pairwise, permutations
from typing import Literal

import numpy as np
import shapely

from scantling_geometry.model import Model, Part
from scantling_geometry.orientation.axes import (
    ALIGNED_COS,
    AXES,
    EVEN,
    SOME_WALLED,
    WALL_FACING,
    AxisEvidence,
)
from scantling_geometry.orientation.size_check import check_size
from scantling_geometry.symmetry import LOPSIDED
from scantling_geometry.triangles.mesh import unit
from scantling_solver.arrays import Array
from scantling_solver.errors import InputError
from scantling_solver.notes import Message, Notes, say

Subject = Literal["hull", "bulkhead", "form", "steel"]

_Y, _Z = AXES[1:]
_SYMMETRIC = 1e-4  # In lopsidedness.
_ON_ZERO, _NEAR_ZERO, _SHEET = 0.02, 0.05, 0.02  # Shares of the model's size.
_NO_WEBS, _WEBS = 1e-3, 0.02  # Shares of a panel's surface.
_LEVEL_COS = 0.95  # A panel this level has no up in z.
_LEAST_RAKE_SINE, _SQUARE_SINE = math.sin(math.radians(1)), math.sin(math.radians(0.1))
_ON_AXIS_COS = 1 - 1e-12  # Over the widest ship, this is 0.1 mm.


def orient(
    model: Model,
    *,
    subject: Subject,
    length_axis: str | None = None,
    up_axis: str | None = None,
    baseline_mm: float | None = None,
) -> Model:
    """Turn the model about its origin, lower it by `baseline_mm`, and refuse a size that no ship has.

    The subject says what to expect: hull structure, a bulkhead alone or in a hull, a hull's outer form,
    or any steel at all. Parts and their vertices keep their order.
    """
    length, up = _axis(model, length_axis, "axes.bad_length"), _axis(model, up_axis, "axes.bad_up")
    if length is not None and up is not None and length @ up:
        raise InputError(say("axes.same", source=model.source))
    if baseline_mm is not None and not math.isfinite(baseline_mm):
        raise InputError(say("axes.bad_baseline", source=model.source, baseline_mm=baseline_mm))
    if not model.parts and not model.drawing:
        raise InputError(say("read.nothing_left", source=model.source))

    if model.drawing:
        model = _upright_drawing(model, up, baseline_mm or 0.0)
    else:
        if model.in_ship_axes and length is None and up is None:
            turn, notes = AXES, Notes()
        else:
            turn, notes = _ship_axes(model, subject, length, up)
        model = replace(_turned(model, turn, baseline_mm or 0.0), notes=model.notes + notes)
    return replace(model, notes=model.notes + check_size(model, subject))


def _ship_axes(model: Model, subject: Subject, length: Array | None, up: Array | None) -> tuple[Array, Notes]:
    """Forward, port and up in the model's axes, as rows."""
    shape, notes, frame = AxisEvidence(model.stack), Notes(), AXES
    panel, inferred = False, length is None
    if subject == "form" and length is None and shape.is_column(axis := int(shape.size.argmax())):
        if up is None and axis == (1 if model.y_up else 2):
            up = AXES[axis]
            notes = notes.assume("axes.up", axis=_name(up)).warn("axes.column", axis=_name(up).lower())
        if up is not None and up[axis]:
            length = AXES[int(axis == 0)]
            notes = notes.assume("axes.length", axis=_name(length), reason=say("axes.as_drawn"))
        elif up is None and axis:
            notes = notes.warn("axes.maybe_column", axis=_name(AXES[axis]).lower())
    if length is None:
        if subject == "bulkhead" and not shape.is_whole_ship():
            normal = _positive(shape.thinnest_direction())
            frame = _frame(normal, _panel_up(shape, normal, _Y if up is None and model.y_up else up))
            panel = AxisEvidence(_turned(model, frame).stack).is_panel()
        if panel and _is_raked(normal, _Y if up is None and model.y_up else up):
            panel, frame, length, why = False, AXES, AXES[0], say("axes.raked")
        elif panel:
            length, why = normal, say("axes.by_normal")
        else:
            frame = _squared_frame(shape) if subject != "form" else AXES
            square = shape if frame is AXES else AxisEvidence(_turned(model, frame).stack)
            along, why, clear = _length_of(square, subject, up)
            if along is None:
                frame, along = AXES, int(up is not None and abs(up[0]) == 1)
            length = frame[along]
            if not clear:
                notes = notes.warn("axes.length_in_doubt", axis=_name(length))
        notes = notes.assume("axes.length", axis=_name(length), reason=why)

    if panel:
        upward = frame[2]
    elif up is not None:
        upward = up @ frame
    else:
        y_up = abs(length @ frame[2]) > 1 / 2 or (model.y_up and abs(length @ frame[1]) < 1 / 2)
        upward = frame[1] if y_up else frame[2]
    turn = _frame(length, upward)
    if up is None and subject == "form" and shape.lies_on_its_side(*np.abs(turn[1:]).argmax(axis=1)):
        notes = notes.warn("axes.form_on_side", across=_name(turn[2]), up=_name(_positive(turn[1])))
        turn = _frame(length, _positive(turn[1]))
    if up is None:
        notes = notes.assume("axes.up", axis=_name(turn[2]))
        if frame is AXES and subject not in ("steel", "bulkhead") and (sign := _sign_of_lying(shape, turn)):
            notes = notes.warn("axes.maybe_on_side", sign=sign, axis=_name(_positive(turn[1])).lower())
    if subject == "form" and inferred:
        notes = notes.assume("axes.bow", axis=_name(turn[0]))
        if shape.blunt_end(turn[0], turn[2]) > 0:
            notes = notes.warn("axes.bow_in_doubt", axis=_name(turn[0]), other=_name(-turn[0]).lower())
    return turn, notes


def _is_raked(normal: Array, up: Array | None) -> bool:
    """It faces along x, leaning up or down and to neither side: so it was drawn in its place in the ship."""
    leaning = abs(normal @ (_Z if up is None else up))
    aside = math.sqrt(max(1 - normal[0] ** 2 - leaning**2, 0.0))
    return bool(_LEAST_RAKE_SINE < leaning < abs(normal[0]) and aside < _SQUARE_SINE)


def _sign_of_lying(shape: AxisEvidence, turn: Array) -> Message | None:
    """Why the axis across the model might be the one that points up."""
    across, upright = np.abs(turn[1:]) @ shape.lopsidedness()
    (left, bottom), (breadth, depth) = np.abs(turn[1:]) @ shape.low, np.abs(turn[1:]) @ shape.size
    on_base_line = abs(bottom) < _ON_ZERO * depth
    if upright < _SYMMETRIC and across > LOPSIDED and not on_base_line:
        return say("axes.symmetric_in_height")
    beside_zero = min(abs(left), abs(left + breadth)) < _NEAR_ZERO * breadth
    if beside_zero and abs(2 * bottom + depth) < _ON_ZERO * depth:
        return say("axes.centred_in_height")
    if abs(left) < _ON_ZERO * breadth and abs(bottom + depth) < _ON_ZERO * depth:
        return say("axes.below_zero")
    return None


def _length_of(shape: AxisEvidence, subject: Subject, up: Array | None) -> tuple[int | None, Message, bool]:
    """The axis (None to keep the file's), the reason for it, and whether it is clear."""
    axis: int | None
    if subject == "form":
        axis, why, clear = shape.form_axis(), say("axes.by_form"), True
    elif subject == "steel":
        # Only a hull, which has room inside it, is turned.
        axis, clear = shape.hull_axis()
        inside = (shape.blocked.all(axis=1).sum(axis=0) >= 2).mean()
        if not clear or inside < SOME_WALLED or shape.size.min() < _SHEET * np.median(shape.size):
            return None, say("axes.as_drawn"), True
        why = say("axes.by_members")
    elif subject == "bulkhead" and (normal := shape.bulkhead_axis()) is not None:
        axis, why, clear = normal, say("axes.by_normal"), True
        # Evenly spaced bulkheads leave a whole ship lopsided only upwards.
        if shape.is_whole_ship() and axis != shape.longest_axis():
            (axis, clear), why = shape.hull_axis(), say("axes.by_members")
    else:
        (axis, clear), why = shape.hull_axis(), say("axes.by_members")
    if up is not None and up[axis]:
        return int(np.argmax(shape.size * (up == 0))), say("axes.by_size"), False
    return axis, why, clear


def _squared_frame(shape: AxisEvidence) -> Array:
    """The structure's own directions, each in the place of the axis nearest to it."""
    own = shape.own_frame()
    if own is None or np.abs(own).max(axis=1).min() > ALIGNED_COS:
        return AXES
    nearest = max(
        (own[list(order)] for order in permutations(range(3))), key=lambda rows: np.abs(rows).trace()
    )
    rows = nearest * np.sign(nearest.diagonal())[:, None]
    length = int(np.argmax([shape.share_along(row) for row in rows]))
    across = np.delete(rows, length, axis=0)
    # One side may happen to be square to the other bottom; rolling to suit them would spoil the symmetry.
    balanced = np.delete(shape.lopsidedness(), length).min() < EVEN < shape.lopsidedness(across).min()
    if abs(rows[length, length]) > ALIGNED_COS and balanced:
        return AXES
    if min(shape.share_facing(row) for row in across) < WALL_FACING:
        # With deadrise, flare and camber no plating is level, so the roll about the length stays as drawn.
        if abs(rows[length, length]) > ALIGNED_COS:
            return AXES
        kept = 1 if length == 2 else 2
        rows[kept] = unit(AXES[kept] - rows[length, kept] * rows[length])
        third = 3 - length - kept
        rows[third] = np.cross(rows[(third + 1) % 3], rows[(third + 2) % 3])
    return _frame(rows[0], rows[2])


def _panel_up(shape: AxisEvidence, normal: Array, up: Array | None) -> Array:
    """The direction in the panel nearest to up; along or across its stiffeners if it lies askew."""
    if up is None or abs(up @ normal) > ALIGNED_COS:
        up = _Y if abs(normal[2]) > _LEVEL_COS else _Z
    upward = unit(up - (up @ normal) * normal)
    if shape.share_facing(upward) + shape.share_facing(np.cross(normal, upward)) < _NO_WEBS:
        for web in shape.commonest_normals(1, square_to=normal):
            if shape.share_facing(web) > _WEBS:
                along = np.cross(normal, web)
                return max((web, -web, along, -along), key=lambda direction: float(direction @ upward))
    return upward


def _frame(forward: Array, up: Array) -> Array:
    port = unit(np.cross(up, forward))
    return np.array([forward, port, np.cross(forward, port)])


def _positive(direction: Array) -> Array:
    """With its largest component positive, and exactly along an axis if it is nearly so."""
    largest = int(np.abs(direction).argmax())
    on_axis = abs(direction[largest]) > _ON_AXIS_COS
    return np.asarray(AXES[largest] if on_axis else direction * np.sign(direction[largest]))


def _name(direction: Array) -> str:
    largest = int(np.abs(direction).argmax())
    if abs(direction[largest]) > _ON_AXIS_COS:
        return "-" * int(direction[largest] < 0) + "XYZ"[largest]
    return "({:.3f}, {:.3f}, {:.3f})".format(*direction.round(3) + 0.0)


def _axis(model: Model, text: str | None, refusal: str) -> Array | None:
    if text is None:
        return None
    name = text.strip().lower().removeprefix("+")
    if name.removeprefix("-") not in ("x", "y", "z"):
        raise InputError(say(refusal, source=model.source, given=text))
    return np.asarray(AXES["xyz".index(name[-1])] * (-1 if name.startswith("-") else 1))


def _turned(model: Model, turn: Array, baseline_mm: float = 0.0) -> Model:
    if np.array_equal(turn, AXES) and not baseline_mm:
        return model
    vertices, firsts = model.stack.vertices @ turn.T - baseline_mm * _Z, model.stack.first_vertex.tolist()
    parts = (
        Part(vertices[first:last], part.triangles, part.label, part.solid, part.thickness_mm, part.declared)
        for part, (first, last) in zip(model.parts, pairwise(firsts), strict=True)
    )
    move = np.block([[turn, -baseline_mm * _Z[:, None]], [np.zeros(3), 1.0]])
    return replace(model, parts=tuple(parts), placement=move @ model.placement)


def _upright_drawing(model: Model, up: Array | None, baseline_mm: float) -> Model:
    """A drawing's Y is up, unless another of its two axes is named."""
    across, upward = (0.0, 1.0) if up is None or up[2] else up[:2]
    turn = np.array([[upward, across], [-across, upward]])
    regions = (
        replace(region, polygon=shapely.transform(region.polygon, lambda xy: xy @ turn - [0, baseline_mm]))
        for region in model.drawing
    )
    return replace(model, drawing=tuple(regions))
