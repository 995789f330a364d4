"""The sizes at which an effect is ignored, or is warned of. Each is defined here alone."""

# A condition that changes no rate by this share is too small to matter. A model that cannot take
# it leaves it out, with no refusal and no warning. It is the stated accuracy of rates in fields.
NEGLIGIBLE = 1e-4

# A process that takes this share of the atoms is worth a warning, because an experiment sees it.
NOTABLE_SHARE = 0.01

# A rate that may be off by this share gets a warning. Lifetimes of Rydberg states are measured to
# a few percent, so a smaller error would be hard to see.
RATE_TOLERANCE = 0.03

# The same for the functions without spin, where spin or a decay that they lack moves a lifetime.
# It is wider because those estimates are for the worst state of a shell, and come early for most.
SPIN_TOLERANCE = 0.1

# Relativity changes energies and rates by about (Z alpha)^2, which at this Z alpha is 1%.
LARGEST_Z_ALPHA = 0.1

# Below this n^4 F, in the atom's units, no state ionizes as fast as 1e-8 per second.
NO_TUNNELLING_FIELD = 0.005
