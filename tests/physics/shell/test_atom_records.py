"""The records of the built-in atoms, and how a core is recognized by a rounded mass."""

import math
import subprocess
import sys

import numpy as np
import pytest
from helpers.support import ROOT, close
from scipy import constants

import starkdecay as sd
from starkdecay._core.atom_records import RECORDS, atom_name
from starkdecay._core.species import Species


@pytest.mark.parametrize(
    ("name", "core"),
    [("H", "proton"), ("D", "deuteron"), ("He+", "alpha particle"), ("Mu", "muon")],
)
def test_the_records_are_codatas(name, core):
    record = RECORDS[name]
    close(record.mass, constants.value(f"{core}-electron mass ratio"), 1e-9)
    if record.spin:
        close(
            record.moment, abs(constants.value(f"{core} mag. mom. to nuclear magneton ratio")), 1e-8
        )
    if not record.is_lepton:
        close(record.radius_fm * 1e-15, constants.value(f"{core} rms charge radius"), 1e-3)


@pytest.mark.parametrize("record", RECORDS.values(), ids=RECORDS)
def test_no_record_hides_another(record):
    assert {atom_name(text.upper()) for text in (record.name, *record.aliases)} == {record.name}
    recognized = Species.of(record.name).record
    assert recognized._replace(name=record.name, aliases=record.aliases, anti=record.anti) == record


def test_the_names_load_without_numpy():
    code = "import sys, starkdecay._core.atom_records; print('numpy' in sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], cwd=ROOT / "src", capture_output=True)
    assert run.stdout.strip() == b"False"


@pytest.mark.parametrize(
    ("charge", "mass", "name"),
    [
        (1, 1840, "H"),
        (1, 1820, "H"),
        (1, 1815, ""),
        (1, 1856, ""),
        (1, 3670, "D"),
        (1, 207, "Mu"),
        (2, 7300, "He+"),
        (2, 3670, ""),
        (1, 1, "Ps"),
        (1, 1.001, ""),
        (1, 1e12, ""),
        (1, math.inf, "H_inf"),
    ],
)
def test_a_core_is_recognized_within_one_percent_and_keeps_its_mass(charge, mass, name):
    species = Species.of(sd.Atom(charge, mass))
    assert species.record.name == name
    assert species.is_positronium == (name == "Ps")
    close(species.reduced_mass, 1 / (1 + 1 / mass), 1e-15)


def test_a_rounded_deuteron_has_the_levels_of_deuterium():
    """Without its record it would lack 1.4e-4 of the hyperfine interval, and 7 MHz for its size."""
    rounded = sd.Atom(1, 3670.483, spin=1, moment=0.8574382)
    given, named = (sd.levels(1, atom=a, hyperfine=True)["energy_GHz"] for a in (rounded, "D"))
    close(np.ptp(given), np.ptp(named), 1e-7)
    close(given, named, 0, 1e-7)


def test_a_recognized_core_keeps_the_moment_that_it_was_given():
    halved = sd.Atom(1, 1836.1527, spin=0.5, moment=2.79284734463 / 2)
    given, named = (sd.levels(1, atom=a, hyperfine=True)["energy_GHz"] for a in (halved, "H"))
    close(np.ptp(given), np.ptp(named) / 2, 1e-9)
