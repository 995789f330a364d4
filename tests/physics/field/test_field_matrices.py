"""Signed dipoles between exact Stark states, and their wave functions at the nucleus."""

import numpy as np
import pytest
from helpers.support import close
from references import electric as reference_field

from starkdecay._physics.field import dipoles, matrices
from starkdecay._physics.quantum import lines


def field_free(shells, m_final, m):
    """<final| r_q |initial>, by way of the spherical states."""

    def amplitudes(n, m):
        return {l: lines.stark_amplitudes(n, l, abs(m)) for l in range(abs(m), n)}

    def between(n_final, n):
        return sum(
            np.outer(left, right)
            * (abs(l - k) == 1 and lines.radial_integral(n, l, n_final, k))
            * (abs(l - k) == 1 and lines.angular_integral(l, m, k, m_final))
            for k, left in amplitudes(n_final, m_final).items()
            for l, right in amplitudes(n, m).items()
        )

    return np.block(
        [[between(a, b) for b in shells if b > abs(m)] for a in shells if a > abs(m_final)]
    )


def test_the_phases_are_those_of_the_field_free_states():
    shells = np.array([1, 2, 5, 6])
    for block in matrices.blocks(shells, 1e-14):
        close(block.z, field_free(shells, block.m, block.m), 0, 1e-8)
        for sign in (1, -1) if block.m else ():
            outer, inner = sign * block.m, sign * (block.m - 1)
            close(block.outward, field_free(shells, outer, inner), 0, 1e-8)
            close(-block.outward.T, field_free(shells, inner, outer), 0, 1e-8)


def test_no_sign_jumps_until_a_state_dissolves():
    def elements(scaled):
        blocks = matrices.blocks(np.array([4, 5]), scaled / 5**4)
        return np.concatenate([np.append(block.z, block.outward) for block in blocks])

    steps = np.array([elements(scaled) for scaled in np.arange(0, 0.5, 0.04)])
    strong = (np.abs(steps[1:]) > 2) & (np.abs(steps[:-1]) > 2)
    assert strong[-1].any() and np.abs(steps.imag).max() > 2
    assert np.all((steps[1:] * steps[:-1].conj()).real[strong] > 0)


def test_the_matrices_hold_the_lines_of_single_states():
    shells, field = np.arange(1, 9), 0.2 / 8**4
    blocks = list(matrices.blocks(shells, field))
    own = (blocks[2].n == 8) & (blocks[2].n1 == 4)
    rows = {1: blocks[2].outward[own], 2: blocks[2].z[own], 3: blocks[3].outward.T[own]}
    for listed in dipoles.lines(8, np.array([4]), np.array([2]), field, shells):
        close(np.abs(rows.pop(listed.order)) ** 2, listed.squared_dipole, 1e-6, 1e-12)
    assert not rows


def test_the_density_at_contact_in_no_field():
    close(matrices.contact_amplitudes(7, 0.0), 1 / (np.sqrt(np.pi) * 49), 1e-12)


@pytest.mark.parametrize("n1", [0, 2])
def test_a_spherical_basis_gives_the_same_density_at_contact(n1):
    close(matrices.contact_amplitudes(3, 2e-3)[n1] ** 2, reference_field.contact(3, n1, 2e-3), 1e-4)
