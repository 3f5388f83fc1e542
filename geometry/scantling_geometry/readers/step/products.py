"""The assembly of a STEP file: which bodies stand where, and what they are called.

Names and layers come down as they do through the kernel. Any structure that is not known here is left to it.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from scantling_geometry.model import Label
from scantling_geometry.readers.labels import body_label, face_label, instance_label, made_of
from scantling_geometry.readers.limits import check_part_count, check_tree
from scantling_geometry.readers.placing import Instance
from scantling_geometry.readers.step.appearance import Layers, as_written, names_at
from scantling_geometry.readers.step.frames import FRAME, declared_mm, matrices_at
from scantling_geometry.readers.step.table import LINKS, NAME, NotPlain, Table
from scantling_solver.arrays import Array, Indices, Mask
from scantling_solver.notes import Notes

SOLID = rf"(?:MANIFOLD_SOLID_BREP|FACETED_BREP)\({NAME},#\)|BREP_WITH_VOIDS\({NAME},#,{LINKS}\)"
SHELL = rf"(?:OPEN|CLOSED)_SHELL\({NAME},{LINKS}\)"
_SURFACES = rf"SHELL_BASED_SURFACE_MODEL\({NAME},{LINKS}\)"
_FACE = r"(?:ADVANCED_FACE|FACE_SURFACE)\(.*"
_SET = rf"GEOMETRIC_(?:CURVE_)?SET\({NAME},{LINKS}\)"
_CURVE = r"(?:LINE|CIRCLE|ELLIPSE|POLYLINE|\w+_CURVE|B_SPLINE_CURVE\w+|\(BOUNDED_CURVE)\(.*"
_SKETCH = rf"{FRAME}|CARTESIAN_POINT\(.*|{_CURVE}"
_SHAPE = (
    r"(?:ADVANCED_BREP_|FACETED_BREP_|MANIFOLD_SURFACE_|GEOMETRICALLY_BOUNDED_(?:WIREFRAME|SURFACE)_)?"
    rf"SHAPE_REPRESENTATION\({NAME},{LINKS},#\)"
)
_PLACING = (
    rf"\(REPRESENTATION_RELATIONSHIP\({NAME},{NAME},#,#\)"
    r"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION\(#\)SHAPE_REPRESENTATION_RELATIONSHIP\(\)\)"
)
_FOR_KERNEL = re.compile(
    r"\w+_INVISIBILITY|DOCUMENT_FILE|MAPPED_ITEM|.*TESSELLATED.*|.*TRIANGULATED.*|.*COMPONENT_USAGE"
    r"|PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS|SPECIFIED_HIGHER_USAGE_OCCURRENCE"
)
_UNMOVED = np.eye(4)


@dataclass(eq=False)
class _ShapeItem:
    """A solid or a loose shell. `faces` are a shell's, with their own labels."""

    row: int
    context: int
    label: Label
    faces: list[tuple[int, Label]] = field(default_factory=list)


@dataclass(eq=False)
class _Product:
    """The kernel makes an assembly of one that is `scattered` over several representations."""

    name: str
    material: tuple[str, float] | None
    shapes: list[int] = field(default_factory=list)
    bodies: list[_ShapeItem] = field(default_factory=list)
    children: list[tuple[str, "_Product", Array | None]] = field(default_factory=list)
    scattered: bool = False
    names_bodies: bool = True


class Products:
    """`materials` are by the numbers of the product definitions."""

    def __init__(self, source: str, table: Table, materials: Mapping[str, tuple[str, float]]) -> None:
        if unknown := [kind for kind in table.kinds if _FOR_KERNEL.fullmatch(kind)]:
            raise NotPlain(unknown[0])
        self._source, self._table, self.notes = source, table, Notes()
        self._products = self._read_products(materials)
        shapes = self._attach_shapes()
        self.declared_mm = declared_mm(table, table.link(shapes, -1))
        self._roots, frames = self._attach_children()
        check_tree(
            source, {each: [child for _, child, _ in each.children] for each in self._products.values()}
        )
        self._attach_bodies(shapes)
        self._require_unmoved(frames)

    def unfolded(self, unit_mm: float) -> tuple[list[Instance], Indices, Indices]:
        """The instances; the rows of the distinct solids, shells and faces; and those of their units."""
        distinct: dict[tuple[int, int], int] = {}
        instances = []
        enlarged = np.ones((4, 4))
        enlarged[:3, 3] = unit_mm
        for root in self._roots:
            for body, place, label in _walk(root, None, Label(root.name)):
                # Joined surfaces come apart as they do in `kernel.xcaf`.
                pieces = [(row, face_label(label, own)) for row, own in body.faces]
                for row, own in pieces if any(own != label for _, own in pieces) else [(body.row, label)]:
                    number = distinct.setdefault((row, body.context), len(distinct))
                    instances.append(Instance(number, None if place is None else place * enlarged, own))
                check_part_count(self._source, len(instances))
        rows, contexts = np.array(list(distinct), np.int64).reshape(-1, 2).T
        return instances, rows, contexts

    def _read_products(self, materials: Mapping[str, tuple[str, float]]) -> dict[int, _Product]:
        table = self._table
        rows = table.all_of("PRODUCT_DEFINITION", f"{NAME},{NAME},#,#")
        formation = rf"PRODUCT_DEFINITION_FORMATION\w*\({NAME},{NAME},#(?:,\.\w+\.)?\)"
        products = table.link(table.required(table.link(rows), formation))
        names = names_at(table, table.required(products, rf"PRODUCT\({NAME},{NAME},{NAME},{LINKS}\)"), 1, 0)
        stated = (materials.get(str(number)) for number in table.numbers[rows].tolist())
        return dict(zip(rows.tolist(), map(_Product, names, stated), strict=True))

    def _attach_shapes(self) -> Indices:
        """A product's own representations, and those that are tied to them with no change of place."""
        table = self._table
        definitions = table.all_of("SHAPE_DEFINITION_REPRESENTATION", "#,#")
        definitions = definitions[table.are(table.link(definitions), r"PRODUCT_DEFINITION_SHAPE\(.*")]
        owners = table.link(table.link(definitions)).tolist()
        ties = table.all_of("SHAPE_REPRESENTATION_RELATIONSHIP", f"{NAME},{NAME},#,#")
        tied, backwards = defaultdict(list), set(table.link(ties).tolist())
        for first, second in zip(table.link(ties).tolist(), table.link(ties, 1).tolist(), strict=True):
            tied[first].append(second)
            tied[second].append(first)
        for owner, shape in zip(owners, table.link(definitions, 1).tolist(), strict=True):
            if product := self._products.get(owner):
                product.shapes += [shape, *tied[shape]]
                product.names_bodies &= not backwards.intersection(tied[shape])
        shapes = [row for product in self._products.values() for row in product.shapes]
        if len(set(shapes)) < len(shapes) or not tied.keys() <= set(shapes):
            raise NotPlain("a representation that products share, or that is tied to none")
        return table.required(np.array(shapes, np.int64), _SHAPE)

    def _attach_bodies(self, shapes: Indices) -> None:
        table, layers = self._table, Layers(self._table)
        items, owners = table.links(shapes, but_last=1)
        table.required(items, f"{SOLID}|{_SURFACES}|{_SET}|{_SKETCH}")
        solid, models, sets = (table.are(items, kind) for kind in (SOLID, _SURFACES, _SET))
        table.required(table.links(items[sets])[0], _SKETCH)
        products = [product for product in self._products.values() for _ in product.shapes]
        filled = Counter(products[owner] for owner in np.unique(owners[solid | models | sets]).tolist())
        for product, count in filled.items():
            product.scattered = count > 1 or bool(product.children)
            product.names_bodies &= not product.scattered
        sketched = {products[owner] for owner in owners[sets].tolist()}

        shells, of_model = table.links(items[models])
        rows = np.concatenate([items[solid], table.required(shells, SHELL)])
        self._require_every_face(rows)
        holders = np.concatenate([items[solid], items[models][of_model]]).tolist()
        owners = np.concatenate([owners[solid], owners[models][of_model]])
        contexts, own = table.link(shapes[owners], -1).tolist(), [products[each] for each in owners.tolist()]
        solids, everything = Counter(own[: solid.sum()]), Counter([*own, *sketched])
        bodies = {}
        for row, name, holder, context, product in zip(
            rows.tolist(), names_at(table, rows, 0), holders, contexts, own, strict=True
        ):
            # The kernel drops the name of a part's only solid, and of a shell that is all of its part.
            named = product.names_bodies and (solids if holder == row else everything)[product] > 1
            if holder != row and (layer := layers.label("", row).layer):
                if layers.label("", holder).layer not in ("", layer):
                    raise NotPlain("a shell on another layer than the model that holds it")
                holder = row
            product.bodies.append(_ShapeItem(row, context, layers.label(name * named, holder)))
            bodies[row] = product.bodies[-1], product.names_bodies

        faces, of_shell = table.links(shells)
        for shell, face, name in zip(
            shells[of_shell].tolist(), faces.tolist(), names_at(table, faces, 0), strict=True
        ):
            body, named = bodies[shell]
            body.faces.append((face, layers.label(name * named, face)))

    def _require_every_face(self, bodies: Indices) -> None:
        """So that nothing is lost in a structure that is not understood."""
        table, reached = self._table, bodies
        for holder in (SOLID, r"ORIENTED_CLOSED_SHELL\(.*", SHELL):
            opened = table.are(reached, holder)
            reached = np.concatenate([reached[~opened], table.links(reached[opened])[0]])
        if not len(reached) or not np.array_equal(np.sort(reached), table.rows(_FACE)):
            raise NotPlain("faces that belong to no body, or to several")

    def _attach_children(self) -> tuple[list[_Product], Indices]:
        """Returns the products that are part of no other, and the frames that place the others."""
        table, products = self._table, self._products
        uses = table.all_of("NEXT_ASSEMBLY_USAGE_OCCURRENCE", f"{NAME},{NAME},{NAME},#,#,{NAME}")
        shapes, frames = self._placings(uses)
        source, target = (matrices_at(table, each, 1.0) for each in frames)
        moves = target @ np.linalg.inv(source)
        # ISO 10303-43 brings the first frame onto the second. The kernel multiplies them the other way round.
        if disputed := (~np.isclose(moves, np.linalg.inv(source) @ target)).any(axis=(1, 2)).sum():
            self.notes = self.notes.warn("read.two_frames", count=int(disputed))
        still = (moves == _UNMOVED).all(axis=(1, 2)).tolist()
        rows = np.column_stack([table.link(uses), table.link(uses, 1), *shapes]).tolist()
        for number, name in enumerate(names_at(table, uses, 2, 1, 0)):
            assembly, part, first, second = rows[number]
            parent, child, move = products.get(assembly), products.get(part), moves[number]
            if not parent or not child:
                raise NotPlain("a use of something that is no product")
            if first in parent.shapes and second in child.shapes:
                move = np.linalg.inv(move)
            elif first not in child.shapes or second not in parent.shapes:
                raise NotPlain("a placement between other shapes")
            parent.children.append((name, child, None if still[number] else move))

        used = {part for _, part, _, _ in rows}
        return [product for row, product in products.items() if row not in used], np.concatenate(frames)

    def _require_unmoved(self, placing_frames: Indices) -> None:
        """The kernel moves a part that is no instance to any frame among its items."""
        shapes = np.array([row for root in self._roots if root.bodies for row in root.shapes], np.int64)
        items = self._table.links(shapes, but_last=1)[0]
        free = np.setdiff1d(items[self._table.are(items, FRAME)], placing_frames)
        if (matrices_at(self._table, free, 1.0) != _UNMOVED).any():
            raise NotPlain("a frame that the kernel may move the whole model to")

    def _placings(self, uses: Indices) -> tuple[list[Indices], list[Indices]]:
        """For each use of a part, the two representations that it relates, and a frame in each."""
        table = self._table
        placings = table.all_of("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION", "#,#")
        of_use = table.link(table.required(table.link(placings, 1), r"PRODUCT_DEFINITION_SHAPE\(.,.,#\)"))
        ties = table.required(table.link(placings[np.argsort(of_use)]), _PLACING)
        moved = table.rows(r".*REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION\(.*")
        if not np.array_equal(np.sort(of_use), uses) or not np.array_equal(np.sort(ties), moved):
            raise NotPlain("an instance with no place, or a place with no instance")
        moves = table.required(table.link(ties, 2), rf"ITEM_DEFINED_TRANSFORMATION\({NAME},{NAME},#,#\)")
        shapes, frames = ([table.link(each, side) for side in (0, 1)] for each in (ties, moves))
        if not (self._hold(shapes[0], frames[0]) | self._hold(shapes[1], frames[1])).all():
            raise NotPlain("a placement between frames of other shapes")
        return shapes, frames

    def _hold(self, shapes: Indices, items: Indices) -> Mask:
        distinct = np.unique(shapes)
        held, owners = self._table.links(distinct, but_last=1)
        return np.isin((shapes << 32) + items, (distinct[owners] << 32) + held)


def _walk(
    product: _Product, place: Array | None, label: Label
) -> Iterator[tuple[_ShapeItem, Array | None, Label]]:
    for name, child, move in product.children:
        moved = place if move is None else move if place is None else place @ move
        yield from _walk(child, moved, instance_label(label, name, child.name, ""))
    if product.material:
        label = made_of(label, as_written(product.material[0]), product.material[1])
    if product.scattered:
        label = label.within("", "")
    for body in product.bodies:
        yield body, place, body_label(label, body.label, several=len(product.bodies) > 1)
