"""glTF 2.0, as JSON or binary."""

import json
import re
import struct
from base64 import b64decode
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import numpy as np

from scantling_geometry.model import Label, Part
from scantling_geometry.readers.layers import hidden
from scantling_geometry.readers.limits import beside, check_part_count, check_tree, check_triangle_count
from scantling_geometry.readers.polygons.faces import strip, triangulated
from scantling_geometry.triangles.mesh import compact
from scantling_solver.arrays import Array, Indices
from scantling_solver.errors import InputError
from scantling_solver.notes import Notes, say

_COMPONENTS = {5120: "i1", 5121: "u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4}
_TRIANGLES, _STRIP, _FAN = 4, 5, 6
_INSTANCING, _VISIBILITY = "EXT_mesh_gpu_instancing", "KHR_node_visibility"
_UNDERSTOOD = {_INSTANCING, _VISIBILITY, "KHR_mesh_quantization"}
# These change only how a model looks, or describe it.
_OF_LOOKS = re.compile(r"material|texture|technique|light|xmp|metadata|mesh_features|MSFT_lod", re.IGNORECASE)
_PACKED = re.compile(r"compression", re.IGNORECASE)
_GLB_HEADER, _CHUNK_HEADER = 12, 8  # Bytes.


def read_gltf(path: Path) -> tuple[list[Part], Notes]:
    """A surface for each primitive, wherever the scene places it."""
    asset = _Asset(path)
    header, notes = asset.header, Notes()
    if not str(header.get("asset", {}).get("version", "2")).startswith("2"):
        raise InputError(say("read.feature", source=path.name, feature="a version of glTF other than 2"))
    required = header.get("extensionsRequired", [])
    for name in dict.fromkeys([*required, *header.get("extensionsUsed", [])]):
        if name in _UNDERSTOOD or _OF_LOOKS.search(name):
            continue
        if name in required:
            code = "read.compressed" if _PACKED.search(name) else "read.feature"
            raise InputError(say(code, source=path.name, feature=f"the extension {name}"))
        # Compression that is not required comes with a plain copy.
        if not _PACKED.search(name):
            notes = notes.warn("read.extension_ignored", name=name)

    children = {number: node.get("children", []) for number, node in enumerate(header.get("nodes", []))}
    check_tree(path.name, children)
    if scenes := header.get("scenes"):
        roots = scenes[header.get("scene", 0)].get("nodes", [])
        if len(scenes) > 1:
            notes = notes.warn("read.other_scenes", count=len(scenes) - 1)
    else:
        roots = sorted(children.keys() - {child for own in children.values() for child in own})
    surfaces, triangles = [], 0
    for root in roots:
        for surface in asset.surfaces(root, np.eye(4), shown=True):
            surfaces.append(surface)
            triangles += len(surface.triangles)
            check_part_count(path.name, len(surfaces))
            check_triangle_count(path.name, triangles)
    return surfaces, notes.warn("read.lines_left_out", count=asset.lines) if asset.lines else notes


class _Asset:
    def __init__(self, path: Path) -> None:
        self.path, self.lines = path, 0
        content, self.binary = path.read_bytes(), b""
        if content.startswith(b"glTF"):
            (length,) = struct.unpack_from("<I", content, _GLB_HEADER)
            start = _GLB_HEADER + _CHUNK_HEADER
            content, self.binary = content[start : start + length], content[start + length + _CHUNK_HEADER :]
        self.header = json.loads(content.rstrip(b"\0").decode("utf-8-sig", "replace"))
        self._buffers: dict[int, bytes] = {}

    def surfaces(self, number: int, outer: Array, *, shown: bool) -> Iterator[Part]:
        node = self.header["nodes"][number]
        extensions, place = node.get("extensions", {}), outer @ _matrix(node)
        shown = shown and extensions.get(_VISIBILITY, {}).get("visible", True)
        if "mesh" in node:
            if "skin" in node:
                raise InputError(say("read.feature", source=self.path.name, feature="a skinned mesh (skin)"))
            shape = self.header["meshes"][node["mesh"]]
            label = Label(str(node.get("name", "")).strip())
            places = [place]
            if attributes := extensions.get(_INSTANCING, {}).get("attributes"):
                columns = {name.lower(): self._read(index) for name, index in attributes.items()}
                rows = zip(*columns.values(), strict=True)
                places = [place @ _matrix(dict(zip(columns, row, strict=True))) for row in rows]
            for primitive in shape["primitives"]:
                if primitive.get("mode", _TRIANGLES) < _TRIANGLES:
                    self.lines += 1
                elif "POSITION" in primitive["attributes"]:
                    vertices, triangles = self._mesh(primitive, node.get("weights", shape.get("weights", [])))
                    for each in places:
                        placed = vertices @ each[:3, :3].T + each[:3, 3]
                        wound = triangles[:, ::-1] if np.linalg.det(each) < 0 else triangles
                        yield Part(placed, wound, label if shown else hidden(label), solid=False)
        for child in node.get("children", []):
            yield from self.surfaces(child, place, shown=shown)

    def _mesh(self, primitive: Any, weights: list[float]) -> tuple[Array, Indices]:
        vertices = self._read(primitive["attributes"]["POSITION"])
        for weight, target in zip(weights, primitive.get("targets", []), strict=False):
            if weight and "POSITION" in target:
                vertices = vertices + weight * self._read(target["POSITION"])
        corners = np.arange(len(vertices))
        if "indices" in primitive:
            corners = self._read(primitive["indices"]).astype(np.int64).ravel()
        if primitive.get("mode") == _STRIP:
            corners = strip(corners)
        elif primitive.get("mode") == _FAN:
            corners = np.column_stack([corners[1:-1], corners[2:], np.full(len(corners) - 2, corners[0])])
        counts = np.full(len(corners.reshape(-1, 3)), 3)
        return compact(vertices, triangulated(vertices, corners.ravel(), counts))

    def _read(self, number: int) -> Array:
        """An accessor's values, a row for each element."""
        accessor = self.header["accessors"][number]
        kind, width = np.dtype(_COMPONENTS[accessor["componentType"]]), _WIDTHS[accessor["type"]]
        shape = accessor["count"], width
        check_triangle_count(self.path.name, accessor["count"] // 3)
        values = self._view(accessor, kind, shape) if "bufferView" in accessor else np.zeros(shape)
        if sparse := accessor.get("sparse"):
            index = np.dtype(_COMPONENTS[sparse["indices"]["componentType"]])
            rows = self._view(sparse["indices"], index, (sparse["count"], 1)).astype(np.int64).ravel()
            values[rows] = self._view(sparse["values"], kind, (sparse["count"], width))
        return np.maximum(values / np.iinfo(kind).max, -1.0) if accessor.get("normalized") else values

    def _view(self, user: Any, kind: np.dtype[Any], shape: tuple[int, int]) -> Array:
        view = self.header["bufferViews"][user["bufferView"]]
        offset = view.get("byteOffset", 0) + user.get("byteOffset", 0)
        strides = view.get("byteStride") or shape[1] * kind.itemsize, kind.itemsize
        return np.ndarray(shape, kind, self._buffer(view["buffer"]), offset, strides).astype(float)

    def _buffer(self, number: int) -> bytes:
        if number not in self._buffers:
            buffer = self.header["buffers"][number]
            uri, content = buffer.get("uri", ""), self.binary
            if uri.startswith("data:"):
                content = b64decode(uri.partition(",")[2])
            elif uri:
                if (file := beside(self.path.parent, unquote(uri), uri)) is None:
                    raise InputError(say("read.no_buffer", source=self.path.name, name=unquote(uri)))
                content = file.read_bytes()
            if len(content) < buffer.get("byteLength", 0):
                raise ValueError("a buffer is cut short")
            self._buffers[number] = content
        return self._buffers[number]


def _matrix(node: Any) -> Array:
    """Of a node or an instance: scale, then turn, then move."""
    if "matrix" in node:
        return np.array(node["matrix"], float).reshape(4, 4).T
    # Not before: it takes longer to import than an STL file takes to read.
    from trimesh.transformations import quaternion_matrix

    turn = quaternion_matrix(np.roll(node.get("rotation", (0, 0, 0, 1)), 1))
    matrix: Array = turn * [*node.get("scale", (1, 1, 1)), 1]
    matrix[:3, 3] = node.get("translation", (0, 0, 0))
    return matrix
