"""The README's picture: one plot from each of six jobs.

python examples/picture.py docs/overview.png
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt

import scantling

HERE = Path(__file__).parent
plt.rcParams["font.size"] = 9
figure, axes = plt.subplots(2, 3, figsize=(13, 6), layout="constrained")
section = scantling.load_section(job=HERE / "tanker.toml")
structure = scantling.load_structure(job=HERE / "tanker.toml")
ferry = HERE / "lengthening.toml"
plots = {
    "section: members found in the STEP file": section,
    "section: ultimate strength": section.collapse(),
    "mesh: any block in shells": structure.mesh(stiffeners="beams", solver="none"),
    "bulkhead: deflection under water": scantling.load_bulkhead(job=HERE / "collision_bulkhead.toml").solve(),
    "stability: righting levers": scantling.stability(job=ferry, tables=False),
    "subdivision: floodable length": scantling.subdivision(job=ferry),
}
for ax, (title, result) in zip(axes.flat, plots.items(), strict=True):
    result.plot(ax=ax)
    ax.set_title(title, fontweight="bold")
for ax in axes.flat[[0, 2, 3, 5]]:
    if legend := ax.get_legend():
        legend.remove()
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "overview.png", dpi=110)
