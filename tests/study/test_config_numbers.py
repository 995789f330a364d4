"""The config reads its numbers by the library's grammar."""

import pytest

from starkdecay._study.config_files import ConfigError, load_config


@pytest.fixture
def load(tmp_path):
    def read(content, **overrides):
        (tmp_path / "config.yaml").write_text(content, encoding="utf-8")
        return load_config([tmp_path / "config.yaml"], overrides)

    return read


@pytest.mark.parametrize(
    "text", ["2000", "02000", "2e3", "2×10³", "2 000", "2_000", "2,000.0", "2.000,0", "+2000."]
)
def test_a_number_in_any_spelling(text, load):
    config = load(f"orbits:\n  cloud_points: {text}\n  field_v_per_cm: {text}")
    assert (config.orbits.cloud_points, config.orbits.field_v_per_cm) == (2000, 2000)
    assert load("", principal_n=text).principal_n == 2000


def test_a_place_in_any_spelling(load):
    config = load("panels:\n  rates_m0: [10¹, 4.0, 12.5 %, '2,5%', 20%, Central]")
    assert config.panels.rates_m0 == [10, 4, "12.5%", "2.5%", "20%", "central"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("principal_n: 2_0", "principal_n: must be a whole number, not '2_0'"),
        ("principal_n: 20¹", "principal_n: .* footnote"),
        ("principal_n: 20.5", "principal_n: must be a whole number"),
        ("extensions:\n  hottest_k: 4 77", "extensions.hottest_k: .* only in threes"),
        ("extensions:\n  hottest_k: 1,200", "extensions.hottest_k: .* may be thousands"),
        ("extensions:\n  hottest_k: 300 mK", "extensions.hottest_k: must be a number"),
        ("panels: {rates_m0: [1 2]}", r"panels.rates_m0\[0\]: .* only in threes"),
        ("panels: {rates_m0: [2 0%]}", r"panels.rates_m0\[0\]: .* only in threes"),
        ("panels: {rates_m0: [-1]}", r"panels.rates_m0\[0\]: must be a whole number, 'extreme'"),
    ],
)
def test_anything_else_is_refused_with_its_key_and_cause(content, message, load):
    with pytest.raises(ConfigError, match=message):
        load(content)
