"""Which config and style files a build reads, as the main workflow and as a module."""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from starkdecay._study import PROJECT, plan
from starkdecay._study.config import Config
from starkdecay._study.config_files import (
    STYLE,
    ConfigError,
    given_beside,
    load_config,
    read_style,
    style_digest,
)


class Setup(NamedTuple):
    config: Config
    plan: plan.Plan
    styles: list[tuple[str, str]]  # the name and the text of each
    style_digests: dict[str, str]  # for the manifest, by the path that `verify` looks for
    is_main: bool  # or else a module


def set_up(given: Mapping[str, Any], snakefile: str | Path, configfiles: Sequence[str]) -> Setup:
    """`given` is Snakemake's `config`, and the rest is what it was started with.

    A module takes nothing but `given`: the files on the command line and in the working
    folder are its parent's. Exits with status 2 on a fault in the config.
    """
    ours = (PROJECT / "Snakefile").resolve(), (PROJECT / "workflow" / "Snakefile").resolve()
    is_main = Path(snakefile).resolve() in ours
    try:
        # Snakemake has read these too, but it lets a repeated key through and takes 035 for 29.
        named = list(map(Path, configfiles)) if is_main else []
        files = [*_files("config/config.yaml", is_main), *named]
        config = load_config(files, given_beside(named, given))
        usual = _files(STYLE, is_main)
        extra = {name: Path(name) for name in [config.figures.style_file] if name}
        styles = [read_style(path) for path in (*usual, *extra.values())]
        digests = {name: style_digest(path) for name, path in ({STYLE: usual[-1]} | extra).items()}
        setup = Setup(config, plan.resolve(config), styles, digests, is_main)
    except ConfigError as error:
        print(f"config error: {error}", file=sys.stderr)
        sys.exit(2)
    for warning in plan.warnings_about(config):
        print(f"config warning: {warning}", file=sys.stderr)
    return setup


def _files(name: str, is_main: bool) -> list[Path]:
    """The project's file of this name, then the working folder's if it has one of its own."""
    shipped, local = PROJECT / name, Path(name)
    has_own = is_main and local.is_file() and not local.samefile(shipped)
    return [shipped, local] if has_own else [shipped]
