"""Many steps of decay: where the population goes, and when.

`regimes.cascades` chooses the model, and `solve` runs it. At 0 K, `sweep` solves any `Network` of
levels, and `exact` turns that into populations. The networks are in `networks/`. Above 0 K, the
walkers of `sampling/` follow atoms from jump to jump.
"""
