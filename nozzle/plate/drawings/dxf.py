"""The plate as a DXF file."""

import io
import re

from nozzle.plate.drawings.holes import hole_table, millimetres
from nozzle.plate.drawings.notes import notes, text_height
from nozzle.plate.results import Simulation


def drawing_dxf(
    simulation: Simulation, *, name: str | None = None, revision: int | None = None
) -> bytes:
    """The plate in millimetres, on the layers OUTLINE, HOLES and NOTES."""
    holes = millimetres(hole_table(simulation)[:, :3]).tolist()
    from ezdxf import units
    from ezdxf.filemanagement import new

    plate = simulation.conditions
    length, width = millimetres([plate.length, plate.width]).tolist()
    document = new("R2010", units=units.MM)
    for layer, colour in (("OUTLINE", 7), ("HOLES", 1), ("NOTES", 8)):
        document.layers.add(layer, color=colour)
    space = document.modelspace()
    corners = [(0, 0), (length, 0), (length, width), (0, width)]
    space.add_lwpolyline(corners, close=True, dxfattribs={"layer": "OUTLINE"})
    for *centre, diameter in holes:
        space.add_circle(centre, diameter / 2, dxfattribs={"layer": "HOLES"})
    # A DXF text's height is that of its capitals.
    height, y = 0.7 * text_height(simulation), 0.0
    for number, line in enumerate(notes(simulation, name, revision)):
        y = -height * (3 + 2 * number)
        space.add_text(
            _literal(line), height=height, dxfattribs={"layer": "NOTES", "insert": (0, y)}
        )
    side = max(length, width)
    space.reset_extents((0, y, 0), (side, width, 0))
    document.set_modelspace_vport(1.2 * max(side, width - y), (side / 2, (width + y) / 2))
    out = io.StringIO()
    document.write(out)
    return document.encode(out.getvalue())


def _literal(text: str) -> str:
    """Disarm DXF's codes: `%%c` for symbols, `%<` for fields, `^J` and `\\U+` for characters."""
    text = text.replace("^", "^ ").replace("\\", "\\U+005C")
    return re.sub("%(?=[%<])|(?<=%)%", "%%%", text)
