"""Networks for the browser tests, and ways to put them on the page."""

import json
import math
import re

from playwright.sync_api import expect


def orifice(id, start, end, area=1e-4, cd=0.7):
    return {"id": id, "type": "orifice", "from": start, "to": end, "area": area, "cd": cd}


def boundary(id, bar, kelvin=600):
    return {"id": id, "pressure": bar * 1e5, "temperature": kelvin}


def orifice_flow(upstream, downstream, cd, area=1e-4, kelvin=600):
    """Isentropic flow of a gas with R = 287 and k = 1.4, in kg/s, from pressures in bar."""
    r = max(downstream / upstream, (2 / 2.4) ** 3.5)
    flux = math.sqrt(7 / 287 * (r ** (2 / 1.4) - r ** (2.4 / 1.4)))
    return cd * area * upstream * 1e5 / math.sqrt(kelvin) * flux


def network(nodes, elements):
    return {"gas": {"gas_constant": 287, "gamma": 1.4}, "nodes": nodes, "elements": elements}


def turbine(stages=10, vanes=6):
    """Each stage has a manifold, a leak, and three elements for each vane: 200 in all."""
    nodes, elements = [boundary("bleed", 20), boundary("gas", 12, 1400), boundary("bay", 2)], []
    for stage in range(stages):
        manifold = f"manifold{stage}"
        nodes.append({"id": manifold})
        elements.append(orifice(f"supply{stage}", "bleed", manifold, 9e-4))
        elements.append(orifice(f"leak{stage}", manifold, "bay", 1e-5))
        for vane in (f"{stage}_{number}" for number in range(vanes)):
            nodes += [{"id": f"insert{vane}"}, {"id": f"gap{vane}"}]
            elements.append(orifice(f"feed{vane}", manifold, f"insert{vane}"))
            elements.append(orifice(f"jets{vane}", f"insert{vane}", f"gap{vane}"))
            elements.append(orifice(f"film{vane}", f"gap{vane}", "gas", 5e-5))
    return network(nodes, elements)


def drop(page, label, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.get_by_label(label).set_input_files(file)


def open_network(page, content, view="/network"):
    page.goto(view)
    drop(page, "Drop a network file", "rig.json", json.dumps({"network": content}).encode())


def expect_solved(page):
    expect(page.locator(".page-header").get_by_role("status")).to_have_text(re.compile("^Solved"))


def box(page, id):
    """A node or an element in the diagram."""
    return page.locator(".react-flow__node").filter(has=page.locator(f'[data-name="{id}"]'))


def panel(page):
    return page.get_by_role("complementary", name="Selection")


def paste(cell, text):
    cell.evaluate("(_, text) => navigator.clipboard.writeText(text)", text)
    cell.press("ControlOrMeta+v")
