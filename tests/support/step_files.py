"""Seeded STEP assemblies with untidy names, layers and bodies, and the habits of other exporters."""

import random
import re

import cadquery as cq
from OCP.gp import gp_Trsf
from OCP.Interface import Interface_Static
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString, TCollection_HAsciiString
from OCP.TDataStd import TDataStd_Name
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from scantling_geometry.readers.kernel.xcaf import new_document

NAMES = (
    "Deck",
    "Deck:1",
    "Deck.2",
    "AH36",
    "",
    " ",
    "17",
    "None",
    "Master's 'cabin'",
    "Däck; #3 /* x */",
    "甲板",
)
LAYERS = ("Shell", "12", "Frames 1–9")


def _bulb(length):
    outline = cq.Workplane("YZ").polyline([(0, 160), (0, 0), (9, 0), (9, 130), (28, 148)])
    return outline.threePointArc((30, 155), (24, 160)).close().extrude(length).val()


def _web(rng):
    plate = cq.Workplane("YZ").rect(2000, 1400).extrude(12)
    plate = plate.cut(cq.Workplane("YZ").slot2D(800, rng.choice([400, 600])).extrude(12))
    plate = plate.cut(
        cq.Workplane("YZ").pushPoints([(-1000, -700), (700, 300)]).circle(rng.uniform(20, 90)).extrude(12)
    )
    return plate.cut(cq.Workplane("YZ").center(0, -700).rect(30, 400).extrude(12)).val()


def _bilge(radius):
    ring = cq.Workplane("YZ").circle(radius).circle(radius - 14).extrude(2400)
    return ring.intersect(cq.Workplane().box(2400, radius, radius, centered=False)).val()


def _sniped(bar):
    return bar.cut(
        cq.Solid.makeBox(900, 900, 900, (0, -400, 0)).rotate((0, 0, 0), (0, 1, 0), -30).translate((0, 0, 25))
    )


def _stepped_sheet():
    return cq.Shell.makeShell(cq.Solid.makeBox(900, 700, 300).Faces()[:3])


PLAIN = (
    lambda rng: cq.Solid.makeBox(rng.uniform(500, 9000), rng.uniform(100, 2000), rng.choice([6, 12.5, 30])),
    lambda rng: (
        cq.Workplane().polyline([(0, 0), (500, 0), (500, 15), (40, 400), (0, 400)]).close().extrude(10).val()
    ),
    lambda rng: cq.Solid.makeWedge(900, 12, 700, 100, 50, 600, 500),
    lambda rng: _bulb(rng.uniform(800, 4000)),
    lambda rng: _bilge(rng.uniform(300, 4000)),
    lambda rng: cq.Workplane().circle(80).circle(72).extrude(3000).val(),
    _web,
    lambda rng: cq.Face.makePlane(800, rng.uniform(300, 900)),
    lambda rng: _stepped_sheet(),
)
CURVED = (
    lambda rng: _sniped(_bulb(2400)),
    lambda rng: cq.Solid.makeCone(200, 90, 500),
    lambda rng: cq.Solid.makeBox(300, 300, 300).cut(cq.Solid.makeBox(270, 270, 270, (15, 15, 15))),
    lambda rng: _bilge(900).cut(cq.Solid.makeCylinder(60, 2000, (500, 400, 0))),
)


def _place(rng):
    turned = cq.Location(
        (0, 0, 0), (rng.random(), rng.random(), 1), rng.choice([0, 0, 90, rng.uniform(0, 360)])
    )
    return cq.Location(tuple(rng.uniform(-4e4, 4e4) for _ in range(3))) * turned


def one_part(path, bodies):
    document = new_document()
    whole = cq.Compound.makeCompound(bodies).wrapped
    part = XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).AddShape(whole, False)
    TDataStd_Name.Set_s(part, TCollection_ExtendedString("Part"))
    STEPCAFControl_Writer().Perform(document, str(path))
    return path


def assembly(path, seed, kinds=PLAIN + CURVED):
    """Nested instances of parts that have one body or several."""
    rng, document = random.Random(seed), new_document()
    shapes, layers, materials = (
        getattr(XCAFDoc_DocumentTool, f"{tool}Tool_s")(document.Main())
        for tool in ("Shape", "Layer", "Material")
    )

    def label(node, layered=True):
        if rng.random() < 0.8:
            TDataStd_Name.Set_s(node, TCollection_ExtendedString(rng.choice(NAMES), True))
        for layer in rng.sample(LAYERS, rng.choice([0, 0, 1, 2]) * layered):
            layers.SetLayer(node, TCollection_ExtendedString(layer, True))
        return node

    products = []
    for _ in range(rng.randint(1, 4)):
        bodies = [rng.choice(kinds)(rng) for _ in range(rng.choice([1, 1, 3]))]
        moves = [_place(rng).wrapped.Transformation() for _ in bodies]
        bodies = [body.transformShape(cq.Matrix(move)) for body, move in zip(bodies, moves, strict=True)]
        whole = bodies[0] if len(bodies) == 1 else cq.Compound.makeCompound(bodies)
        products.append(label(shapes.AddShape(whole.wrapped, False)))
        for body in bodies if len(bodies) > 1 else ():
            label(shapes.AddSubShape(products[-1], body.wrapped))
        if rng.random() < 0.3:
            name, density = rng.choice([("AH36", 7.85), ("5083-H116", 2.66)])
            texts = map(TCollection_HAsciiString, (name, "", "density", "POSITIVE_RATIO_MEASURE"))
            materials.SetMaterial(products[-1], next(texts), next(texts), density, *texts)
    for _ in range(rng.randint(0, 3)):
        block = label(shapes.NewShape(), layered=False)
        for product in rng.choices(products, k=rng.randint(1, 3)):
            place = _place(rng).wrapped if rng.random() < 0.7 else TopLoc_Location(gp_Trsf())
            label(shapes.AddComponent(block, product, place), layered=False)
        products.append(block)
    shapes.UpdateAssemblies()

    writer = STEPCAFControl_Writer()
    numbers = {"write.stepcaf.subshapes.name": 1, "write.surfacecurve.mode": rng.randint(0, 1)}
    words = {"write.step.unit": rng.choice(["MM", "MM", "M", "INCH"])}
    before = {key: Interface_Static.CVal_s(key) for key in numbers | words}
    try:
        for key, value in numbers.items():
            Interface_Static.SetIVal_s(key, value)
        Interface_Static.SetCVal_s("write.step.unit", words["write.step.unit"])
        writer.Perform(document, str(path))
    finally:
        for key, value in before.items():
            Interface_Static.SetCVal_s(key, value)
    return path


_STRING = r"'(?:[^']|'')*'"


def _parted(text):
    head, data = text.split("DATA;\n", 1)
    data, tail = data.rsplit("ENDSEC;", 1)
    return head + "DATA;\n", re.findall(rf"#\d+ = (?:{_STRING}|[^;'])*;", data), "\nENDSEC;" + tail


def _outside_strings(text, pattern, replacement):
    return re.sub(rf"({_STRING})|{pattern}", lambda found: found[1] or replacement(found[0]), text)


def _free(text):
    return max(map(int, re.findall(r"(?m)^#(\d+) = ", text))) + 1


def spaced(text):
    """Blanks round every mark, a name on everything, and Windows' line ends."""
    head, records, tail = _parted(text)
    data = re.sub(
        r"(?m)^(#\d+ = (?!PRODUCT|NEXT|PRESENTATION_L|DESCR)\w+\()''", r"\1'NONE'", "\n".join(records)
    )
    return (head + _outside_strings(data, "[(),;]", " {} ".format) + tail).replace("\n", "\r\n")


def shuffled(text):
    """Sparse numbers in no order, with comments, on one line."""
    head, records, tail = _parted(text)
    random.Random(len(text)).shuffle(records)
    data = "/* the yard's; #1 */".join(records).replace("yard's", "yard")
    data = _outside_strings(data, r"#\d+", lambda number: f"#{int(number[1:]) * 1009}")
    return head + _outside_strings(data, r"\s+", lambda _: "").replace("theyard", "the yard's") + tail


def tied(text):
    """Each part's bodies in one representation, or in several, apart from that which places it."""
    head, records, tail = _parted(text)
    rng, free, changed = random.Random(len(text)), _free(text), []
    frames = set(re.findall(r"(#\d+) = AXIS2_PLACEMENT_3D", text))
    shape = rf"(#\d+) = (\w*SHAPE_REPRESENTATION)\s*\(({_STRING}),\s*\(([^)]*)\)\s*,\s*(#\d+)\s*\);"
    for record in records:
        if found := re.fullmatch(shape, record):
            number, kind, name, listed, context = found.groups()
            items = re.findall(r"#\d+", listed)
            own, bodies = ([item for item in items if (item in frames) == way] for way in (True, False))
            record = f"{number} = SHAPE_REPRESENTATION({name},({','.join(own)}),{context});"
            for group in filter(None, rng.choice([[bodies], [bodies], [bodies[:1], bodies[1:]]])):
                ends = ",".join([number, f"#{free}"][:: rng.choice([1, 1, -1])])
                record += f"\n#{free} = {kind}('',({','.join(group)}),{context});"
                record += f"\n#{free + 1} = SHAPE_REPRESENTATION_RELATIONSHIP('SRR','None',{ends});"
                free += 2
        changed.append(record)
    return head + "\n".join(changed).replace("= FACE_BOUND", "= FACE_OUTER_BOUND", 1) + tail


def from_the_assembly(text):
    """Each placement relates the assembly to its part, and not the part to the assembly."""
    swap = r"((?:ITEM_DEFINED_TRANSFORMATION|\( REPRESENTATION_RELATIONSHIP)\('','',\s*)(#\d+),\s*(#\d+)"
    return re.sub(swap, r"\1\3,\2", text)


def rounded(text):
    """Numbers with an exponent, as Fortran writes them."""
    head, records, tail = _parted(text)
    data = _outside_strings(
        "\n".join(records), r"(?<!\w)-?\d+\.\d*(?:E[-+]?\d+)?", lambda x: f"{float(x):+.14E}"
    )
    return head + data + tail


def _added(text, records):
    head, own, tail = _parted(text)
    return head + "\n".join([*own, *records]) + tail


def hiding(text):
    """Some bodies, faces and points are hidden by their style, and a layer with all that is on it."""
    rng, free = random.Random(len(text)), _free(text)
    records, unseen = [f"#{free} = PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)));"], []
    for kind in ("MANIFOLD_SOLID_BREP", "SHELL_BASED_SURFACE_MODEL", "ADVANCED_FACE", "CARTESIAN_POINT"):
        for item in rng.choices(re.findall(rf"(#\d+) = {kind}", text) or [""], k=rng.randint(0, 1)):
            if item:
                unseen.append(f"#{free + len(records)}")
                records.append(f"{unseen[-1]} = STYLED_ITEM('',(#{free}),{item});")
    unseen += re.findall(r"(#\d+) = PRESENTATION_LAYER_ASSIGNMENT", text)[:1]
    return _added(text, [*records, f"#{free + 9} = INVISIBILITY(({','.join(unseen)}));"]) if unseen else text


def layered_faces(text):
    """Some faces are on a layer of their own, and some have names."""
    rng, faces = random.Random(len(text)), re.findall(r"(#\d+) = ADVANCED_FACE", text)
    for face in rng.sample(faces, len(faces) // 3):
        text = text.replace(f"{face} = ADVANCED_FACE(''", f"{face} = ADVANCED_FACE('Strake B'")
    some = ",".join(rng.sample(faces, len(faces) // 3 + 1))
    return _added(text, [f"#{_free(text)} = PRESENTATION_LAYER_ASSIGNMENT('8 mm','',({some}));"])


def named_bodies(text):
    rng = random.Random(len(text))
    kinds = "MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|SHELL_BASED_SURFACE_MODEL|OPEN_SHELL|CLOSED_SHELL"
    return re.sub(
        rf"#(\d+) = ({kinds})\(''", lambda at: rng.choice([at[0], f"{at[0][:-1]}Body {at[1]}'"]), text
    )


def sketches(text):
    """A point and a line beside the bodies of some parts."""
    rng, records = random.Random(len(text)), []
    free = _free(text)

    def sketched(found):
        a, b, c, d = (f"#{free + len(records) + step}" for step in range(4))
        records.extend([f"{a} = CARTESIAN_POINT('',(0.,0.,0.));", f"{b} = CARTESIAN_POINT('',(9.,0.,0.));"])
        records.extend([f"{c} = POLYLINE('',({a},{b}));", f"{d} = GEOMETRIC_CURVE_SET('Sketch',({c}));"])
        return f"{found[0]}{rng.choice([a, d, d])},"

    return _added(re.sub(r"(?:BREP|SURFACE)_SHAPE_REPRESENTATION\('',\(#\d+,", sketched, text), records)


def loose_body(text):
    """An assembly has a solid of its own, beside its parts."""
    part = re.search(r"(ADVANCED_BREP_SHAPE_REPRESENTATION\('',\(#\d+),(#\d+)\)", text)
    tie = re.search(r"REPRESENTATION_RELATIONSHIP\('','',#\d+,(#\d+)\)\s*REPR", text)
    if not part or not tie:
        return text
    start = f"{tie[1]} = SHAPE_REPRESENTATION('',("
    moved = text.replace(part[0], f"{part[1]})")
    return re.sub(rf"({re.escape(start)}#\d+)", rf"\1,{part[2]}", moved) if start in text else text


def rewritten(path, seed):
    """The file with some habits of its content, and then one of its spelling."""
    rng, text = random.Random(seed), path.read_text("utf-8")
    content = rng.sample(
        (tied, from_the_assembly, hiding, layered_faces, named_bodies, sketches, loose_body), 3
    )
    for habit in (*content, rng.choice((spaced, shuffled, rounded))):
        text = habit(text)
    (other := path.with_stem(f"{path.stem}-rewritten")).write_bytes(text.encode())
    return other


def spoilt(text, rng):
    """One accident: a digit, a sign, a sense or a reference changed, or a few letters or a line lost."""
    pattern, change = rng.choice(
        [
            (r"\d(?=\d*\.)", lambda _: str(rng.randrange(10))),
            (r"(?<=[(,])(?=\d+\.)", lambda _: "-"),
            (r"\.[TF]\.", lambda old: ".T." if old == ".F." else ".F."),
            (r"(?<=[(,])#\d+", lambda old: f"#{int(old[1:]) + rng.choice([-2, -1, 1, 2])}"),
            (r"(?s).{3}", lambda _: ""),
            (r".*\n", lambda _: ""),
        ]
    )
    start, end = rng.choice([each.span() for each in re.compile(pattern).finditer(text, text.index("DATA;"))])
    return text[:start] + change(text[start:end]) + text[end:]
