"""The Kepler-Stark motion without approximation.

In the Kustaanheimo-Stiefel variables w+ and w-, with x + iy = w+ w- and xi = |w|^2, and in
the time ds = dt / 2r, it is two plane oscillators: w'' = 2 (E -+ F |w|^2) w. They are
regular at the nucleus, so an m=0 orbit passes through it.
"""

from typing import Any

import numpy as np

from starkdecay._core.arrays import Complexes, Floats
from starkdecay._core.progress import meter, portion
from starkdecay._physics.classical import orbits
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.classical.angles import from_action_angle
from starkdecay._physics.classical.coordinates import Cartesian, hamiltonian, runge_lenz_z

# F n^4 above which no orbit is bound. The last to go, the uphill line orbit, goes at 0.383.
_IONIZES_EVERY_ORBIT = 0.39
_TOLERANCE = 1e-12
_MOST_LAUNCH_STEPS = 30
_TIMES_PER_BATCH = 20_000
_TIMES_PER_PERIOD = 800  # finding so many times takes as long as integrating one period


def launch(actions: Actions, field: float, start: tuple[float, float, float]) -> Cartesian:
    """The point at the angles `start`, with I+ and I- rescaled to give the perturbed energy.

    Otherwise the Kepler frequency would be off at first order in the field, and the exact
    and perturbed orbits would part within one breathing period however weak the field.
    """
    point, previous = from_action_angle(actions, np.array(start)), 1.0
    for _ in range(_MOST_LAUNCH_STEPS):
        principal = (2 * (field * point.position[2] - orbits.energy(actions, field))) ** -0.5
        scale = float((principal - np.abs(actions.azimuthal)) / (actions.plus + actions.minus))
        if abs(scale - previous) < 1e-14:
            break
        rescaled = Actions(scale * actions.plus, scale * actions.minus, actions.azimuthal)
        point, previous = from_action_angle(rescaled, np.array(start)), scale
    return point


def ionizes(actions: Actions, field: float) -> bool:
    """Whether the orbit launched near the nucleus has no barrier in xi- to hold it."""
    if field * actions.principal**4 > _IONIZES_EVERY_ORBIT or orbits.energy(actions, field) >= 0:
        return True
    with np.errstate(invalid="ignore"):  # far past the threshold, there is no such point
        point = launch(actions, field, orbits.near_nucleus(actions))
    energy, a_z = hamiltonian(point, field), runge_lenz_z(point, field)
    # 4 xi^2 pi^2 as a cubic in xi-, by eq:phasecurvem. The barrier is its local minimum.
    cubic = np.polynomial.Polynomial([-(actions.azimuthal**2), 2 * (1 + a_z), 2 * energy, field])
    discriminant = 4 * energy**2 - 6 * field * (1 + a_z)
    if not discriminant > 0:
        return True
    barrier = (np.sqrt(discriminant) - 2 * energy) / (3 * field)
    xi_minus = np.linalg.norm(point.position) - point.position[2]
    return bool(cubic(barrier) >= 0 or xi_minus >= barrier)


def exact_orbit(start: Cartesian, field: float, times: Floats) -> Cartesian:
    """The bound orbit through `start`, at `times` >= 0."""
    # Imported here since the config check, which needs only `ionizes`, should be quick.
    from scipy.optimize.elementwise import find_root

    energy = float(hamiltonian(start, field))
    integration = _TIMES_PER_PERIOD * times.max() * abs(2 * energy) ** 1.5 / (2 * np.pi)
    regularized = np.empty((5, len(times)), complex)
    with meter(integration + len(times)) as advance:
        with portion(advance, integration):
            solution = _integrate(start, energy, field, times.max() * (1 + 1e-9) + 1)
        last = len(solution.t) - 1
        for part in np.array_split(np.argsort(times), 1 + len(times) // _TIMES_PER_BATCH):
            after = np.searchsorted(solution.y[4].real, times[part], side="right")
            bracket = solution.t[np.maximum(after - 2, 0)], solution.t[np.minimum(after + 1, last)]
            root = find_root(lambda s, t: solution.sol(s)[4].real - t, bracket, args=(times[part],))
            regularized[:, part] = solution.sol(root.x)
            advance(len(part))

    plus, minus, d_plus, d_minus, _ = regularized
    xi_plus, xi_minus = np.abs(plus) ** 2, np.abs(minus) ** 2
    across, d_across = plus * minus, d_plus * minus + plus * d_minus
    d_z = (plus.conj() * d_plus - minus.conj() * d_minus).real
    return Cartesian(
        np.array([across.real, across.imag, (xi_plus - xi_minus) / 2]),
        np.array([d_across.real, d_across.imag, d_z]) / (xi_plus + xi_minus),
    )


def _integrate(start: Cartesian, energy: float, field: float, end: float) -> Any:
    """SciPy's solution for the variables of `_regularize` against s, until the time is `end`."""
    from scipy.integrate import solve_ivp

    force, reached = np.array([-field, field]), 0.0

    def rates(_: float, y: Complexes) -> Complexes:
        xi = np.abs(y[:2]) ** 2
        return np.concatenate([y[2:4], 2 * (energy + force * xi) * y[:2], [xi.sum()]])

    def finished(_: float, y: Complexes) -> float:
        nonlocal reached
        advance(max(y[4].real - reached, 0))
        reached = y[4].real
        return reached - end

    finished.terminal = True  # type: ignore[attr-defined]
    settings = {"rtol": _TOLERANCE, "atol": _TOLERANCE, "events": finished, "dense_output": True}
    with meter(end) as advance:
        return solve_ivp(rates, (0, np.inf), _regularize(start), "DOP853", **settings)


def _regularize(point: Cartesian) -> Complexes:
    """w+, w-, their rates in s, and t=0."""
    (x, y, z), (px, py, pz) = point
    larger = np.sqrt(np.linalg.norm(point.position) + abs(z))
    smaller = (x + 1j * y) / larger
    plus, minus = (larger, smaller) if z >= 0 else (smaller, larger)
    p = px + 1j * py
    return np.array(
        [plus, minus, np.conj(minus) * p + plus * pz, np.conj(plus) * p - minus * pz, 0]
    )
