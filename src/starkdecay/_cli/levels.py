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
    readable = table.round({"label_weight": 3, "mean_m": 3})
    for name in readable.filter(["annihilation_rate_per_s", "ionization_rate_per_s", "mean_m"]):
        readable[name] += 0.0  # which turns a rounded -0 into 0
        if (readable[name] == 0).all():
            del readable[name]
    if options.hyperfine:
        del readable["m_j"]
    report(options, table, readable=readable.rename(columns=_BRIEF))


def spectrum(options: Namespace) -> None:
    if options.width is not None and not options.plot:
        raise ValueError("--width needs --plot, since it changes nothing else")
    more = {name: getattr(options, name) for name in ("view", "hyperfine", "level", "level_final")}
    report(options, sd.spectrum(options.n, options.to_n, **more, **given.scan(options)))
