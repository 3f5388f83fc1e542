"""The assembly of a STEP file: which bodies stand where, and what they are called.

Names and layers come down as they do through the kernel. Any structure that is not listed here is left to it.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from scantling_geometry.model import Label
from scantling_geometry.readers.labels import body_label, face_label, given_name, instance_label, made_of
from scantling_geometry.readers.placing import Instance
from scantling_geometry.readers.spelling import decoded
from scantling_geometry.readers.step.frames import FRAME, declared_mm, matrices_at
from scantling_geometry.readers.step.records import unescaped
from scantling_geometry.readers.step.table import LINKS, NAME, NotPlain, Table
from scantling_solver.arrays import Array, Indices, Mask

SOLID = rf"(?:MANIFOLD_SOLID_BREP|FACETED_BREP)\({NAME},#\)|BREP_WITH_VOIDS\({NAME},#,{LINKS}\)"
SHELL = rf"(?:OPEN|CLOSED)_SHELL\({NAME},{LINKS}\)"
_SURFACES = rf"SHELL_BASED_SURFACE_MODEL\({NAME},{LINKS}\)"
_ANY_FACE = r"\(?(?:ADVANCED_FACE|FACE_SURFACE|FACE)\(.*"
_NO_STEEL = rf"{FRAME}|GEOMETRIC_CURVE_SET\(.*"
_SHAPE = (
    r"(?:ADVANCED_BREP_|FACETED_BREP_|MANIFOLD_SURFACE_|GEOMETRICALLY_BOUNDED_WIREFRAME_)?"
    rf"SHAPE_REPRESENTATION\({NAME},{LINKS},#\)"
)
_PLACING = (
    rf"\(REPRESENTATION_RELATIONSHIP\({NAME},{NAME},#,#\)"
    r"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION\(#\)SHAPE_REPRESENTATION_RELATIONSHIP\(\)\)"
)
_FOR_KERNEL = re.compile(
    r"INVISIBILITY|CONTEXT_DEPENDENT_INVISIBILITY|DOCUMENT_FILE|MAPPED_ITEM|.*TESSELLATED.*|.*TRIANGULATED.*"
    r"|PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS|SPECIFIED_HIGHER_USAGE_OCCURRENCE|.*COMPONENT_USAGE"
)
_KNOWN_ESCAPE = re.compile(r"\\X2\\(?:[0-9A-CEF][0-9A-F]{3})+\\X0\\|\\X\\[2-7A-F][0-9A-F]")


@dataclass(eq=False)
class _Product:
    name: str
    shapes: list[int] = field(default_factory=list)
    bodies: list[int] = field(default_factory=list)
    children: list[tuple[str, "_Product", Array | None]] = field(default_factory=list)


class Products:
    """`bodies` are the rows of the distinct solids and loose shells, and `contexts` those of their units."""

    def __init__(self, table: Table) -> None:
        if unknown := [kind for kind in table.kinds if _FOR_KERNEL.fullmatch(kind)]:
            raise NotPlain(unknown[0])
        self.table = table
        self._products = self._read_products()
        self._attach_shapes()
        self._own: dict[int, Label] = {}
        self.bodies, self.contexts = self._attach_bodies()
        self.declared_mm = declared_mm(table, table.link(self._shapes()[0], -1))
        self._roots = self._attach_children()

    def instances(self, unit_mm: float, materials: dict[str, tuple[str, float]]) -> list[Instance]:
        """`materials` are by the numbers of the product definitions."""
        numbers = self.table.numbers[list(self._products)].tolist()
        stated = {
            each: materials.get(str(n)) for n, each in zip(numbers, self._products.values(), strict=True)
        }
        index = {row: number for number, row in enumerate(self.bodies.tolist())}
        faces = self._labelled_faces()
        enlarged = np.ones((4, 4))
        enlarged[:3, 3] = unit_mm

        def walk(product: _Product, place: Array | None, label: Label) -> Iterator[Instance]:
            if (material := stated[product]) and material[0]:
                label = made_of(label, _as_written(material[0]), material[1])
            for name, child, move in product.children:
                moved = place if move is None else move if place is None else place @ move
                yield from walk(child, moved, instance_label(label, name, child.name, ""))
            for body in product.bodies:
                own = body_label(label, self._own[body], several=len(product.bodies) > 1)
                if any(face_label(own, each) != own for each in faces.get(body, ())):
                    raise NotPlain("a shell whose faces have names or layers of their own")
                yield Instance(index[body], None if place is None else place * enlarged, own)

        return [each for root in self._roots for each in walk(root, None, Label(root.name))]

    def _names(self, rows: Indices, *places: int) -> list[str]:
        """The first of these strings of each record that is not empty."""
        columns = [self.table.strings(rows, place) for place in places]
        named = cache(lambda text: given_name(_as_written(text.decode())))
        return [
            named(next((text for text in own if text.strip()), b"")) for own in zip(*columns, strict=True)
        ]

    def _read_products(self) -> dict[int, _Product]:
        table = self.table
        rows = table.all_of("PRODUCT_DEFINITION", f"{NAME},{NAME},#,#")
        formation = rf"PRODUCT_DEFINITION_FORMATION\w*\({NAME},{NAME},#(?:,\.\w+\.)?\)"
        products = table.link(table.required(table.link(rows), formation))
        names = self._names(table.required(products, rf"PRODUCT\({NAME},{NAME},{NAME},{LINKS}\)"), 1, 0)
        return dict(zip(rows.tolist(), map(_Product, names), strict=True))

    def _attach_shapes(self) -> None:
        """A product's own representations, and those that are tied to them with no change of place."""
        table = self.table
        definitions = table.all_of("SHAPE_DEFINITION_REPRESENTATION", "#,#")
        definitions = definitions[table.are(table.link(definitions), r"PRODUCT_DEFINITION_SHAPE\(.*")]
        owners = table.link(table.link(definitions)).tolist()
        ties = table.all_of("SHAPE_REPRESENTATION_RELATIONSHIP", f"{NAME},{NAME},#,#")
        tied = defaultdict(list)
        for first, second in zip(table.link(ties).tolist(), table.link(ties, 1).tolist(), strict=True):
            tied[first].append(second)
            tied[second].append(first)
        for owner, shape in zip(owners, table.link(definitions, 1).tolist(), strict=True):
            if product := self._products.get(owner):
                product.shapes += [shape, *tied[shape]]
        shapes = table.required(self._shapes()[0], _SHAPE)
        if len(np.unique(shapes)) < len(shapes):
            raise NotPlain("a representation that products share")

    def _shapes(self) -> tuple[Indices, list[_Product]]:
        owners = [product for product in self._products.values() for _ in product.shapes]
        return np.array([row for each in self._products.values() for row in each.shapes], np.int64), owners

    def _attach_bodies(self) -> tuple[Indices, Indices]:
        table, (shapes, products) = self.table, self._shapes()
        items, owners = table.links(shapes, but_last=1)
        table.required(items, f"{SOLID}|{_SURFACES}|{_NO_STEEL}")
        solid, models = table.are(items, SOLID), table.are(items, _SURFACES)
        shells, of_model = table.links(items[models])
        bodies = np.concatenate([items[solid], table.required(shells, SHELL)])
        holders = np.concatenate([items[solid], items[models][of_model]])
        owners = np.concatenate([owners[solid], owners[models][of_model]])
        reached = bodies
        for holder_of_faces in (SOLID, r"ORIENTED_CLOSED_SHELL\(.*", SHELL):
            opened = table.are(reached, holder_of_faces)
            reached = np.concatenate([reached[~opened], table.links(reached[opened])[0]])
        if not len(bodies) or not np.array_equal(np.sort(reached), table.rows(_ANY_FACE)):
            raise NotPlain("faces that belong to no body, or to several")
        self._layers = layers = self._read_layers()
        for body, holder, owner, name, outer in zip(
            bodies.tolist(),
            holders.tolist(),
            owners.tolist(),
            self._names(bodies, 0),
            self._names(holders, 0),
            strict=True,
        ):
            products[owner].bodies.append(body)
            self._own[body] = Label(name or outer, layers.get(body) or layers.get(holder, ""))
        return bodies, table.link(shapes[owners], -1)

    def _read_layers(self) -> dict[int, str]:
        table = self.table
        rows = table.all_of("PRESENTATION_LAYER_ASSIGNMENT", f"{NAME},{NAME},{LINKS}")
        items, owners = table.links(rows)
        if (
            (len(rows)
            and "PRESENTATION_STYLE_BY_CONTEXT" in table.kinds)
            or table.are(items, r".*REPRESENTATION\(.*").any()
        ):
            raise NotPlain("layers of instances or of whole shapes")
        names = [decoded(_as_written(text.decode())) for text in table.strings(rows)]
        return {
            item: names[owner]
            for item, owner in zip(items[::-1].tolist(), owners[::-1].tolist(), strict=True)
        }

    def _labelled_faces(self) -> dict[int, set[Label]]:
        shells = self.bodies[self.table.are(self.bodies, SHELL)]
        faces, owners = self.table.links(shells)
        found = defaultdict(set)
        for face, shell, name in zip(
            faces.tolist(), shells[owners].tolist(), self._names(faces, 0), strict=True
        ):
            if name or face in self._layers:
                found[shell].add(Label(name, self._layers.get(face, "")))
        return found

    def _attach_children(self) -> list[_Product]:
        """Returns the products that are part of no other."""
        table, products = self.table, self._products
        uses = table.all_of("NEXT_ASSEMBLY_USAGE_OCCURRENCE", f"{NAME},{NAME},{NAME},#,#,{NAME}")
        placings = table.all_of("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION", "#,#")
        of_use = table.link(
            table.required(table.link(placings, 1), rf"PRODUCT_DEFINITION_SHAPE\({NAME},{NAME},#\)")
        )
        ties = table.required(table.link(placings[np.argsort(of_use)]), _PLACING)
        moved = table.rows(r".*REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION\(.*")
        if not np.array_equal(np.sort(of_use), uses) or not np.array_equal(np.sort(ties), moved):
            raise NotPlain("an instance with no place, or a place with no instance")
        moves = table.required(table.link(ties, 2), rf"ITEM_DEFINED_TRANSFORMATION\({NAME},{NAME},#,#\)")
        ends = [table.link(moves, side) for side in (0, 1)]
        shapes = [table.link(ties, side) for side in (0, 1)]
        if not (self._holds(shapes[0], ends[0]) | self._holds(shapes[1], ends[1])).all():
            raise NotPlain("a placement between frames of other shapes")
        source, target = (matrices_at(table, each, 1.0) for each in ends)
        forward = target @ np.linalg.inv(source)
        still = (forward == np.eye(4)).all(axis=(1, 2)).tolist()
        columns = (table.link(uses), table.link(uses, 1), *shapes)
        for number, (name, *rows) in enumerate(
            zip(self._names(uses, 2, 1, 0), *(c.tolist() for c in columns), strict=True)
        ):
            parent, child, move = products.get(rows[0]), products.get(rows[1]), forward[number]
            if not parent or not child or parent.bodies:
                raise NotPlain("an assembly with bodies of its own")
            if rows[2] in parent.shapes and rows[3] in child.shapes:
                move = np.linalg.inv(move)
            elif rows[2] not in child.shapes or rows[3] not in parent.shapes:
                raise NotPlain("a placement between other shapes")
            parent.children.append((name, child, None if still[number] else move))
        used = set(columns[1].tolist())
        roots = [product for row, product in products.items() if row not in used]
        items = table.links(np.array([row for root in roots for row in root.shapes], np.int64), but_last=1)[0]
        free = np.setdiff1d(items[table.are(items, FRAME)], np.concatenate(ends))
        if (matrices_at(table, free, 1.0) != np.eye(4)).any():
            raise NotPlain("a frame that the kernel may move the whole model to")
        return roots

    def _holds(self, shapes: Indices, items: Indices) -> Mask:
        distinct = np.unique(shapes)
        held, owners = self.table.links(distinct, but_last=1)
        return np.isin((shapes << 32) + items, (distinct[owners] << 32) + held)


def _as_written(text: str) -> str:
    if "\\" in text and "\\" in _KNOWN_ESCAPE.sub("", text):
        raise NotPlain("a name in a code page")
    return text if text.isprintable() and "'" not in text and "\\" not in text else unescaped(text)
