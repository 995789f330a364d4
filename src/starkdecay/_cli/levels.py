"""The commands about levels with spin."""

from argparse import Namespace

import starkdecay as sd
from starkdecay._cli import given
from starkdecay._cli.output import report

# So that the readable table of n=2 fits in 80 columns.
_BRIEF = {
    "radiative_rate_per_s": "radiation_per_s",
    "annihilation_rate_per_s": "annihilation_per_s",
    "label_weight": "weight",
    "ionization_rate_per_s": "ionization_per_s",
}


def levels(options: Namespace) -> None:
    table = sd.levels(options.n, hyperfine=options.hyperfine, **given.scan(options))
    hidden = ["m_j"] if options.hyperfine else []
    if (table["ionization_rate_per_s"] == 0).all():
        hidden.append("ionization_rate_per_s")
    report(options, table, readable=table.drop(columns=hidden).rename(columns=_BRIEF))


def spectrum(options: Namespace) -> None:
    if options.width is not None and not options.plot:
        raise ValueError("--width needs --plot, since it changes nothing else")
    more = {name: getattr(options, name) for name in ("view", "hyperfine", "level", "level_final")}
    report(options, sd.spectrum(options.n, options.to_n, **more, **given.scan(options)))
