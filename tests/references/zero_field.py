"""Slow, plain references that share no code with the library.

Quantum values come from whole-number arithmetic and classical ones from adaptive or
arbitrary-precision quadrature. Rates are per second, for Z=1 and a fixed nucleus.
"""

import math
from fractions import Fraction
from functools import cache
from math import comb

import mpmath as mp
import numpy as np
from scipy import constants, integrate, special

factorial = cache(math.factorial)
RATE = 4 / 3 * constants.alpha**3 / constants.value("atomic unit of time")


def frequency(n, n_final):
    return abs(Fraction(1, 2 * n_final**2) - Fraction(1, 2 * n**2))


def _signed_weight(n, n1, m, l):
    """Racah's sum for the Clebsch-Gordan coefficient: its sign, and its square as a ratio."""
    m = abs(m)
    n2 = n - m - 1 - n1
    total, term = 0, None
    for k in range(max(0, n2 - l), min(n - 1 - l, n2) + 1):
        if term is None:
            term = (-1) ** k * comb(n - 1 - l, k) * comb(l, n2 - k) * comb(l, n2 + m - k)
        total += term
        term = -term * (n - 1 - l - k) * (n2 - k) * (n2 + m - k)
        term //= (k + 1) * (l - n2 + k + 1) * max(l - n2 - m + k + 1, 1)
        if l - n2 - m + k + 1 == 0:
            term = None
    above = (2 * l + 1) * factorial(l + m) * factorial(l - m)
    above *= factorial(n1) * factorial(n1 + m) * factorial(n2) * factorial(n2 + m)
    below = factorial(n + l) * factorial(n - 1 - l) * factorial(l) ** 2
    return (total > 0) - (total < 0), total**2 * above, below


@cache
def weight(n, n1, m, l):
    """The probability of l in a Stark state, correctly rounded."""
    if l < abs(m):
        return 0.0
    _, above, below = _signed_weight(n, n1, m, l)
    return above / below


def _hypergeometric(a, b, c, z):
    """2F1(-a, -b; c; z) for a fraction z, by Horner's rule in whole numbers."""
    above, below = 1, 1
    for k in reversed(range(min(a, b))):
        step = (c + k) * (k + 1) * z.denominator
        above, below = below * step + above * (a - k) * (b - k) * z.numerator, below * step
    return above, below


@cache
def radial(n, l, other):
    """<n l | r | other, l-1> by Gordon's series, summed exactly (Bethe and Salpeter, 63.2)."""
    z = Fraction(-4 * n * other, (n - other) ** 2)
    a, b = _hypergeometric(n - l - 1, other - l, 2 * l, z)
    c, d = _hypergeometric(n - l + 1, other - l, 2 * l, z)
    with mp.workdps(40):
        series = mp.mpf(a * d * (n + other) ** 2 - c * b * (n - other) ** 2) / b / d
        norm = mp.fac(n + l) * mp.fac(other + l - 1) / mp.fac(n - l - 1) / mp.fac(other - l)
        powers = mp.mpf(4 * n * other) ** (l + 1) * mp.mpf(n - other) ** (n + other - 2 * l - 2)
        powers /= mp.mpf(n + other) ** (n + other + 2)
        return (-1) ** (other - l) * mp.sqrt(norm) * powers * series / (4 * mp.fac(2 * l - 1))


def spherical_rate(n, l, n_final):
    """omega^3 |r|^2 as a rate, from (n, l) into a whole shell, lower or higher."""
    strength = l * radial(n, l, n_final) ** 2 if 1 <= l <= n_final else 0
    if l + 1 < n_final:
        strength += (l + 1) * radial(n_final, l + 1, n) ** 2
    return RATE * float(frequency(n, n_final)) ** 3 * float(strength) / (2 * l + 1)


def quantum_rate(n, n1, m, n_final):
    weights = {l: weight(n, n1, m, l) for l in range(abs(m), min(n, n_final + 1))}
    return sum(w * spherical_rate(n, l, n_final) for l, w in weights.items() if w)


@cache
def _amplitude(n, n1, m, l):
    """<n l m | n n1 m>, with the sign that suits radial functions positive at the origin."""
    sign, above, below = _signed_weight(n, n1, m, l)
    with mp.workdps(40):
        return sign * (-1) ** (l - abs(m)) * mp.sqrt(mp.mpf(above) / below)


def coherent_rate(n, n1, m, n_final, n1_final, m_final):
    """A state-to-state rate, from the coherent sum over l and l'."""
    m, m_final = abs(m), abs(m_final)
    with mp.workdps(40):
        total = mp.mpf(0)
        for l in range(m, n):
            for k in (l - 1, l + 1):
                if not m_final <= k < n_final:
                    continue
                top, m_top, m_low = (l, m, m_final) if l > k else (k, m_final, m)
                if m_top == m_low:
                    angular = mp.sqrt(top**2 - m**2)
                elif m_top > m_low:
                    angular = mp.sqrt(mp.mpf((top + m_top) * (top + m_top - 1)) / 2)
                else:
                    angular = -mp.sqrt(mp.mpf((top - m_top) * (top - m_top - 1)) / 2)
                integral = radial(n, l, n_final) if l > k else radial(n_final, k, n)
                overlap = _amplitude(n, n1, m, l) * _amplitude(n_final, n1_final, m_final, k)
                total += overlap * angular * integral / mp.sqrt(4 * top**2 - 1)
        return RATE * float(frequency(n, n_final)) ** 3 * float(total**2)


def bessel_pair(order, roundness):
    """J_k(k eps) and J'_k(k eps) to 20 digits or so, where roundness is 1 - eps^2.

    Large orders take Schlaefli's integral along a straight ray from the saddle point.
    """
    with mp.workdps(35):
        k, eps = mp.mpf(order), mp.sqrt(1 - mp.mpf(roundness))
        if k < 300:
            return mp.besselj(k, k * eps), mp.besselj(k, k * eps, derivative=1)
        saddle, ray = mp.acosh(1 / eps), mp.expjpi(mp.mpf(2) / 5)
        height = k * (eps * mp.sinh(saddle) - saddle)
        width = 1 / (mp.cbrt(k) + mp.sqrt(k * mp.tanh(saddle)))

        def both(t):
            sinh = mp.sinh(saddle + t * ray)
            term = ray * mp.exp(k * (eps * sinh - saddle - t * ray) - height)
            return mp.mpc(term.imag, (term * sinh).imag)

        pair = mp.quad(both, [0, 3 * width, 8 * width, 18 * width], method="gauss-legendre")
        return pair.real * mp.exp(height) / mp.pi, pair.imag * mp.exp(height) / mp.pi


def amplitudes(n, n1, m):
    n2, m = n - abs(m) - 1 - n1, abs(m)
    return [mp.sqrt((k + 0.5) * (k + 0.5 + m)) / n for k in (n1, n2)]


def classical_rate(n, n1, m, delta_n, tolerance=1e-10):
    """eq:eccaverage by SciPy's quad and Bessel functions. Good to n of a few hundred."""
    plus, minus = (float(c) for c in amplitudes(n, n1, m))
    k = n / 2 * ((1 - delta_n / n) ** -2 - 1)

    def power(delta):
        eps = min(math.sqrt((plus - minus) ** 2 + 4 * plus * minus * math.cos(delta / 2) ** 2), 1)
        return special.jvp(k, k * eps) ** 2 + (eps**-2 - 1) * special.jv(k, k * eps) ** 2

    spike = min(4 * k ** (-1 / 3), 1)
    area, _ = integrate.quad(power, 0, np.pi, points=[spike], epsabs=0, epsrel=tolerance, limit=200)
    return RATE * k / n**5 * (1 - delta_n / n) ** -3 * area / np.pi


def precise_classical_rate(n, n1, m, delta_n):
    """eq:eccaverage for a high harmonic, whose spike a plain trapezoid sum resolves."""
    with mp.workdps(35):
        plus, minus = amplitudes(n, n1, m)
        shrink = mp.mpf(n - delta_n) / n
        k = n * (shrink**-2 - 1) / 2
        least = max(1 - (plus + minus) ** 2, 0)
        step = 0.25 / (mp.cbrt(k) + mp.sqrt(k * mp.sqrt(least))) / mp.sqrt(plus * minus)
        intervals = max(int(mp.pi / step), 24)
        total = 0
        for j in range(intervals):
            roundness = least + 4 * plus * minus * mp.sin(mp.pi * (j + 0.5) / intervals / 2) ** 2
            value, slope = bessel_pair(k, roundness)
            term = slope**2 + roundness / (1 - roundness) * value**2
            total += term
            if term < 1e-13 * total:
                break
        return RATE * float(k / n**5 / shrink**3 * total / intervals)
