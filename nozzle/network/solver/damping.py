"""A trust region for each element, for iterations that do not settle by themselves.

Newton's steps can cycle round a table's corner, or round a vortex that comes to rest between hot
and cold gas. An element whose error changes sign gets half its last move as its reach, and a
steeper slope that keeps it within that. The reach grows back, more slowly each time, and the
added slope vanishes with the error, so the last steps are Newton's own.
"""

import math

from nozzle.network.elements.stream import inner_kernel
from nozzle.network.solver.state import LINEAR_DROP, OWN, State

_OVERSHOOT = 0.3


@inner_kernel
def damp(state: State, trickle: float, fresh: bool) -> None:
    """Steepen the gradients. `fresh` forgets the steps before."""
    nodes, links = state.nodes, state.links
    for i in range(links.size):
        link = links[i]
        if link.lossless:
            position, least = link.flow, 1e-3 * trickle
        else:
            position = math.log(nodes[link.source].pressure / nodes[link.target].pressure)
            least = 1e-2 * abs(position) + LINEAR_DROP
        if fresh:
            link.reach, link.growth, link.overshoots = math.inf, 1.0, 0.0
        elif link.misfit > 1 and link.error * link.last_error < -_OVERSHOOT * link.last_error**2:
            link.reach, link.growth = max(abs(position - link.last_position) / 2, least), 1.0
            link.overshoots += 1
        else:
            link.reach *= link.growth
            link.growth *= 1 + 2 / (2 + link.overshoots)
        link.last_error, link.last_position = link.error, position

        if link.lossless:
            reach = link.reach
            # The state of rest is too narrow to find by halving, so aim at it before reversing.
            if reach < math.inf and link.error * position < 0 and abs(position) > trickle:
                reach = min(reach, abs(position))
            link.gradient[OWN] = min(link.gradient[OWN], 0.0) - abs(link.error) / reach
        elif link.misfit > 1:
            link.gradient[0] += abs(link.error) / link.reach
            link.gradient[1] -= abs(link.error) / link.reach
