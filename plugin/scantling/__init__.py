"""Hull girder strength, class rule checks and bulkhead meshes from a ship's CAD model.

Importing this package adds `hullSection()`, `bulkhead()`, `shipStructure()`, `steelWeight()` and
`hullForm()` to CadQuery's Workplane, Shape and Assembly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from scantling import cadquery_methods, wording
from scantling_solver.notes import word_with as _word_with

if TYPE_CHECKING:
    from scantling.block.api import Structure as Structure
    from scantling.block.api import load_structure as load_structure
    from scantling.block.result import BlockMesh as BlockMesh
    from scantling.bulkhead.api import Bulkhead as Bulkhead
    from scantling.bulkhead.api import load_bulkhead as load_bulkhead
    from scantling.bulkhead.result import BulkheadResult as BulkheadResult
    from scantling.comparing.api import compare as compare
    from scantling.comparing.result import SectionComparison as SectionComparison
    from scantling.dossier.result import Dossier as Dossier
    from scantling.dossier.run import run_job as run_job
    from scantling.files.caches import no_cache as no_cache
    from scantling.lengthening.result import Lengthening as Lengthening
    from scantling.lengthening.study import lengthen as lengthen
    from scantling.scanning.result import ScanResult as ScanResult
    from scantling.scanning.run import scan as scan
    from scantling.section.api import HullSection as HullSection
    from scantling.section.api import SectionCollapse as SectionCollapse
    from scantling.section.api import SectionResult as SectionResult
    from scantling.section.api import load_section as load_section
    from scantling.ship.hull import Hull as Hull
    from scantling.ship.hull import load_hull as load_hull
    from scantling.ship.stability.api import Stability as Stability
    from scantling.ship.stability.api import stability as stability
    from scantling.ship.weight import SteelWeight as SteelWeight
    from scantling.ship.weight import load_weight as load_weight
    from scantling.sizing.api import size as size
    from scantling.sizing.result import Sizing as Sizing
    from scantling.statutory.load_line.api import load_line as load_line
    from scantling.statutory.load_line.result import LoadLine as LoadLine
    from scantling.statutory.passengers.api import passenger_capacity as passenger_capacity
    from scantling.statutory.passengers.result import PassengerCapacity as PassengerCapacity
    from scantling.statutory.subdivision.api import subdivision as subdivision
    from scantling.statutory.subdivision.result import Subdivision as Subdivision
    from scantling_solver.errors import InputError as InputError

    __version__: str

# Each name is imported on first use, so that importing the package loads neither numpy nor a CAD kernel.
_HOMES = {
    "BlockMesh": "scantling.block.result",
    "Bulkhead": "scantling.bulkhead.api",
    "BulkheadResult": "scantling.bulkhead.result",
    "Dossier": "scantling.dossier.result",
    "Hull": "scantling.ship.hull",
    "HullSection": "scantling.section.api",
    "InputError": "scantling_solver.errors",
    "Lengthening": "scantling.lengthening.result",
    "LoadLine": "scantling.statutory.load_line.result",
    "PassengerCapacity": "scantling.statutory.passengers.result",
    "ScanResult": "scantling.scanning.result",
    "SectionCollapse": "scantling.section.api",
    "SectionComparison": "scantling.comparing.result",
    "SectionResult": "scantling.section.api",
    "Sizing": "scantling.sizing.result",
    "Stability": "scantling.ship.stability.api",
    "SteelWeight": "scantling.ship.weight",
    "Structure": "scantling.block.api",
    "Subdivision": "scantling.statutory.subdivision.result",
    "compare": "scantling.comparing.api",
    "lengthen": "scantling.lengthening.study",
    "load_bulkhead": "scantling.bulkhead.api",
    "load_hull": "scantling.ship.hull",
    "load_line": "scantling.statutory.load_line.api",
    "load_section": "scantling.section.api",
    "load_structure": "scantling.block.api",
    "load_weight": "scantling.ship.weight",
    "no_cache": "scantling.files.caches",
    "passenger_capacity": "scantling.statutory.passengers.api",
    "run_job": "scantling.dossier.run",
    "scan": "scantling.scanning.run",
    "size": "scantling.sizing.api",
    "stability": "scantling.ship.stability.api",
    "subdivision": "scantling.statutory.subdivision.api",
}

if not TYPE_CHECKING:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version("scantling")
        if name not in _HOMES:
            raise AttributeError(f"module 'scantling' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*_HOMES, "__version__"]


_word_with(wording.worded)
cadquery_methods.install()
