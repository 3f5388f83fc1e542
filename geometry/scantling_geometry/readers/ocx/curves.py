"""Every kind of OCX curve as a polyline, shape (n, 3)."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from xml.etree.ElementTree import Element

import numpy as np

from scantling_geometry.readers.ocx.document import (
    Document,
    Unbuildable,
    child,
    direction,
    find_all,
    is_true,
    length_of_direction,
)
from scantling_geometry.readers.ocx.nurbs import SAG_MM, Spline, nurbs_curve, polylines
from scantling_geometry.readers.ocx.ragged import Ragged, split
from scantling_geometry.readers.ocx.vectors import cross, dot, lengths
from scantling_solver.arrays import Array

# Ends of curves this close together are one point.
_JOIN_MM = 5.0
# A contour must close, so a wider gap in one is bridged.
_BRIDGE_MM = 50.0
_SEAM_MM = 2.0  # Two stretches of a contour this close are one seam, walked out and back.
_MOST_CHORDS = 400
_WIDEST_STEP = math.radians(10)
POINT_MM, _IN_LINE_MM = 1e-3, 0.01  # A shorter curve is a point, and an arc of less rise a line.
_WIDEST_GAP = 0.1  # Of a closed curve's length.
_ALONG_X_COS, PARALLEL_COS = 0.9, 0.99
_STRAIGHT_MM = 0.05  # A point this near to the line between its neighbours is left out.
_MEETING_MM = 0.004  # Gaps are compared to 0.01 mm, so this is none.
_BATCH = 1000

# Curves are joined as lists: most have two points, too few for numpy.
_Points = list[list[float]]


def chains(document: Document, parent: Iterable[Element]) -> list[Array]:
    """The curves below an element, joined end to end whatever their order and sense."""
    curves = tuple(parent)
    if curves not in document.drawn:
        _draw(document, {curves: list(_pieces(document, curves))})
    return document.drawn[curves]


def draw_ahead(document: Document, parents: Iterable[Element]) -> None:
    """Find the `chains` of many elements together, which is far quicker than one by one."""
    waiting = (curves for curves in map(tuple, parents) if curves not in document.drawn)
    while batch := list(islice(waiting, _BATCH)):
        pieces = {}
        for curves in batch:
            with suppress(Unbuildable):  # reported with the part that needs them
                pieces[curves] = list(_pieces(document, curves))
        _draw(document, pieces)


def _draw(document: Document, pieces: dict[tuple[Element, ...], list[_Points | Spline]]) -> None:
    sampled = polylines([piece for each in pieces.values() for piece in each if isinstance(piece, Spline)])
    joined: list[Sequence[Array | _Points]] = []
    for each in pieces.values():
        found = (sampled[piece] if isinstance(piece, Spline) else piece for piece in each)
        lines: Sequence[Array | _Points] = list(filter(_has_length, found))
        if len(lines) > 1:
            lines = _joined([line if isinstance(line, list) else line.tolist() for line in lines], _JOIN_MM)
        joined.append(lines)
    plain = iter(all_simplified([np.asarray(line) for lines in joined for line in lines], _STRAIGHT_MM))
    for curves, lines in zip(pieces, joined, strict=True):
        document.drawn[curves] = list(islice(plain, len(lines)))


def _has_length(line: Array | _Points) -> bool:
    return len(line) > 1 and (
        math.dist(line[0], line[1]) > POINT_MM or stations(np.array(line))[-1] > POINT_MM
    )


def _joined(pieces: list[_Points], join: float) -> list[_Points]:
    joined = [piece for piece in pieces if is_closed(piece)]
    pieces = [piece for piece in pieces if not is_closed(piece)]
    left, ends = dict.fromkeys(range(len(pieces))), np.empty(0)
    for first, start in enumerate(pieces):
        if first not in left:
            continue
        del left[first]
        chain, following = list(start), first
        while left:
            while following not in left:
                following += 1
            index, at_start, by_end = following, 0, 0
            gap, opening = math.dist(chain[-1], pieces[index][0]), math.dist(chain[0], chain[-1])
            # The next in the file nearly always carries on from the last. If not, all are tried.
            if gap > _MEETING_MM or opening <= gap:
                ends = ends if len(ends) else np.array([(piece[0], piece[-1]) for piece in pieces])
                others = list(left)
                gaps = lengths(ends.take(others, 0) - np.array([chain[-1], chain[0]])[:, None, None])
                # Among ends that all meet, the file's own order decides.
                at_start, nearest, by_end = map(int, np.unravel_index(gaps.round(2).argmin(), gaps.shape))
                index, gap = others[nearest], gaps.min()
                if gap > join or (opening <= gap and is_closed(chain, join)):
                    break
            del left[index]
            piece = pieces[index][:: -1 if by_end else 1]
            piece = piece[1:] if gap <= _JOIN_MM else piece
            if at_start:
                chain[:0] = piece[::-1]
            else:
                chain += piece
        joined.append(chain)
    return joined


def loops(document: Document, contour: Element) -> list[Array]:
    """Closed polylines, each ending on its first point."""
    found = chains(document, contour)
    if not all(map(is_closed, found)):
        found = [np.array(chain) for chain in _joined([chain.tolist() for chain in found], _BRIDGE_MM)]
    closed, unclosed = [], []
    for chain in found:
        if is_closed(chain):
            closed.append(np.concatenate([chain[:-1], chain[:1]]))
        elif is_closed(chain, _BRIDGE_MM):
            closed.append(np.concatenate([chain, chain[:1]]))
        else:
            unclosed.append(chain)
    for chain in unclosed:
        if not _is_seam(chain, closed):
            x, y, z = chain[-1]
            raise Unbuildable(f"its {contour.tag} is open at ({x:.0f}, {y:.0f}, {z:.0f}) mm")
    if not closed:
        raise Unbuildable(f"its {contour.tag} holds no curve")
    return [ring for loop in closed for ring in _without_seams(loop)]


def _is_seam(chain: Array, rims: Sequence[Array]) -> bool:
    """The seam of a closed tube runs from one of its rims to the other."""
    gaps = [distances_to_segments(chain[[0, -1], None], rim[:-1], rim[1:]).min(axis=1) for rim in rims]
    return len(rims) > 1 and bool((np.min(gaps, axis=0) < _BRIDGE_MM).all())


def _without_seams(loop: Array) -> list[Array]:
    """The rims of a tube whose contour goes round one, along a seam, round the other and back."""
    points = loop[:-1]
    chords = lengths(loop[1:] - points)
    (long,) = (chords > _BRIDGE_MM).nonzero()
    if len(long) > _MOST_CHORDS:
        long = np.sort(np.argsort(chords)[-_MOST_CHORDS:])
    meeting = lengths(loop.take(long, 0)[:, None] - loop.take(long + 1, 0)) < _SEAM_MM
    for out, back in zip(*(meeting & meeting.T).nonzero(), strict=True):
        first, second = long[out], long[back]
        rings = points[first + 1 : second], np.vstack([points[second + 1 :], points[:first]])
        closed = [np.vstack([ring, ring[:1]]) for ring in rings if len(ring) > 2]
        return [rim for ring in closed for rim in _without_seams(ring)] or [loop]
    return [loop]


def trace_of(document: Document, bar: Element) -> list[Array]:
    """A bar's lines: its TraceLine, the free edges that it refers to or, in version 2, curves of its own."""
    curves = find_all(bar, "TraceLine/*")
    if not curves:
        for reference in bar.iterfind("EdgeCurveRef"):
            if (edge := document.target(reference, "FreeEdgeCurve3D")) is None:
                raise Unbuildable("the edge that it follows is not in the file")
            curves.append(edge)
    return chains(document, curves or bar)


def is_closed(line: Array | _Points, join: float = _JOIN_MM) -> bool:
    gap = math.dist(line[0], line[-1])
    return gap == 0 or (gap <= join and gap <= _WIDEST_GAP * stations(np.asarray(line))[-1])


def stations(line: Array) -> Array:
    """The distance along a polyline to each of its points."""
    along = np.zeros(len(line))
    lengths(line[1:] - line[:-1]).cumsum(out=along[1:])
    return along


def points_at(line: Array, distances: Array) -> Array:
    along = stations(line)
    return np.column_stack([np.interp(distances, along, column) for column in line.T])


def subdivided(values: Array, step: float) -> Array:
    """Rising values, with more put evenly between any that are over a step apart."""
    counts = np.concatenate([[0], np.maximum(np.ceil(np.diff(values) / step), 1).cumsum()])
    return np.asarray(np.interp(np.arange(counts[-1] + 1), counts, values))


def distances_to_segments(points: Array, starts: Array, ends: Array) -> Array:
    chords = ends - starts
    offsets = points - starts
    share = dot(offsets, chords) / np.maximum(dot(chords, chords), 1e-12)
    return lengths(offsets - np.minimum(np.maximum(share, 0), 1)[..., None] * chords)


def simplified(line: Array, tolerance: float) -> Array:
    return all_simplified([line], tolerance)[0]


def all_simplified(lines: Sequence[Array], tolerance: float) -> list[Array]:
    """Douglas-Peucker in two or three dimensions, a level at a time; shapely's knows only two."""
    if not lines:
        return []
    runs = Ragged(lines)
    points, first, last = runs.values, runs.firsts, runs.lasts
    keep = np.zeros(len(points), bool)
    keep[first] = keep[last] = True
    while (wide := last - first > 1).any():
        first, last = first[wide], last[wide]
        counts = last - first - 1
        starts, span = counts.cumsum() - counts, np.arange(len(counts)).repeat(counts)
        inner = np.arange(len(span)) + (first + 1 - starts)[span]
        distances = distances_to_segments(*(points.take(at, 0) for at in (inner, first[span], last[span])))
        greatest = np.maximum.reduceat(distances, starts)
        farthest = np.minimum.reduceat(np.where(distances == greatest[span], inner, len(points)), starts)
        bent = greatest > tolerance
        farthest = farthest[bent]
        keep[farthest] = True
        first, last = np.concatenate([first[bent], farthest]), np.concatenate([farthest, last[bent]])
    return split(points[keep], runs.owners[keep], len(lines))


def area_vector(loop: Array) -> Array:
    """The normal of a closed polyline's mean plane, times the area seen along it."""
    spokes = loop - loop[0]
    return np.asarray(cross(spokes[:-1], spokes[1:]).sum(axis=0) / 2)


def axes_across(normal: Array) -> Array:
    """Two unit vectors whose cross product is `normal`. The first runs along the ship if it can."""
    x, y, z = normal.tolist()
    a, b, c = (
        (1 - x * x, 0 - x * y, 0 - x * z) if abs(x) < _ALONG_X_COS else (0 - y * x, 1 - y * y, 0 - y * z)
    )
    length = length_of_direction(a, b, c)
    a, b, c = a / length, b / length, c / length
    return np.array([a, b, c, y * c - z * b, z * a - x * c, x * b - y * a]).reshape(2, 3)


def arc_angles(radius: float, sweep: float = math.tau) -> Array:
    step = min(_WIDEST_STEP, math.sqrt(8 * SAG_MM / radius))
    # A multiple of four puts a whole circle's points on its axes.
    return np.linspace(0, sweep, 4 * math.ceil(sweep / step / 4) + 1)


def ellipse(centre: Array, first: Array, second: Array, sweep: float = math.tau) -> Array:
    """From the end of the `first` half axis towards the end of the `second`."""
    angles = arc_angles(max(math.hypot(*first), math.hypot(*second)), sweep)
    return centre + np.outer(np.cos(angles), first) + np.outer(np.sin(angles), second)


def arc_through(start: Array, middle: Array, end: Array, *, whole: bool = False) -> Array:
    a, b = middle - start, end - start
    normal = cross(a, b)
    if math.hypot(*normal) <= _IN_LINE_MM * math.hypot(*b):
        if whole or math.hypot(*b) < math.hypot(*a):
            raise Unbuildable("the three points of one of its circles are in line")
        return np.array([start, end])
    centre = start + cross((a @ a) * b - (b @ b) * a, normal) / (2 * normal @ normal)
    first = start - centre
    second = cross(normal / math.hypot(*normal), first)
    sweep = math.atan2((end - centre) @ second, (end - centre) @ first) % math.tau
    return ellipse(centre, first, second, math.tau if whole else sweep)


def _pieces(document: Document, parent: Iterable[Element]) -> Iterator[_Points | Spline]:
    for curve in parent:
        if is_true(curve, "isUVSpace"):
            raise Unbuildable("curves in a surface's own coordinates (isUVSpace) are not supported")
        match curve.tag:
            case "Line3D":
                start = document.coordinates(child(curve, "StartPoint"))
                yield [start, document.coordinates(child(curve, "EndPoint"))]
            case "PolyLine3D" | "Line3DList" | "Point3DList":
                corners = document.points(list(curve.iter("Point3D"))).tolist()
                yield corners + corners[: is_true(curve, "isClosed")]
            case "CircumArc3D":
                yield arc_through(
                    *(document.point_of(curve, f"{at}Point") for at in ("Start", "Intermediate", "End"))
                ).tolist()
            case "CircumCircle3D":
                points = [document.point(point) for point in curve.iter("Point3D")]
                if len(points) != 3:
                    raise Unbuildable("its CircumCircle3D does not have three points")
                yield arc_through(*points, whole=True).tolist()
            case "Circle3D":
                axes = axes_across(direction(curve, "Normal")) * document.size(curve, "Diameter") / 2
                yield ellipse(document.point_of(curve, "Center"), axes[0], axes[1]).tolist()
            case "Ellipse3D":
                major, minor = (
                    direction(curve, f"{axis}Axis") * document.size(curve, f"{axis}Diameter") / 2
                    for axis in ("Major", "Minor")
                )
                yield ellipse(document.point_of(curve, "Center"), major, minor).tolist()
            case "NURBS3D":
                spline = nurbs_curve(document, curve)
                yield spline if isinstance(spline, Spline) else spline.tolist()
            case "CompositeCurve3D" | "FreeEdgeCurve3D" | "Contour":
                yield from _pieces(document, curve)
            case tag if tag.endswith("3D"):
                raise Unbuildable(f"curves of the kind {tag} are not supported")
