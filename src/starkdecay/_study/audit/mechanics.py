"""Claims about the classical motion (sections II A and II B 3)."""

from collections.abc import Callable, Iterator

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._physics.classical import angles, coordinates, ellipse, exact_orbits, orbits
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.classical.coordinates import Cartesian
from starkdecay._study.audit import N
from starkdecay._study.audit.criteria import FIRST_ORDER, Claim, exactly
from starkdecay._study.audit.measures import departure

# A state and a starting point with no special symmetry.
_ACTIONS = Actions.quantized(N, 4, 3)
_START = (2.0, 0.9, 0.4)


def claims() -> Iterator[Claim]:
    yield from _transformations()
    yield from _in_a_field()
    yield from _field_free_orbit()
    yield from _frequencies()


def bracket_error(transform: Callable[[Cartesian], Floats], point: Cartesian) -> float:
    """How far three new coordinates and momenta are from having canonical Poisson brackets.

    `transform` maps k points to an array [6, k], with the coordinates first. Its Jacobian J, by
    central differences, must keep the symplectic form: J form J^T = form.
    """
    flat = np.concatenate(point)
    steps = 1e-6 * np.repeat([np.linalg.norm(part) for part in point], 3)
    ahead, behind = (
        transform(Cartesian(*np.split(flat[:, None] + sign * np.diag(steps), 2)))
        for sign in (1, -1)
    )
    jacobian = (ahead - behind) / (2 * steps)
    form = np.kron([[0, 1], [-1, 0]], np.eye(3))
    size = np.abs(jacobian) @ np.abs(form) @ np.abs(jacobian).T  # of the terms that cancel
    return float(np.max(np.abs(jacobian @ form @ jacobian.T - form) / np.maximum(size, 1)))


def angles_and_actions(point: Cartesian) -> Floats:
    actions, theta = angles.to_action_angle(coordinates.to_parabolic(point))
    return np.concatenate([theta, np.array(actions)])


def _transformations() -> Iterator[Claim]:
    point = angles.from_action_angle(_ACTIONS, np.array(_START))
    yield Claim(
        "parabolic_canonical",
        "Section II A 1",
        "The parabolic coordinates and momenta are canonical.",
        "Largest error of a Poisson bracket",
        exactly(),
        bracket_error(lambda p: np.concatenate(coordinates.to_parabolic(p)), point),
    )
    yield Claim(
        "angles_canonical",
        "Sections II A 4 and 5",
        "The actions and angles given are canonical.",
        "Largest error of a Poisson bracket",
        exactly(),
        bracket_error(angles_and_actions, point),
    )


def _in_a_field() -> Iterator[Claim]:
    field = orbits.inglis_teller_field(N)
    times = np.linspace(0, 10 * orbits.kepler_period(N), 400)
    path = exact_orbits.exact_orbit(exact_orbits.launch(_ACTIONS, field, _START), field, times)
    parabolic = coordinates.to_parabolic(path)
    energy, a_z = (
        coordinates.hamiltonian(parabolic, field),
        coordinates.runge_lenz_z(parabolic, field),
    )
    for name, symbol, values in (
        ("energy", "The energy", energy),
        ("l_z", "L_z", parabolic.pi[2]),
        ("a_z", "The generalized Runge–Lenz component A_z", a_z),
    ):
        yield Claim(
            f"{name}_conserved",
            "Section II A 1",
            f"{symbol} is conserved in a field.",
            "Relative drift over ten exact revolutions at the Inglis–Teller field",
            exactly(),
            departure(values, values[0]),
            figures=(3,),
        )
    xi, pi, l_z = parabolic.xi[:2], parabolic.pi[:2], parabolic.pi[2]
    sign = np.array([[1], [-1]])
    curves = 2 * pi**2 + l_z**2 / (2 * xi**2) - 1 / xi + sign * (a_z / xi + field * xi / 2)
    yield Claim(
        "phase_curves",
        "Section II A 2",
        "Each oscillator keeps to its own phase curve, with −A_z as the separation constant.",
        "Relative error of the two curves along the exact orbit",
        exactly(),
        departure(curves, energy),
    )


def _field_free_orbit() -> Iterator[Claim]:
    start = angles.from_action_angle(_ACTIONS, np.array(_START))
    times = np.arange(4096) / 4096 * orbits.kepler_period(N)
    path = exact_orbits.exact_orbit(start, 0.0, times)
    xi, pi = (part[:2] for part in coordinates.to_parabolic(path))
    loop_integrals = np.mean(4 * xi * pi**2 / xi.sum(axis=0), axis=1) * N**3
    yield Claim(
        "action_integrals",
        "Section II A 4",
        "The loop integrals of π dξ give the actions, in which E = −1/2I² and A_z = −I_e/I.",
        "Largest relative error, on an integrated orbit",
        exactly(),
        departure(
            [*loop_integrals, coordinates.hamiltonian(start), coordinates.runge_lenz_z(start)],
            np.array([_ACTIONS.plus, _ACTIONS.minus, -0.5 / N**2, -_ACTIONS.electric / N]),
        ),
    )
    l_squared = np.sum(coordinates.angular_momentum(path) ** 2, axis=0)
    yield Claim(
        "eccentricity_of_phase",
        "Section II A 6",
        "The phase difference δ of the oscillators fixes the eccentricity.",
        "Relative error against √(1 + 2EL²)",
        exactly(),
        departure(
            np.sqrt(1 - l_squared / N**2), ellipse.eccentricity(_ACTIONS, _START[0] - _START[1])
        ),
        figures=(1, 7),
    )
    turn = np.linspace(0, 2 * np.pi, 256, endpoint=False)
    torus = angles.from_action_angle(_ACTIONS, np.array(np.meshgrid(turn, turn, [0.0])))
    yield Claim(
        "mean_dipole",
        "Section II A 7",
        "The mean of z over the angles is 3 I I_e / 2.",
        "Relative error",
        exactly(),
        departure(torus.position[2].mean(), 1.5 * N * _ACTIONS.electric),
        figures=(2,),
    )
    frozen = coordinates.to_parabolic(
        orbits.perturbed_orbit(Actions(0.0, N - 3.0, 3.0), 1e-7, 50 * times, _START)
    )
    yield Claim(
        "paraboloid",
        "Section II B 3",
        "An orbit with one action exactly zero would lie on a paraboloid.",
        "Relative variation of ξ₊",
        exactly(),
        departure(frozen.xi[0], frozen.xi[0, 0]),
        figures=(2,),
    )


def _frequencies() -> Iterator[Claim]:
    """Compare the exact orbit's angles after whole revolutions, where their wobble repeats."""
    field, span = orbits.inglis_teller_field(N) / 1000, 10 * orbits.kepler_period(N)
    path = exact_orbits.exact_orbit(
        exact_orbits.launch(_ACTIONS, field, _START), field, np.array([0, span])
    )
    gained = np.angle(np.exp(1j * np.diff(angles_and_actions(path)[:3])[:, 0]))
    plus, minus, azimuthal = gained / span
    yield Claim(
        "perturbed_frequencies",
        "Section II A 7",
        "A weak field shifts the three frequencies linearly, by the amounts given.",
        "Largest relative error of a shift, against the exact orbit",
        FIRST_ORDER,
        departure(gained / span, orbits.frequencies(_ACTIONS, field) - N**-3),
        figures=(2, 3),
    )
    yield Claim(
        "delta_advances",
        "Section II A 7",
        "The phase δ advances at the rate 3FI.",
        "Relative error, against the exact orbit",
        FIRST_ORDER,
        departure(plus - minus, 3 * field * N),
        figures=(2, 3),
    )
    yield Claim(
        "zeta_constant",
        "Section II A 7",
        "The angle ζ stays constant in a weak field.",
        "Rate of ζ over the rate of δ, on the exact orbit",
        FIRST_ORDER,
        abs((azimuthal - (plus + minus) / 2) / (plus - minus)),
        figures=(2,),
    )
