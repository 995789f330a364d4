"""One field-free shell with spin: its states, their energies and rates, and its operators.

Energies are in the atom's own hartree and rates are per second. docs/levels.md gives the method.
"""
