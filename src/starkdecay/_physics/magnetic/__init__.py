"""The spinless atom in a magnetic field, alone or with a parallel electric one, all shells mixed.

In the atom's own units, with the Zeeman term g B m / 2 left to the caller,

    H = H0 + F z + D B^2 (x^2 + y^2).

Arguments call F `field`, and the coefficient D B^2 `diamagnetic`. m and -m share their levels.
Phases are Condon and Shortley's, and radial functions are positive at the origin.
docs/magnetic.md gives the method.
"""
