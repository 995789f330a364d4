"""One step of decay, in real units. _physics/regimes/lifetimes.py selects the model.

field_free.py and in_field.py are the two models, and each has `shell_rates` and `branching`.
rows.py gives every lifetime, of one state or of millions, from their `total_rates`.
"""
