"""The list of what was simplified, left out or not joined."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from scantling_geometry.model import Part
from scantling_geometry.structure.pieces import Piece
from scantling_solver.structure.records import M3_PER_MM3, Metal, Remark, RemarkAction


@dataclass(frozen=True)
class Ledger:
    parts: Sequence[Part]
    material: Metal  # Gives what a part's label does not.
    remarks: list[Remark] = field(default_factory=list)

    def name(self, part: int) -> str:
        label = self.parts[part].label
        return label.name or label.layer or f"part {part + 1}"

    def metal(self, part: int) -> Metal:
        label, default = self.parts[part].label, self.material
        return Metal(
            label.yield_mpa or default.yield_mpa,
            label.modulus_mpa or default.modulus_mpa,
            label.density_kg_m3 or default.density_kg_m3,
            default.poisson,
            label.material or default.name,
        )

    def mass_kg(self, part: int, volume_mm3: float) -> float:
        density = self.parts[part].label.density_kg_m3 or self.material.density_kg_m3
        return float(volume_mm3 * density * M3_PER_MM3)

    def add(
        self,
        action: RemarkAction,
        reason: str,
        parts: Sequence[int],
        position_mm: Iterable[float],
        volume_mm3: float = 0.0,
        size_mm: float = 0.0,
    ) -> None:
        """The remark is about the first of the parts."""
        x, y, z = map(float, position_mm)
        mass, numbers = self.mass_kg(parts[0], volume_mm3), tuple(dict.fromkeys(map(int, parts)))
        self.remarks.append(
            Remark(action, reason, self.name(parts[0]), (x, y, z), mass, float(size_mm), numbers)
        )

    def whole(self, action: RemarkAction, reason: str, piece: Piece, size_mm: float = 0.0) -> None:
        self.add(action, reason, [piece.part], piece.position_mm, piece.volume_mm3, size_mm)
