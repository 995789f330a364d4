"""The levels of a shell with spin in electric and magnetic fields, and the lines between them.

Energies are in the atom's own hartree and rates are per second. docs/magnetic.md gives the method.
"""
