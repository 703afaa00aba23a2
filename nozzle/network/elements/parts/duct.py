"""Compressible flow in a duct of constant area, with friction and heat.

y is the square of speed over critical speed, b = (k-1)/(k+1), and f is the Darcy factor.
"""

import math

from nozzle._jit import kernel
from nozzle.network.elements import statics
from nozzle.network.elements.parts.passage import flux_scale
from nozzle.network.elements.stream import Output, Stream, inner_kernel

LAMINAR, TURBULENT = 2000.0, 4000.0

sonic_flux, speed_squared = inner_kernel(statics.sonic_flux), inner_kernel(statics.speed_squared)


@kernel
def friction(reynolds: float, roughness: float) -> tuple[float, float, float]:
    """The Darcy factor f, and the slopes of ln f with ln Re and with roughness over diameter.

    It is 64/Re below Re 2,000 and Colebrook's above 4,000; between them a smooth step weighs the
    two. A smooth pipe at Re 100,000 has f = 0.01799.
    """
    laminar = 64 / reynolds
    if reynolds <= LAMINAR:
        return laminar, -1.0, 0.0
    scale, a, b = 2 / math.log(10.0), roughness / 3.7, 2.51 / reynolds
    x = -scale * math.log(a + 7 * b)  # 1/sqrt(f)
    for _ in range(3):
        x -= (x + scale * math.log(a + b * x)) / (1 + scale * b / (a + b * x))
    turbulent, gain = 1 / x**2, 2 * scale / (a + b * x + scale * b)
    t = min((reynolds - LAMINAR) / (TURBULENT - LAMINAR), 1.0)
    weight = t * t * (3 - 2 * t)
    f = (1 - weight) * laminar + weight * turbulent
    blending = (turbulent - laminar) * 6 * t * (1 - t) * reynolds / (TURBULENT - LAMINAR)
    by_reynolds = blending - (1 - weight) * laminar - weight * turbulent * gain * b
    return f, by_reynolds / f, weight * turbulent * gain / (3.7 * x * f)


@inner_kernel
def pass_heated(
    stream: Stream, area: float, resistance: float, mean: float, outlet: float, out: Output
) -> None:
    """The flow of a duct with f L/D = `resistance`, at these mean and outlet total temperatures.

    With z = sqrt(y) + 1/sqrt(y), the momentum balance is d(T z^2) = -2k/(k+1) (1 + y) T f dx/D.
    The mean of (1 + y) T is that of Fanno flow at the mean temperature, plus the covariance of two
    straight lines. So this is exact with no heat, with no friction, and at low speed. It chokes at
    y = 1, at either end.
    """
    k, warming, mean = stream.gamma, outlet / stream.temperature, mean / stream.temperature
    b, most = (k - 1) / (k + 1), area * flux_scale(stream) * sonic_flux(k)
    share = min(stream.flow / most, 1.0)
    leaving = share * math.sqrt(warming) * math.exp(stream.drop)
    y1, y2 = speed_squared(share, k), speed_squared(leaving, k)
    expansion = math.log(y2 / (y1 * warming))  # 2 ln(V2/V1), less what the heat alone explains
    if leaving < 1:
        expansion = 2 * (stream.drop - (math.log1p(-b * y2) - math.log1p(-b * y1)) / (k - 1))
    fall = -math.expm1(-expansion) / y1 - 2 * (warming - 1) + y1 - warming * y2
    first, last = min(y1 * mean, 1.0), min(y2 * mean / warming, 1.0)
    growth = math.log(last / first)
    inverse_mean = growth / math.expm1(growth) if growth != 0 else 1.0
    inertia = (1 - first * last) / max(1 - last * inverse_mean, 1e-12)
    inertia = min(max(inertia, 1 + min(first, last)), 1 + max(first, last))
    inertia += (y2 - y1) * (warming - 1) / (12 * mean)
    # Cooling raises the total pressure. It must not outdo friction, or gas would drive itself.
    resistance = max(resistance * mean, 2 * (1 - warming))
    drive = -math.expm1(-2 * stream.drop) / y1
    needed = max(2 * k / (k + 1) * resistance * inertia - fall + drive, 1e-3 * drive)
    out.value = min(share * math.sqrt(drive / needed), 1.0) * most
    out.choked = 1.0 if max(leaving, share * (1 + 1e-9)) >= 1 else 0.0


@inner_kernel
def pass_isothermal(stream: Stream, area: float, resistance: float, out: Output) -> None:
    """The flow and gain of a duct in which the static temperature stays as it enters.

    With w = ln(M2/M1): f L/D = (1 - exp(-2w))/(k M1^2) - 2w. It chokes at k M2^2 = 1.
    """
    k = stream.gamma
    a, exponent = (k - 1) / 2, k / (k - 1)
    y = speed_squared(stream.flow / (area * flux_scale(stream) * sonic_flux(k)), k)
    inlet = min(2 * y / (k + 1 - (k - 1) * y), 0.999 / k)  # M1^2
    part, most = a * inlet / (1 + a * inlet), -math.log(k * inlet) / 2
    w = most
    choked = stream.drop >= most - exponent * math.log1p(part * math.expm1(2 * most))
    if not choked:
        # The drop is concave in w, so Newton's steps rise to the root.
        w = stream.drop
        for _ in range(8):
            rise = part * math.expm1(2 * w)
            slope = 1 - 2 * exponent * (rise + part) / (1 + rise)
            w += (stream.drop - w + exponent * math.log1p(rise)) / slope
    out.value = stream.flow * math.sqrt(-math.expm1(-2 * w) / (k * inlet * (resistance + 2 * w)))
    out.choked = 1.0 if choked else 0.0
    out.gain = exponent * stream.gas_constant * stream.temperature * part * math.expm1(2 * w)
