"""The contract: names, columns, edge cases and refusals."""

import math
import subprocess
import sys

import numpy as np
import pytest
from helpers.support import ROOT, close, rates, states
from hypothesis import given

import starkdecay as sd
from starkdecay._core import constants as _constants

S = sd.State(n=20, n1=4, m=1)
METHODS = ["quantum", "classical", "fitted", "simple", "midpoint", "wkb"]


def test_a_state_by_n1_or_by_mu():
    assert (S.n2, S.mu) == (14, -10)
    assert sd.State.from_mu(n=20, mu=-10, m=1) == S == sd.State(np.int64(20), 4.0, 1)


@pytest.mark.parametrize(
    ("table", "columns"),
    [
        (lambda: sd.shell_rates(S), "delta_n n_final photon_energy_eV rate_per_s"),
        (lambda: sd.l_weights(S), "l weight"),
        (lambda: sd.manifold(20), "n n1 n2 mu m lifetime_s"),
        (lambda: sd.spherical_lifetimes(20), "l lifetime_s"),
        (lambda: sd.cascade(S), "n n1 n2 mu m probability mean_time_s"),
        (lambda: sd.cascade_lines(S), "n n_final photon_energy_eV photons"),
        (
            lambda: sd.branching(S),
            "n_final n1_final n2_final mu_final m_final photon_energy_eV polarization "
            "rate_per_s fraction",
        ),
    ],
)
def test_columns(table, columns):
    assert list(table().columns) == columns.split()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sd.State(0, 0, 0), "from 1 to 2000"),
        (lambda: sd.State(2001, 0, 0), "limit .* n=2000"),
        (lambda: sd.State(20, 19, 1), "n1 must be from 0 to 18"),
        (lambda: sd.State(20, 0, -20), "m must be from -19 to 19"),
        (lambda: sd.State(20.5, 0, 0), "whole number"),
        (lambda: sd.State(20, True, 0), "whole number"),
        (lambda: sd.State(math.nan, 0, 0), "whole number"),
        (lambda: sd.State.from_mu(20, 1, 1), "-18 to 18 in steps of 2"),
        (lambda: sd.manifold(10**9), "n=2000"),
        (lambda: sd.spherical_lifetimes(2001), "n=2000"),
        (lambda: sd.manifold(101, "midpoint"), "n=100"),
        (lambda: sd.branching(sd.State(1001, 0, 0)), "n=1000"),
        (lambda: sd.cascade(sd.State(101, 0, 0)), "n=100"),
        (lambda: sd.lifetime(S, "exact"), "one of quantum, classical"),
        (lambda: sd.shell_rates(S, "fitted"), "one of quantum, classical, midpoint, wkb"),
        (lambda: sd.lifetime(sd.State(20, 0, 0), "simple"), "m other than 0"),
        (lambda: sd.lifetime(sd.State(20, 0, 0), "fitted"), "m other than 0"),
        (lambda: sd.lifetime(S, atom="Rb"), "choose from H_inf"),
        (lambda: sd.lifetime(S, temperature=-1), "temperature must be"),
        (lambda: sd.lifetime(S, temperature=math.nan), "temperature must be"),
        (lambda: sd.lifetime(S, "classical", temperature=4), "cannot take a temperature"),
        (lambda: sd.branching(S, "midpoint", temperature=4), "cannot take a temperature"),
        (lambda: sd.Atom(charge=0), "charge"),
        (lambda: sd.Atom(mass="heavy"), "mass"),
        (lambda: sd.evolve(S, [-1.0]), "0 or more"),
        (lambda: sd.evolve(S, []), "flat list"),
        (lambda: sd.evolve(S, [1e3], temperature=5000), "past the limit"),
    ],
)
def test_refusals_say_what_is_allowed(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("method", ["quantum", "classical", "midpoint", "wkb"])
def test_the_ground_state_lives_for_ever(method):
    ground = sd.State(1, 0, 0)
    assert sd.lifetime(ground, method) == math.inf
    assert sd.manifold(1, method)["lifetime_s"].tolist() == [math.inf]
    assert sd.shell_rates(ground, method).empty
    assert sd.branching(ground).empty


def test_2s_has_no_dipole_decay():
    assert sd.spherical_lifetimes(2)["lifetime_s"][0] == math.inf


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("n", [2, 3, 13])
def test_a_manifold_is_its_states(n, method):
    table = sd.manifold(n, method)
    assert len(table) == n * (n + 1) // 2
    for row in table.itertuples():
        state = sd.State(n, row.n1, row.m)
        assert (state.n2, state.mu) == (row.n2, row.mu)
        if row.m == 0 and method in ("fitted", "simple"):
            assert math.isnan(row.lifetime_s)
        else:
            close(row.lifetime_s, sd.lifetime(state, method), 1e-8)


@pytest.mark.parametrize("method", ["quantum", "classical", "midpoint", "wkb"])
@given(state=states())
def test_mirror_images_decay_alike(method, state):
    mirrored = sd.State(state.n, state.n2, -state.m)
    close(rates(mirrored, method), rates(state, method), 1e-11)


@pytest.mark.parametrize("method", ["quantum", "classical", "wkb"])
@given(state=states(300))
def test_weights_are_probabilities(method, state):
    weights = sd.l_weights(state, method)["weight"]
    assert weights.min() >= 0
    close(weights.sum(skipna=False), 1, 1e-13)


def test_constants_are_codata():
    from scipy.constants import value

    for ours, name in [
        (_constants.FINE_STRUCTURE, "fine-structure constant"),
        (_constants.HARTREE_EV, "Hartree energy in eV"),
        (_constants.ATOMIC_FIELD_V_PER_CM * 100, "atomic unit of electric field"),
        (_constants.BOLTZMANN_EV_PER_K, "Boltzmann constant in eV/K"),
        (_constants.PROTON_MASS, "proton-electron mass ratio"),
    ]:
        close(ours, value(name), 1e-9)


def test_the_import_is_light():
    code = "import sys, starkdecay; print({'matplotlib', 'h5py', 'snakemake'} & set(sys.modules))"
    run = subprocess.run([sys.executable, "-c", code], cwd=ROOT / "src", capture_output=True)
    assert run.stdout.strip() == b"set()"
