"""Stiffeners as offset beams: lines on the plating first, and then elements between the nodes on them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from scantling_geometry.meshing.imprint import passed
from scantling_geometry.meshing.meeting import lying_on
from scantling_geometry.meshing.ragged import norms, starts_of, units
from scantling_geometry.meshing.sheets import Atlas
from scantling_geometry.meshing.tiling import Tiling
from scantling_geometry.triangles.mesh import dots
from scantling_solver.arrays import Array, Indices
from scantling_solver.graph import components, groups
from scantling_solver.shell.mesh import Beams
from scantling_solver.structure.records import Bar

BUTT_COS = 0.98
SHORTEST_UNPINNED = 2.0  # In elements. A shorter bar has nodes at its own ends, lest it have none.
REACH = 1.5  # In tolerances: a node may be off its line by more than a vertex is.


class Traces:
    """The bars' lines. Bar k has the ends 2k and 2k + 1. A butt between two bars in line needs no node."""

    def __init__(self, bars: Sequence[Bar], tolerance_mm: float) -> None:
        self.bars, self.tolerance_mm = tuple(bars), tolerance_mm
        self.butts = np.empty((0, 2), dtype=np.int64)

    @staticmethod
    def _segments(lines: Sequence[Array]) -> tuple[Array, Indices]:
        segments = [np.stack([line[:-1], line[1:]], axis=1) for line in lines]
        return np.concatenate(segments), np.repeat(np.arange(len(lines)), [len(each) for each in segments])

    def lines(self, atlas: Atlas) -> tuple[Array, Indices]:
        """The segments to be imprinted, and the sheet of each."""
        standing: dict[int | None, list[Array]] = defaultdict(list)
        for bar in self.bars:
            for plate in bar.plating:
                standing[plate].append(bar.trace)
        found, owners = [np.empty((0, 2, 3))], [np.empty(0, dtype=np.int64)]
        for number, sheet in enumerate(atlas.sheets):
            if traces := standing.get(sheet.surface.member_id):
                found.append(lying_on(atlas, number, self._segments(traces)[0], self.tolerance_mm)[0])
                owners.append(np.full(len(found[-1]), number))
        return np.concatenate(found), np.concatenate(owners)

    def mark(self, tiling: Tiling, size_mm: float) -> None:
        """Tell the tiling which vertices are on beams, and which are their ends."""
        tips = np.array([bar.trace[[0, -1]] for bar in self.bars]).reshape(-1, 3)
        inward = units(np.array([bar.trace[[1, -2]] for bar in self.bars]).reshape(-1, 3) - tips)
        long = np.repeat([bar.length_mm > SHORTEST_UNPINNED * size_mm for bar in self.bars], 2)
        pairs = KDTree(tips).query_pairs(self.tolerance_mm, output_type="ndarray")
        self.butts = pairs[(dots(*inward[pairs.T]) < -BUTT_COS) & long[pairs].all(axis=1)]
        run = components(len(self.bars), self.butts // 2)
        tree = KDTree(tiling.vertices)
        segments, bar = self._segments([bar.trace for bar in self.bars])
        segment, vertices, _ = passed(segments, tree, self.tolerance_mm)
        for vertex, number in zip(vertices.tolist(), run[bar[segment]].tolist(), strict=True):
            tiling.traces.setdefault(vertex, set()).add(number)
        ends = np.setdiff1d(np.arange(len(tips)), self.butts)
        gaps, nearest = (np.asarray(each) for each in tree.query(tips[ends]))
        close = gaps <= self.tolerance_mm
        for end, vertex in zip(ends[close].tolist(), nearest[close].tolist(), strict=True):
            tiling.pinned.setdefault(vertex, []).append(end)

    def beams(self, tiling: Tiling, nodes: Array) -> Beams:
        lines = [bar.trace.astype(float) for bar in self.bars]
        for vertex, tips in tiling.pinned.items():
            for tip in tips:
                lines[tip // 2][-(tip % 2)] = tiling.vertices[vertex]
        segments, owner = self._segments(lines)
        lengths = norms(segments[:, 1] - segments[:, 0])
        segment, node, share = passed(segments, KDTree(nodes), REACH * self.tolerance_mm)
        # One measure of distance runs along all the bars in turn, with a gap between them.
        starts = starts_of(lengths) + owner  # type: ignore[arg-type]
        bar, at = owner[segment], starts[segment] + share.clip(0, 1) * lengths[segment]
        once = np.unique(bar * len(nodes) + node, return_index=True)[1]
        once = once[np.argsort(at[once])]
        bar, node, at = bar[once], node[once], at[once]
        rows = np.flatnonzero(bar[1:] == bar[:-1])
        elements = np.column_stack([bar[rows], node[rows], node[rows + 1]]).tolist()
        middles = ((at[rows] + at[rows + 1]) / 2).tolist()

        outermost = {2 * int(bar[g[0]]) + end: g[-end] for g in groups(bar) for end in (0, 1)}
        for butt in self.butts.tolist():
            if all(tip in outermost for tip in butt) and len({node[outermost[tip]] for tip in butt}) == 2:
                # The element across a butt is of the bar that has more of it.
                other, tip = sorted(
                    butt, key=lambda t: float(norms(nodes[node[outermost[t]]] - lines[t // 2][-(t % 2)]))
                )
                elements.append(
                    [tip // 2, *[node[outermost[other]], node[outermost[tip]]][:: 1 - 2 * (tip % 2)]]
                )
                middles.append(at[outermost[tip]])
        order = np.argsort(middles, kind="stable")
        table = np.array(elements, dtype=np.int64).reshape(-1, 3)[order]
        stations = np.column_stack([starts, starts + lengths]).ravel()
        webs = self._segments([bar.web_directions for bar in self.bars])[0].reshape(-1, 3)
        directions = np.column_stack([np.interp(np.array(middles)[order], stations, axis) for axis in webs.T])
        along = units(nodes[table[:, 2]] - nodes[table[:, 1]])
        directions = units(directions - dots(directions, along)[:, None] * along)
        heights = np.array(
            [bar.root_mm + bar.profile.on_plating(0.0, 0.0).neutral_axis_mm for bar in self.bars]
        )
        return Beams(
            table[:, 1:], table[:, 0], self.bars, directions, heights[table[:, 0], None] * directions
        )
