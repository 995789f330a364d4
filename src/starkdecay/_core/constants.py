"""Physical constants, from CODATA 2022 (Mohr, Newell, Taylor and Tiesinga, NIST).

They are written out so that results do not move with SciPy's version.
"""

from starkdecay._core.atom_records import RECORDS

FINE_STRUCTURE = 7.2973525643e-3
HARTREE_EV = 27.211386245981
ATOMIC_TIME_S = 2.4188843265864e-17
ATOMIC_FIELD_V_PER_CM = 5.14220675112e9
ATOMIC_MAGNETIC_FIELD_T = 2.35051757077e5
BOHR_RADIUS_FM = 5.29177210544e4
ELECTRON_ANOMALY = 1.15965218046e-3  # (g - 2) / 2
BOLTZMANN_EV_PER_K = 1.380649e-23 / 1.602176634e-19
DEBYE_PER_EA0 = 1.602176634e-19 * 5.29177210544e-11 * 299792458 / 1e-21
GHZ_PER_EV = 1.602176634e-19 / 6.62607015e-34 / 1e9
EV_TIMES_NM = 299792458 / GHZ_PER_EV  # of a photon in vacuum

# In electron masses, and so also the Bohr magneton over the nuclear one.
PROTON_MASS = RECORDS["H"].mass

# A dipole d at frequency omega, both in atomic units, radiates DIPOLE_RATE omega^3 |d|^2
# photons per second.
DIPOLE_RATE = 4 / 3 * FINE_STRUCTURE**3 / ATOMIC_TIME_S
