"""Which basis names a level, in each kind of field."""

import numpy as np
import pytest
from helpers.support import close
from scipy import constants

import starkdecay as sd
from starkdecay._core.conditions import Conditions
from starkdecay._physics.shell.hamiltonian import field_terms
from starkdecay._physics.shell.shell import shell_of

pytestmark = pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")


def is_stark(table):
    return table["label"].str.startswith("n1=")


def test_one_tesla_uncouples_2p():
    table = sd.levels(2, magnetic_field=1)
    assert table["label"].tolist() == [
        "2p₃/₂", "2s₁/₂", "2p, m=0, m_s=-1/2", "2p, m=1, m_s=-1/2",
        "2p, m=-1, m_s=1/2", "2s₁/₂", "2p, m=0, m_s=1/2", "2p₃/₂",
    ]  # fmt: skip
    # Each m_j has two states of 2p, whose mixing is that of Breit and Rabi's formula.
    x = 1.0023193 * constants.value("Bohr magneton in Hz/T") / 10.9750e9
    mixed = table[table["label"].str.contains("m_s")]
    tilt = 2 * mixed["m_j"] / 3
    close(mixed["label_weight"], (1 + (x + tilt) / np.sqrt(1 + 2 * x * tilt + x**2)) / 2, 1e-4)


@pytest.mark.parametrize(("atom", "sign"), [("H", 1), ("anti-H", -1)])
def test_the_labels_m_and_m_s_give_the_zeeman_shift(atom, sign):
    table = sd.levels(5, atom=atom, magnetic_field=2)
    numbers = table["label"].str.extract(r"m=(-?\d), m_s=(-?1)/2").dropna().astype(int)
    assert len(numbers) == 50 - 2 * 5  # all but the two stretched states of each l
    table = table.loc[numbers.index]
    close(numbers[0] + numbers[1] / 2, table["m_j"], 0)
    magneton_ghz = constants.value("Bohr magneton in Hz/T") / 1e9
    close(table["energy_GHz"] / (2 * magneton_ghz), sign * (numbers[0] + numbers[1]), 0, 0.05)


@pytest.mark.parametrize(("atom", "hyperfine"), [("H", True), ("anti-H", False), ("Ps", False)])
def test_no_level_is_a_stark_state_until_an_electric_field_makes_it_one(atom, hyperfine):
    """The diamagnetic term alone makes some levels resemble Stark states more than any l."""
    table = sd.levels(9, atom=atom, field=[0, 1e-9, 3e4], magnetic_field=10, hyperfine=hyperfine)
    none, negligible, strong = (rows for _, rows in table.groupby("field_V_per_cm"))
    assert not is_stark(none).any()
    assert negligible["label"].tolist() == none["label"].tolist()
    assert is_stark(strong).mean() > 0.9


def test_a_stark_label_comes_as_soon_as_it_is_the_largest():
    """2s and 2p_1/2 are 1.06 GHz apart, and 2p_3/2 ten times as far."""
    table = sd.levels(2, atom="H", field=np.geomspace(10, 1e4, 200)).query("m_j == 0.5")
    assert table["label_weight"].min() > 0.45
    assert np.abs(np.diff(table["label_weight"].to_numpy().reshape(-1, 3), axis=0)).max() < 0.02
    assert not is_stark(table[:3]).any()
    assert is_stark(table[-3:]).all()


@pytest.mark.parametrize(("odd", "label"), [(0.09, "3d, m=0, m_s=1/2"), (0.11, "n1=1, n2=1, m=0")])
def test_stark_states_compete_once_another_level_has_a_tenth_of_each_parity(odd, label):
    shell = shell_of(3, Conditions.of("H"))
    (block,), states = shell.blocks(True), np.eye(18)
    s, p, d = 1, 5, 13  # with m=0 and the spin up
    states[[s, d], s] = np.sqrt(1 / 3), -np.sqrt(2 / 3)  # the Stark state that has no dipole
    states[[p, d], p] = np.sqrt(odd), np.sqrt(1 - odd)
    numbers, _ = shell.labels.largest(block.states, shell.basis.uncoupled.T @ states)
    assert shell.labels.names(numbers)[s] == label


def test_a_field_that_only_mixes_f_leaves_the_label_of_j():
    table = sd.levels(2, atom="H", magnetic_field=0.02, hyperfine=True)
    assert table["label"].str.contains("F=").all()
    assert table["label_weight"].min() < 0.6


@pytest.mark.parametrize("atom", ["H", "Ps"])
def test_a_mirror_reverses_m_and_m_s(atom):
    labels = shell_of(3, Conditions.of(atom)).labels
    numbers = np.arange(len(labels.mirrored))
    names = labels.names(numbers)
    assert len(set(names)) == len(names)
    assert ("3D, |m|=2, triplet" if atom == "Ps" else "3d, m=-2, m_s=1/2") in names
    for name, image in zip(names, labels.names(labels.mirrored), strict=True):
        for key in (" m=", " m_s="):
            name = name.replace(key, key + "-").replace("--", "").replace("-0", "0")
        assert image == name


def test_in_tilted_fields_m_and_m_s_are_along_the_magnetic_one():
    shell = shell_of(3, Conditions.of("H"))
    (block,) = shell.blocks(True)

    def labels(tilt):
        hamiltonian = shell.field_free + 4e-6 * field_terms(shell.species, shell.basis, tilt)[0, 1]
        return shell.labels.largest(block.states, np.linalg.eigh(hamiltonian.toarray())[1], tilt)

    (parallel, weights), (tilted, tilted_weights) = labels(0), labels(1.2)
    assert "3d, m=2, m_s=-1/2" in shell.labels.names(tilted)
    assert tilted.tolist() == parallel.tolist()
    close(tilted_weights, weights, 1e-9)
