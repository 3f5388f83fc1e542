"""Write plugin/scantling/files/blank.dxf again: an empty drawing by ezdxf, with a gap for all that varies."""

import io
from pathlib import Path

import ezdxf

BLANK = Path(__file__).parents[1] / "plugin" / "scantling" / "files" / "blank.dxf"
# With AutoCAD's colour numbers. The reader passes over layers named for text, notes or axes.
LAYERS = {
    "PLATES": 7,
    "STIFFENERS": 5,
    "NOT-CONTINUOUS-NOTES": 8,
    "LEFT-OUT-NOTES": 1,
    "PLATE-TEXT": 7,
    "STIFFENER-TEXT": 5,
    "AXES": 8,
    "TITLE": 7,
}


def blank() -> str:
    ezdxf.options.write_fixed_meta_data_for_testing = True
    document = ezdxf.new("R2010", units=ezdxf.units.MM)
    document.styles.get("Standard").dxf.font = "arial.ttf"
    for name, colour in LAYERS.items():
        document.layers.add(name, color=colour)
    document.set_modelspace_vport(333.5, (111.5, 222.5))
    document.write(stream := io.StringIO())
    gaps = {
        "\n111.5\n": "\n<x>\n",
        "\n222.5\n": "\n<y>\n",
        "\n333.5\n": "\n<height>\n",
        f"$HANDSEED\n  5\n{document.header['$HANDSEED']}\n": "$HANDSEED\n  5\n<next_handle>\n",
        document.header["$FINGERPRINTGUID"]: "{<guid>}",
        "  2\nENTITIES\n": "  2\nENTITIES\n<entities>",
    }
    text = stream.getvalue()
    for found, gap in gaps.items():
        assert found in text, found
        text = text.replace(found, gap)
    return text


if __name__ == "__main__":
    BLANK.write_text(blank(), "utf-8")
