"""audit.html: one file that needs no network, and holds no date or path, so its bytes repeat."""

import base64
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml
from jinja2 import Environment, StrictUndefined
from markupsafe import Markup, escape

from starkdecay._study.audit.criteria import ALLOWANCES, VERDICTS
from starkdecay._study.captions import CAPTIONS
from starkdecay._study.software import installed, this_platform


def page(
    audit: Mapping[str, Any],
    images: Mapping[str, bytes],
    n: int,
    software: Mapping[str, Any] | None = None,
    settings: Mapping[str, Any] | None = None,
) -> str:
    """`images` are the PNG files by name, in the paper's order, drawn for the shell n.

    `software` describes the code and the packages of the build, by default those installed.
    `settings` are the keys of its config that differ from the paper's.
    """
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.filters["typeset"] = _typeset
    template = Path(__file__).with_name("page.html").read_text(encoding="utf-8")
    figures = [(CAPTIONS[name], base64.b64encode(png).decode()) for name, png in images.items()]
    return environment.from_string(template).render(
        audit=audit,
        figures=figures,
        n=n,
        verdicts=VERDICTS,
        allowances=ALLOWANCES,
        platform=this_platform(),
        config=settings and yaml.safe_dump(settings, sort_keys=False),
        **(software or installed()),
    )


def _typeset(value: str | float | None) -> Markup:
    """Escaped text, with symbols, subscripts and powers of ten set as a physicist writes them."""
    if value is None:
        value = "undefined"
    elif not isinstance(value, str):
        value = f"{value:.0e}" if 0 < abs(value) < 1e-3 else f"{value:.3g}"
        value = f"{float(value):.0f}" if value.endswith("e+03") else value
    text = re.sub(r"_([a-z])\b", r"<sub>\1</sub>", str(escape(value)))
    text = re.sub(r"(\d)e\+?(-?)0*(\d+)", r"\1×10<sup>\2\3</sup>", text)
    text = re.sub(
        r" ([=≈≤≥]|&[lg]t;) ", "\u00a0\\1\u00a0", re.sub(r"\b([lmn])\b", r"<i>\1</i>", text)
    )
    return Markup(text.replace("<sup>-", "<sup>−").replace(" 1×10", " 10"))
