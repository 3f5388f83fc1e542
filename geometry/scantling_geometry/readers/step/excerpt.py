"""Some bodies of a STEP file as a file of their own, for the kernel to read."""

import numpy as np

from scantling_geometry.readers.step.products import SHELL
from scantling_geometry.readers.step.table import Table
from scantling_solver.arrays import Indices

_RECORDS_OF_BODY = 8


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
    listed = zip(table.numbers[bodies], table.numbers[contexts], table.are(bodies, SHELL), strict=True)
    for number, (body, context, loose) in enumerate(listed):
        first, name = free + (number + 1) * _RECORDS_OF_BODY, body_name(number)
        a, b, c, d, e, f, g = (f"#{first + step}" for step in range(7))
        item = f"#{body}"
        if loose:
            added.append(f"{g}=SHELL_BASED_SURFACE_MODEL('',({item}));\n")
        added.append(f"""{a}=PRODUCT('{name}','{name}','',({product}));
{b}=PRODUCT_DEFINITION_FORMATION('','',{a});
{c}=PRODUCT_DEFINITION('design','',{b},{definition});
{d}=PRODUCT_DEFINITION_SHAPE('','',{c});
{e}=SHAPE_REPRESENTATION('',({g if loose else item}),#{context});
{f}=SHAPE_DEFINITION_REPRESENTATION({d},{e});
""")
    needed = table.text(table.reached_from(np.concatenate([bodies, contexts])))
    return table.header + needed + "".join(added).encode() + b"ENDSEC;\nEND-ISO-10303-21;\n"
