"""The way down to the ground state at 0 K, summed over all paths."""

from typing import Any

import numpy as np
import pandas as pd

from starkdecay._api.boundary import public
from starkdecay._api.decay.shifts import shift_columns, stark_shifts
from starkdecay._api.kinetics.ensembles import MOMENT
from starkdecay._api.kinetics.limits import warn_of_model
from starkdecay._api.kinetics.sample import Sample
from starkdecay._api.validity import warn_of_atom
from starkdecay._core.arrays import Floats
from starkdecay._core.atom import Atom
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import GHZ_PER_EV
from starkdecay._core.state import state_columns
from starkdecay._physics.kinetics import solve, zeeman
from starkdecay._physics.kinetics.networks.electric import ElectricNetwork
from starkdecay._physics.kinetics.networks.magnetic import MagneticNetwork
from starkdecay._physics.kinetics.networks.network import AxialNetwork, Network
from starkdecay._physics.kinetics.networks.spherical import OrientedNetwork, SphericalNetwork
from starkdecay._physics.kinetics.sweep import Passage
from starkdecay._tables.inputs import States


@public
def cascade(
    state: States,
    *,
    atom: Atom | str | None = None,
    field: float | str | None = None,
    magnetic_field: float | str | None = None,
) -> pd.DataFrame:
    """The states that atoms pass on their way down at 0 K, and the time that they spend in each.

    Parameters
    ----------
    state : State, Spherical, DataFrame or path
        Where the atoms start, up to n=100. A table may have a column ``weight``. A `Spherical`
        start runs through the states (n, l) unless a field mixes them. Each initial state is shared
        among the levels of its own shell by overlap.
    atom : str or Atom, optional
        Like the fields, it is the one given, or else the table's. The default is ``"H_inf"``.
    field : float or str, optional
        In V/cm. The states ionize, and up to n=40 their radiative rates are the exact ones.
    magnetic_field : float or str, optional
        In tesla, parallel to `field`. Spin is left out. The levels are exact up to n=50 and the
        Inglis-Teller field: for hydrogen, n=30 in 4 T or n=48 in 1 T. Past that, the states of no
        magnetic field stand in while it hardly mixes them.

    Returns
    -------
    DataFrame
        A row for each state that can be reached.

        - ``n``, ``n1``, ``n2``, ``mu``, ``m``; or ``n`` and ``l``. In a magnetic field, ``n1``
          counts the levels of one n and m from the lowest, and ``n2`` from the highest.
        - ``probability`` of passing through the state.
        - ``mean_time_s`` spent there, averaged over all atoms, whether they pass or not. It is 0
          for the ground state, so its sum is the mean time to get there, or to be ionized.
        - In an electric field alone: ``stark_shift_eV``, ``stark_shift_GHz``, and ``ionized``,
          the share of all atoms that ionize from this state.
        - In a magnetic field: ``energy_GHz``, from the Bohr level, and the orbital
          ``magnetic_moment_bohr_magneton``, -dE/dB, which is negative in a low-field seeker.
          With both fields, ``ionized`` follows.
        - ``l`` comes last if the fields are too weak to mix the states (n, l). ``n1`` is then
          n - l - 1.

        ``attrs`` has the whole ``mean_time_s``, and where 2s is a level, its ``time_share_of_2s``.

    Warns
    -----
    RangeWarning
        If spin, annihilation, relativity or the muon's decay matter, if an initial state has
        dissolved, or if the model leaves out a field that may move a rate by 3%.

    Examples
    --------
    >>> print(f"{sd.cascade(sd.states(n=10))['mean_time_s'].sum():.3g} s")
    4.81e-06 s

    One atom in nine from 3p ends in 2s, which then holds nearly all of the mean time.

    >>> sd.cascade(sd.Spherical(3, 1)).round(4)
       n  l  probability  mean_time_s
    0  3  1       1.0000       0.0000
    1  2  0       0.1183       0.0144
    2  1  0       1.0000       0.0000
    """
    sample, network, passed = _cascade(
        state, by_state=True, atom=atom, field=field, magnetic_field=magnetic_field
    )
    rows = np.argsort(-network.n, kind="stable")
    rows = rows[passed.probability[rows] > 0]
    columns = _state_columns(network, passed, sample.conditions)
    reached = {name: column[rows] for name, column in columns.items()}
    return sample.table("cascade", reached, **_mean_times(network, passed, sample.conditions))


@public
def cascade_lines(
    state: States,
    *,
    atom: Atom | str | None = None,
    field: float | str | None = None,
    magnetic_field: float | str | None = None,
) -> pd.DataFrame:
    """The photons that one atom emits between each pair of shells, on its way down at 0 K.

    Parameters
    ----------
    state, atom, field, magnetic_field
        As for `cascade`.

    Returns
    -------
    DataFrame
        - ``n`` and ``n_final``. In a field, a photon may lead to the same shell or a higher one.
        - ``photon_energy_eV``, the mean over the photons of the row.
        - ``photons`` per atom.
        - In an electric field alone: ``stark_shift_eV`` and ``stark_shift_GHz``, the mean shift of
          the initial states.
        - Where 2s may emit pairs: ``process``, either ``"emission"`` or ``"two-photon"``. The pairs
          from 2s have a row of their own, and each counts as two photons of half the energy.

        ``attrs`` are those of `cascade`.

    Warns
    -----
    RangeWarning
        As `cascade` does.

    Examples
    --------
    >>> sd.cascade_lines(sd.Spherical(3, 1)).round(3)
       n  n_final  photon_energy_eV  photons     process
    0  3        2             1.890    0.118    emission
    1  3        1            12.094    0.882    emission
    2  2        1             5.102    0.237  two-photon
    """
    sample, network, passed = _cascade(
        state, by_state=False, atom=atom, field=field, magnetic_field=magnetic_field
    )
    columns = _line_columns(network, passed, sample)
    return sample.table("cascade_lines", columns, **_mean_times(network, passed, sample.conditions))


def _cascade(state: States, *, by_state: bool, **given: Any) -> tuple[Sample, Network, Passage]:
    sample = Sample.of(state, "a cascade", ["field", "magnetic_field"], **given)
    warn_of_model(sample)
    # In any field the table of states has a column m, however faint the field is.
    has_field = bool(sample.conditions.field or sample.conditions.magnetic)
    network, passed = solve.cascade(sample.problem, oriented=by_state and has_field)
    warn_of_atom(sample.conditions, passed.time.sum())
    return sample, network, passed


def _mean_times(network: Network, passed: Passage, given: Conditions) -> dict[str, float]:
    total = float(passed.time.sum())
    if not total or (network.metastable is None and not given.magnetic):
        return {"mean_time_s": total}
    in_2s = 0 if network.metastable is None else float(passed.time[network.metastable])
    return {"mean_time_s": total, "time_share_of_2s": in_2s / total}


def _state_columns(network: Network, passed: Passage, given: Conditions) -> dict[str, Any]:
    """Of every level, whether it is reached or not. The fields that were given choose them."""
    visits = {"probability": passed.probability, "mean_time_s": passed.time}
    if isinstance(network, SphericalNetwork):
        return {"n": network.n, "l": network.l} | visits
    assert isinstance(network, AxialNetwork)
    n, n1, m, last = network.n, network.rank, network.m, {}
    if isinstance(network, OrientedNetwork):
        n1, last = n - network.l - 1, {"l": network.l}
    columns, hartree = state_columns(n, n1, m) | visits, given.scales.energy_ev
    shift, moment = _shift_and_moment(network, given)
    if given.magnetic:
        columns |= {"energy_GHz": shift * hartree * GHZ_PER_EV, MOMENT: moment}
    elif given.field:
        columns |= shift_columns(shift * hartree)
    if given.field:
        columns["ionized"] = passed.time * network.ionization
    return columns | last


def _shift_and_moment(network: AxialNetwork, given: Conditions) -> tuple[Floats, Floats]:
    """In hartree and Bohr magnetons. A field that the levels leave out enters to first order."""
    if isinstance(network, MagneticNetwork):
        return network.shift, network.moment
    n, rank, m = network.n, network.rank, network.m
    if isinstance(network, OrientedNetwork):
        return zeeman.shift_and_moment(m, zeeman.spherical_area(n, network.l, m), given)
    shift, moment = zeeman.shift_and_moment(m, zeeman.stark_area(n, rank, m), given)
    if isinstance(network, ElectricNetwork):
        return shift + network.stark_shift, moment
    return shift + stark_shifts(n, rank, m, given.field, exact=False), moment


def _line_columns(network: Network, passed: Passage, sample: Sample) -> dict[str, Any]:
    n, n_final = (index[::-1] for index in np.nonzero(passed.photons))
    photons = passed.photons[n, n_final]
    energy, process = passed.energy[n, n_final] / photons, ["emission"] * len(n)
    if (pairs := passed.time * network.two_photon).any():
        gap = np.average(network.energy, weights=pairs) - network.energy[network.ground]
        n, n_final, process = np.append(n, 2), np.append(n_final, 1), [*process, "two-photon"]
        photons, energy = np.append(photons, 2 * pairs.sum()), np.append(energy, gap / 2)
    in_ev = energy * sample.conditions.scales.energy_ev
    columns = {"n": n, "n_final": n_final, "photon_energy_eV": in_ev, "photons": photons}
    columns |= sample.mean_shift()
    may_emit_pairs = sample.conditions.magnetic or sample.problem.model.kind == "spherical"
    return columns | {"process": process} if may_emit_pairs or network.two_photon.any() else columns
