"""Walk an XCAF document for its bodies, with their names, layers, materials and places."""

from collections.abc import Iterator
from typing import Any

from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label, TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_FACE, TopAbs_SHELL
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_ColorTool, XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

from scantling_geometry.model import Label
from scantling_geometry.readers.kernel.shapes import Body, split
from scantling_geometry.readers.kernel.tessellation import Shape, sub_shapes
from scantling_geometry.readers.labels import (
    body_label,
    face_label,
    given_name,
    inner_layer,
    instance_label,
    made_of,
)
from scantling_geometry.readers.layers import hidden, is_hidden
from scantling_geometry.readers.spelling import decoded
from scantling_geometry.readers.step.materials import material_on


def new_document() -> Any:
    """An empty document that takes lengths in mm, whatever unit the kernel was last set to."""
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    return document


def bodies_in(document: Any) -> list[Body]:
    roots = TDF_LabelSequence()
    XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    layers = XCAFDoc_DocumentTool.LayerTool_s(document.Main())
    return [body for root in _items(roots) for body in _walk(root, TopLoc_Location(), Label(), layers)]


def _items(sequence: Any) -> list[Any]:
    # Iterating an OCP sequence ends in a C++ exception, which costs far more than indexing.
    return [sequence.Value(i) for i in range(1, sequence.Length() + 1)]


def _walk(node: Any, place: Any, inherited: Label, layers: Any) -> Iterator[Body]:
    name, layer = _name(node), _layer(node, layers)
    product, unseen = TDF_Label(), is_hidden(inherited) or _is_invisible(node, layers)
    if XCAFDoc_ShapeTool.GetReferredShape_s(node, product):
        place = place.Multiplied(XCAFDoc_ShapeTool.GetLocation_s(node))
        node = product
        label = instance_label(inherited, name, _name(product), layer or _layer(product, layers))
    else:
        label = inherited.within(name, layer)
    if unseen or _is_invisible(node, layers):
        label = hidden(label)

    children = TDF_LabelSequence()
    if XCAFDoc_ShapeTool.GetComponents_s(node, children):
        for child in _items(children):
            yield from _walk(child, place, label, layers)
        return
    label = _with_material(label, node, layers)
    pieces = list(split(XCAFDoc_ShapeTool.GetShape_s(node)))
    own_labels = _labels_of_pieces(node, layers)
    for piece in pieces:
        body = body_label(label, own_labels.get(hash(piece), Label()), several=len(pieces) > 1)
        yield from _by_faces(piece, place, body, own_labels)


def _by_faces(piece: Shape, place: Any, label: Label, own_labels: dict[int, Label]) -> Iterator[Body]:
    """Joined surfaces come apart if their layers, or their names, are all that tells their thicknesses."""
    faces = list(sub_shapes(piece, TopAbs_FACE)) if own_labels and piece.ShapeType() == TopAbs_SHELL else []
    labels = [face_label(label, own_labels.get(hash(face), label)) for face in faces]
    if set(labels) <= {label}:
        faces, labels = [piece], [label]
    for face, own in zip(faces, labels, strict=True):
        yield Body(face.Moved(place, False), own)


def _labels_of_pieces(node: Any, layers: Any) -> dict[int, Label]:
    children = TDF_LabelSequence()
    XCAFDoc_ShapeTool.GetSubShapes_s(node, children)
    labels: dict[int, Label] = {}
    for child in _items(children):
        label = Label(_name(child), _layer(child, layers))
        label = hidden(label) if _is_invisible(child, layers) else label
        if label != Label():
            shape: Shape = XCAFDoc_ShapeTool.GetShape_s(child)
            for piece in split(shape):
                # A shell and the model that holds it may each have a label.
                before = labels.get(hash(piece), Label())
                labels[hash(piece)] = Label(label.name or before.name, inner_layer(label, before))
    return labels


def _attribute(node: Any, kind: Any) -> Any:
    """The node's attribute of this class, or None."""
    found, guid = kind(), kind.GetID_s()
    return found if node.IsAttribute(guid) and node.FindAttribute(guid, found) else None


def _name(node: Any) -> str:
    name = _attribute(node, TDataStd_Name)
    return "" if name is None else given_name(name.Get().ToExtString())


def _layers_of(node: Any, layers: Any) -> list[tuple[str, Any]]:
    layers.GetLayers(node, own := TDF_LabelSequence())
    return [(_attribute(layer, TDataStd_Name).Get().ToExtString(), layer) for layer in _items(own)]


def _layer(node: Any, layers: Any) -> str:
    return next((decoded(name) for name, _ in _layers_of(node, layers) if not material_on(name)), "")


def _is_invisible(node: Any, layers: Any) -> bool:
    """By its own style, or because all its layers are."""
    own = [layer for name, layer in _layers_of(node, layers) if not material_on(name)]
    return not XCAFDoc_ColorTool.IsVisible_s(node) or (bool(own) and not any(map(layers.IsVisible, own)))


def _with_material(label: Label, node: Any, layers: Any) -> Label:
    """A part's material is on the part itself or on its bodies."""
    XCAFDoc_ShapeTool.GetSubShapes_s(node, bodies := TDF_LabelSequence())
    stated = (material_on(name) for each in (node, *_items(bodies)) for name, _ in _layers_of(each, layers))
    return next((made_of(label, *material) for material in stated if material), label)
