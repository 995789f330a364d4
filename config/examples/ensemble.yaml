# Figure 2 as an ensemble of orbits, which fills a volume, in a field given in V/cm.
format_version: 1
orbits:
  cloud_orbits: 200
  cloud_points: 20000
  field_v_per_cm: 100
