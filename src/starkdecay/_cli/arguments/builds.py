"""The commands that run the workflow and check its results."""

from pathlib import Path

from starkdecay._cli.arguments.shared import Command


def add(command: Command) -> None:
    text = "Rebuild the paper's figures, tables and audit in a folder."
    sub = command("paper", "builds:paper", text)
    text = "all (the default), extensions, survey, one figure such as fig5, or an output's path"
    sub.add_argument("targets", nargs="*", help=text)
    sub.add_argument("--out", type=Path, required=True, metavar="DIR", help="where to build")
    sub.add_argument("--config", type=Path, metavar="FILE", help="YAML, over the paper's config")
    sub.add_argument("--cores", default="all", metavar="N", help="(default: all)")
    sub.add_argument("--profile", help="slurm, or the folder of a Snakemake profile")
    text = "Check a finished build against its manifests and the paper's baseline."
    sub = command("verify", "builds:verify", text)
    sub.add_argument("folder", type=Path, nargs="?", default=Path(), metavar="DIR")
    text = "make this build's tables and verdicts the baseline"
    sub.add_argument("--renew-baseline", action="store_true", help=text)
