"""The verdicts, and that they follow from the physics."""

import math
import re
from html import unescape

import numpy as np
import pytest
from helpers.support import ROOT

from starkdecay._physics.classical import orbits, radiation
from starkdecay._physics.field import rates
from starkdecay._physics.quantum import radial
from starkdecay._study.audit import criteria, distributions, mechanics, weak_field
from starkdecay._study.audit import radiation as decay
from starkdecay._study.audit.page import page
from starkdecay._study.audit.report import audit
from starkdecay._study.config import departures_from_the_paper
from starkdecay._study.config_files import load_config

pytestmark = pytest.mark.xdist_group("audit")  # so that one worker shares the audit
DIFFERING = {
    "simple_formula": "misprint",
    "number_of_peaks": "misprint",
    "extreme_m1_ground_ratio": "not_reproduced",
    "areas_agree_m1": "not_reproduced",
    "areas_agree_m2": "not_reproduced",
    "outer_turning_point_nodeless": "not_reproduced",
    "areas_agree_m3": "approximate",
    "central_m0_ground_rate": "approximate",
    "m0_same_pattern": "approximate",
    "weak_mu_dependence_classical": "approximate",
}


def differing(result):
    return {c["id"]: c["verdict"] for c in result["claims"] if c["verdict"] != "reproduced"}


@pytest.fixture(scope="module")
def result():
    return audit()


def test_the_verdicts_have_not_changed(result):
    assert differing(result) == DIFFERING
    assert len({claim["id"] for claim in result["claims"]}) == len(result["claims"]) == 51


def test_the_readme_gives_the_tally(result):
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    for verdict, count in result["tally"].items():
        assert f"{count} {verdict.replace('_', ' ')}" in readme


@pytest.mark.parametrize(
    ("module", "name", "distort", "subject", "claim"),
    [
        (
            radial,
            "mean_strengths_to_lower_shells",
            lambda s: s * 1.3,
            distributions,
            "no_interference",
        ),
        (
            radiation,
            "ellipse_rates",
            lambda r: r * np.arange(1, 20),
            decay,
            "extreme_m0_ground_ratio",
        ),
        (orbits, "frequencies", lambda f: f[[1, 0, 2]], mechanics, "perturbed_frequencies"),
        (rates, "emission", lambda a: a * 1.4, weak_field, "mixing_ignored"),
    ],
)
def test_breaking_the_physics_changes_verdicts(module, name, distort, subject, claim, monkeypatch):
    sound = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *arguments: distort(sound(*arguments)))
    assert claim not in DIFFERING
    assert next(c for c in subject.claims() if c.id == claim).verdict == "not_reproduced"


@pytest.mark.parametrize(
    ("criterion", "values"),
    [
        (criteria.about(3, 1), (3.4, 2.1, 4.1)),
        (criteria.at_most(1), (0.9, 1.9, 2.1)),
        (criteria.at_least(100), (101, 60, 40)),
        (criteria.order_of(1e4), (4e3, 9e4, 900)),
        (criteria.exactly(1), (1 + 0.9e-6, 1 - 1.9e-6, 1 + 2.1e-6)),
        (criteria.FIRST_ORDER, (0.9e-3, 1.9e-3, 2.1e-3)),
        (criteria.CLOSE, (9, 19, math.nan)),
    ],
)
def test_the_rule(criterion, values):
    verdicts = [criteria.Claim("", "", "", "", criterion, value).verdict for value in values]
    assert verdicts == ["reproduced", "approximate", "not_reproduced"]


def test_the_page_holds_every_claim_as_text(result):
    claims = [{**result["claims"][0], "statement": "<script>"}, *result["claims"][1:]]
    html = page({**result, "claims": claims}, {"fig1_l_weights": b"png"}, n=35)
    assert all(f'id="{claim["id"]}"' in html for claim in claims)
    assert "drawn for n = 35" in html
    assert "exactly 16" in html  # a count has no tolerance
    assert "16 ±" not in html
    assert "<script" not in html
    assert "http" not in html


def test_the_page_gives_the_config_that_rebuilds_it(result, tmp_path):
    drawn = {"principal_n": 8, "orbits": {"states": [{"m": 1, "n1": "20%"}]}}
    unrelated = {"figures": {"style_file": "/home/mine.mplstyle"}, "survey": {"shells": [3]}}
    settings = departures_from_the_paper(load_config([], drawn | unrelated))
    html = page(result, {}, 8, settings=settings)
    lines, commands = re.findall("<pre>(.*?)</pre>", html, re.S)
    (tmp_path / "mine.yaml").write_text(unescape(lines))
    assert load_config([tmp_path / "mine.yaml"]) == load_config([], drawn)
    assert "starkdecay paper --out rebuilt --config mine.yaml\n" in commands
    assert "/home" not in html
