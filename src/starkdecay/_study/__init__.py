"""What the Snakemake workflow runs: config, stages, stored files and provenance."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# The folder with workflow/, scripts/, config/ and profiles/: inside a wheel, or the checkout.
PROJECT = PACKAGE / "_bundle" if (PACKAGE / "_bundle").is_dir() else PACKAGE.parents[1]
