"""Some bodies of a STEP file as a file of their own, for the kernel to read."""

import numpy as np

from scantling_geometry.readers.step.products import SHELL, SOLID
from scantling_geometry.readers.step.table import Table
from scantling_solver.arrays import Indices

_RECORDS_OF_BODY = 9


def body_name(number: int) -> str:
    return f"body {number}"


def excerpt(table: Table, bodies: Indices, contexts: Indices) -> bytes:
    """Each body is a product, which has its `body_name`."""
    free = int(table.numbers.max()) + 1
    application, product, definition = (f"#{free + step}" for step in range(3))
    added = [
        f"""
{application}=APPLICATION_CONTEXT('');
{product}=PRODUCT_CONTEXT('',{application},'mechanical');
{definition}=PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design');
"""
    ]
    columns = (
        table.numbers[bodies],
        table.numbers[contexts],
        table.are(bodies, SOLID),
        table.are(bodies, SHELL),
    )
    for number, (body, context, solid, shell) in enumerate(zip(*columns, strict=True)):
        first, name = free + (number + 1) * _RECORDS_OF_BODY, body_name(number)
        a, b, c, d, e, f, g, h = (f"#{first + step}" for step in range(8))
        item = f"#{body}"
        if not solid and not shell:
            added.append(f"{h}=OPEN_SHELL('',({item}));\n")
            item = h
        if not solid:
            added.append(f"{g}=SHELL_BASED_SURFACE_MODEL('',({item}));\n")
            item = g
        added.append(f"""{a}=PRODUCT('{name}','{name}','',({product}));
{b}=PRODUCT_DEFINITION_FORMATION('','',{a});
{c}=PRODUCT_DEFINITION('design','',{b},{definition});
{d}=PRODUCT_DEFINITION_SHAPE('','',{c});
{e}=SHAPE_REPRESENTATION('',({item}),#{context});
{f}=SHAPE_DEFINITION_REPRESENTATION({d},{e});
""")
    needed = table.text(np.unique(table.needed_by(np.concatenate([bodies, np.unique(contexts)]))[0]))
    return table.header + needed + "".join(added).encode() + b"ENDSEC;\nEND-ISO-10303-21;\n"
