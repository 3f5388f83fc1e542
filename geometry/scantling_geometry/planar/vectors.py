"""Arithmetic on single points, where plain floats are quicker than arrays."""

import math

from scantling_solver.section.members import Point

DIAGONAL_COS = 0.7  # Within about 45°, one direction runs along another rather than across it.


def minus(a: Point, b: Point) -> Point:
    return (a[0] - b[0], a[1] - b[1])


def dot(a: Point, b: Point) -> float:
    return a[0] * b[0] + a[1] * b[1]


def cross(a: Point, b: Point) -> float:
    return a[0] * b[1] - a[1] * b[0]


def advance(point: Point, direction: Point, distance: float) -> Point:
    return (point[0] + direction[0] * distance, point[1] + direction[1] * distance)


def heading(start: Point, end: Point) -> Point:
    length = math.dist(start, end)
    return ((end[0] - start[0]) / length, (end[1] - start[1]) / length)


def turn_deg(a: Point, b: Point) -> float:
    """The angle between two directions, from 0 to 180."""
    return abs(math.degrees(math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1])))


def place(point: Point) -> str:
    """A position as messages give it."""
    return f"y = {round(point[0])}, z = {round(point[1])} mm"
