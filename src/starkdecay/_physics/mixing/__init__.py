"""What the other shells do to one shell, as operators on its own states |l m>.

`first_order` serves any weak fields. `stark` and `parallel` give the exact solutions of fields with
one axis, and `exact` adds those up for fields at any angle. A state stands for the true one that
grows from it, so that the exact Stark states are the parabolic ones. All is in the atom's units,
but rates are per second. Phases are those of `shell.operators`. docs/magnetic.md gives the method.
"""
