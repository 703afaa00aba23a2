"""The plate as an SVG picture."""

from html import escape

from nozzle.plate.drawings.holes import bands, hole_table, millimetres
from nozzle.plate.drawings.notes import mm, notes, text_height
from nozzle.plate.results import Simulation


def drawing_svg(
    simulation: Simulation, *, name: str | None = None, revision: int | None = None
) -> bytes:
    """The plate at full size, in millimetres, with a circle for each hole and notes below."""
    holes = "\n".join(
        f'<circle cx="{x:.10g}" cy="{y:.10g}" r="{d / 2:.10g}"/>'
        for x, y, d in millimetres(hole_table(simulation)[:, :3]).tolist()
    )
    picture = _picture(simulation, holes, notes(simulation, name, revision), standalone=True)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{picture}\n'.encode()


def inline_svg(simulation: Simulation) -> str:
    """For a page: without notes, and small however many holes there are, as rows are copies."""
    holes = ""
    for k, band in enumerate(bands(simulation)):
        row = "".join(
            f'<circle cy="{mm(i * band.yn)}" r="{mm(band.d / 2)}"/>'
            for i in range(band.holes_per_row)
        )
        copies = (f'<use href="#row{k}" x="{mm(x)}" y="{mm(y)}"/>' for x, y in band.origins)
        holes += f'<defs><g id="row{k}">{row}</g></defs>{"".join(copies)}'
    return _picture(simulation, holes, [], standalone=False)


def _picture(simulation: Simulation, holes: str, lines: list[str], standalone: bool) -> str:
    plate, parts = simulation.conditions, bands(simulation)
    length, width = millimetres([plate.length, plate.width]).tolist()
    size = text_height(simulation) * (1 if standalone else 1.6)
    top = width + 4 * size
    box_width = (max(length, 42 * size) if lines else max(length, 14 * size)) + 6 * size
    box_height = top + size * (1.5 * len(lines) + 2)
    texts = "\n".join(
        f'<text x="0" y="{top + 1.5 * size * i:g}" font-weight="{"normal" if i else "bold"}">'
        f"{escape(line)}</text>"
        for i, line in enumerate(lines)
    )
    covered = f"H{mm(parts[-1].end)}V{mm(parts[0].holes_per_row * parts[0].yn)}H0z"
    path = "".join(f"M{mm(band.start)} 0V{width:.10g}" for band in parts[1:])
    borders = path and f'<path d="{path}" stroke="#777" stroke-dasharray="{size / 2:g}"/>\n'
    upstream = "\u2192 crossflow" if plate.initial_crossflow else "closed end \u2192 crossflow"
    root = f'xmlns="http://www.w3.org/2000/svg" width="{box_width:g}mm" height="{box_height:g}mm"'
    # y is turned upwards, so that a circle's coordinates are those of the DXF and the table.
    return f"""<svg {root if standalone else 'role="img"'}
 viewBox="{-3 * size:g} {-3 * size:g} {box_width:g} {box_height:g}"
 font-family="Arial, Helvetica, sans-serif" font-size="{size:g}">
<title>{escape(lines[0]) if lines else "The plate, to scale"}</title>
<g transform="matrix(1 0 0 -1 0 {width:.10g})" stroke="#111"
 stroke-width="{min(size / 14, min(band.d for band in parts) * 100):.3g}">
<path d="M0 0H{length:.10g}V{width:.10g}H0z" fill="#c9ced4" stroke="none"/>
<path d="M0 0{covered}" fill="#f1f3f5" stroke="none"/>
{borders}<rect id="outline" width="{length:.10g}" height="{width:.10g}" fill="none"/>
<g id="holes" fill="#fff">
{holes}
</g>
</g>
<text x="0" y="{-0.8 * size:g}">{upstream}</text>
<text x="{max(length / 2, 3 * size):g}" y="{width + 1.5 * size:g}" text-anchor="middle">\
x: {length:.10g} mm</text>
<text transform="translate({-0.8 * size:g} {width / 2:g}) rotate(-90)" text-anchor="middle">\
y: {width:.10g} mm</text>
{texts}
</svg>"""
