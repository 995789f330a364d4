"""The paper's atom in a static electric field F, without approximation. All is in atomic units.

With xi = r + z and eta = r - z, Schroedinger's equation separates into two oscillators,

    (x f')' + (E x/2 - m^2/4x -+ F x^2/4 + b) f = 0,    b1 + b2 = 1,

with n1 and n2 nodes. The separation constants b1 and b2 are the shares of the nuclear charge that
the two oscillators feel, so the code calls them charges. The oscillator in eta leaks through a
barrier, which makes the energy complex: E = Re E - i width / 2.

The modules build on each other in this order:

    series, laguerre, barrier, resonances    energies and widths
    waves, dipoles, matrices                 wave functions, and the dipoles between them
    blackbody, rates, channels               radiative rates
    curves, scans, ramp_rates, ramps         many fields, and a field that changes
    adiabatic                                whether it changes too fast
"""
