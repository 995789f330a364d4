"""Reading, checking and resolving the config."""

import re

import pytest
from helpers.support import ROOT, close, landmarks, whole_shell

import starkdecay as sd
from starkdecay._core.atom import MAX_TEMPERATURE_K
from starkdecay._core.files import write_text
from starkdecay._core.state import MAX_N
from starkdecay._figures.orbits import early
from starkdecay._figures.render import styled
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.classical.exact_orbits import ionizes
from starkdecay._physics.classical.orbits import inglis_teller_field
from starkdecay._physics.field.rates import MAX_FIELD_MANIFOLD_N
from starkdecay._study import config as keys
from starkdecay._study import plan
from starkdecay._study.config import Config
from starkdecay._study.config_files import ConfigError, load_config, style_digest
from starkdecay._study.set_up import set_up
from starkdecay._study.stages import orbits

SAMPLE = "# Größe\nprincipal_n: 035\norbits:\n  field_inglis_teller: 1e-3\nfigures:\n"
ALIASES = "".join(f"k{i}: &a{i} [{f'*a{i - 1}, ' * 9 if i else 1}]\n" for i in range(12))
MERGES = "".join(f"k{i}: &a{i} {{<<: [{f'*a{i - 1}, ' * 9 if i else ''}]}}\n" for i in range(12))
DEEP_BY_ALIASES = "".join(f"k{i}: &a{i} [{f'*a{i - 1}' if i else 1}]\n" for i in range(50))


@pytest.fixture
def load(tmp_path):
    def read(content, **overrides):
        path = tmp_path / "config.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        config = load_config([path], overrides)
        plan.resolve(config)
        return config

    return read


def test_the_shipped_config_is_the_defaults_and_the_paper():
    assert load_config([ROOT / "config/config.yaml"]) == Config()
    paper = plan.resolve(Config()).paper
    rows = [[n1 for _, n1, _ in row] for row in paper.l_weight_rows]
    assert rows == [[0, 0, 0, 0], [4, 4, 4, 4], [9, 9, 8, 8]]
    assert paper.orbit_states == [(20, 0, 3), (20, 8, 3)]
    assert [n1 for _, n1, _ in paper.rate_panels["fig4_rates_m0"]] == [0, 4, 7, 9]
    assert paper.oscillator_states == [(20, 0, 3), (20, 6, 3)]


@pytest.mark.parametrize("path", sorted((ROOT / "config").glob("examples/*.yaml")), ids=str)
def test_the_examples_are_valid(path, load):
    assert load(path.read_bytes()) != Config()


def test_every_shell_resolves_to_distinct_panels():
    for n in [*range(6, 40), 200, 2000]:
        paper = plan.resolve(Config(principal_n=n)).paper
        for states in (*paper.rate_panels.values(), paper.eccentricity_states):
            assert len(set(states)) == 4


def test_the_plan_agrees_with_the_library_that_it_does_not_import(load):
    assert (keys.MAX_N, keys.MAX_FIELD_MANIFOLD_N) == (MAX_N, MAX_FIELD_MANIFOLD_N)
    with pytest.raises(ValueError, match=rf"\b{keys.MAX_CASCADE_N}\b"):
        sd.cascade(sd.State(keys.MAX_CASCADE_N + 1, 0, 1))
    assert keys.MAX_TEMPERATURE_K == MAX_TEMPERATURE_K
    close(plan.resolve(Config()).paper.field, 0.45 * inglis_teller_field(20), 1e-15)
    for state in [*whole_shell(6), *landmarks(20), *landmarks(2000)]:
        actions = Actions.quantized(state.n, state.n1, state.m)
        assert not ionizes(actions, plan.SADDLE_FIELD / state.n**4)


@pytest.mark.parametrize(
    ("content", "same"),
    [
        ("panels: {rates_m0: [0, 4, 7, 9]}\nfigures: {dpi: 90}\nsurvey: {shells: [2]}", True),
        ("panels: {rates_m0: [0, 4, 7, 8]}", False),
        ("orbits: {cloud_points: 6001}", False),
        ("orbits: {field_v_per_cm: 100}", False),
        ("broadening_l: 0.3", False),
    ],
)
def test_the_baseline_applies_to_the_papers_numbers_however_spelt(content, same, load):
    assert plan.gives_the_papers_numbers(load(content)) == same


@pytest.mark.parametrize(
    "content",
    [
        SAMPLE.encode("utf-8-sig"),
        SAMPLE.encode("utf-16"),
        SAMPLE.encode("cp1252"),
        SAMPLE.replace("\n", "\r\n").encode(),
        SAMPLE.replace("  ", "\t").encode(),
    ],
)
def test_a_file_as_people_save_it(content, load):
    config = load(content)
    assert config == load(SAMPLE)
    assert (config.principal_n, config.orbits.field_inglis_teller) == (35, 1e-3)


def test_nested_overrides_arrive_as_text_and_merge(load):
    config = load(SAMPLE, orbits={"cloud_points": "500", "field_v_per_cm": "null"})
    assert (config.orbits.cloud_points, config.orbits.field_inglis_teller) == (500, 1e-3)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("principle_n: 30", "principle_n: unknown key; did you mean principal_n?"),
        (
            "orbits: {cloud_point: 30}",
            "orbits.cloud_point: unknown key; did you mean cloud_points?",
        ),
        ("orbits: {states: [{m: 1, n1: 0, mu: 2}]}", "orbits.states[0].mu: unknown key"),
        ("extensions: {state: {n: 2}}", "extensions.state.n: unknown key"),
        ("principal_n: 30\nprincipal_n: 31", "line 2: principal_n: duplicate key"),
        ("principal_n: twenty", "principal_n: must be a valid integer"),
        ("principal_n: yes", "principal_n: must be a number"),
        ("principal_n:", "principal_n: must be a valid integer"),
        ("principal_n: 5", "principal_n: must be greater than or equal to 6"),
        ("principal_n: 2001", "2000"),
        ("m_values: [0, 20]", "m_values: m must be from -19 to 19"),
        ("m_values: [1, 1]", "m_values: lists 1 twice"),
        ("panels: {rates_m1: [19]}", "panels.rates_m1: n1 must be from 0 to 18"),
        ("panels: {rates_m1: [middle]}", "panels.rates_m1[0]: must be a whole number, 'extreme'"),
        ("panels: {eccentricity: [{m: 0, n1: 0}]}", "panels.eccentricity: m must not be 0"),
        ("orbits: 3", "orbits: must be a section"),
        ("orbits: {field_v_per_cm: 5000}", "orbits.field_v_per_cm: 5000 V/cm ionizes"),
        ("orbits: {field_inglis_teller: .nan}", "orbits.field_inglis_teller"),
        ("orbits: {field_inglis_teller: 9e-7}", "1e-06 of the Inglis-Teller field, not 9e-07"),
        pytest.param(f"survey: {{shells: {[*range(1, 252)]}}}", "1004 shards", id="shards"),
        ("survey: {atoms: [Rb]}", "survey.atoms[0]: unknown atom"),
        ("survey: {fields_v_per_cm: [-1]}", "survey.fields_v_per_cm[0]"),
        ("survey: {fields_v_per_cm: [1], shells: [101]}", "survey.shells: in a field"),
        ("format_version: 2", "format_version"),
        ("principal_n: [", "line 1"),
        ("principal_n = 30", "key: value"),
        pytest.param(ALIASES, "at most 20,000 values", id="aliases"),
        pytest.param(MERGES, "at most 20,000 values", id="merges"),
        ("m_values: &a [*a]", "at most 20,000 values"),
        pytest.param(f"m_values: {'[' * 3000}{']' * 3000}", "at most 20 levels", id="deep"),
        pytest.param(DEEP_BY_ALIASES, "at most 20 levels", id="deep by aliases"),
    ],
)
def test_a_fault_gets_one_line_that_names_it(content, message, load):
    with pytest.raises(ConfigError, match=re.escape(message)) as caught:
        load(content)
    assert "\n" not in str(caught.value)


def test_a_modest_alias_is_welcome(load):
    config = load("orbits: {states: &states [{m: 1, n1: 2}]}\npanels: {oscillators: *states}")
    assert config.panels.oscillators == config.orbits.states == [keys.Pick(m=1, n1=2)]


def test_values_from_elsewhere_have_the_same_limits(load):
    endless = []
    endless += [endless, endless]
    with pytest.raises(ConfigError, match="at most 20,000 values"):
        load("", m_values=endless)


def test_a_config_file_is_not_left_to_snakemakes_reading(tmp_path):
    (tmp_path / "mine.yaml").write_text("principal_n: 035\norbits: {cloud_points: 50}")
    snakemakes = {"principal_n": 29, "orbits": {"cloud_points": 50, "cloud_orbits": "2"}}
    config = set_up(snakemakes, ROOT / "Snakefile", [tmp_path / "mine.yaml"]).config
    assert (config.principal_n, config.orbits.cloud_points) == (35, 50)
    assert config.orbits.cloud_orbits == 2


def test_the_manifest_gets_the_digest_of_the_styles_in_use(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    paths = {name: tmp_path / name for name in ("config/style.mplstyle", "talk.mplstyle")}
    for size, path in enumerate(paths.values(), start=11):
        write_text(path, f"font.size: {size}")
    setup = set_up({"figures": {"style_file": "talk.mplstyle"}}, ROOT / "Snakefile", [])
    assert setup.style_digests == {name: style_digest(path) for name, path in paths.items()}


@pytest.mark.parametrize(
    ("arguments", "content", "message"),
    [
        ("", ALIASES, "at most 20,000 values"),
        ("", "figures: {style_file: nowhere}", "figures.style_file: nowhere: No such file"),
        ("fig9", "", "unknown target 'fig9'"),
        ("../figures/fig5_lifetimes.pdf", "", "unknown target"),
    ],
    ids=range(4),
)
def test_the_command_refuses_before_it_writes(arguments, content, message, cli, tmp_path):
    (tmp_path / "mine.yaml").write_text(content)
    options = "--out", tmp_path / "out", "--config", tmp_path / "mine.yaml"
    status, _, error = cli(f"paper {arguments}", *options)
    assert (status, error.count("\n")) == (2, 1)
    assert message in error
    assert not (tmp_path / "out").exists()


def test_the_command_names_a_file_that_no_rule_makes(cli, tmp_path):
    status, _, error = cli("paper results/survey/shards/H_1.0K_n7.h5 --out", tmp_path)
    assert (status, error.count("\n")) == (2, 1)
    assert "unknown target 'results/survey/shards/H_1.0K_n7.h5'" in error


def test_an_orbit_with_m_0_can_be_drawn(load):
    paper = plan.resolve(load("orbits: {states: [{m: 0, n1: 0}, {m: 0, n1: central}]}")).paper
    table = orbits.early(paper.orbit_states, paper.field, 6, 12)
    gap = (table["z_bohr"] - table["exact_z_bohr"]).abs()
    assert gap.mean(skipna=False) < 0.05 * 20**2  # a few times F n^4 of the orbit's size


@pytest.mark.parametrize("panels", [1, 2])
def test_an_orbit_shorter_than_one_snapshot_step_can_be_drawn(panels):
    table = orbits.early([(20, 0, 3)] * panels, 1e-8, kepler_periods=0.5, snapshots_per_period=1)
    (legend,) = early(table).legends
    assert "The start" in [text.get_text() for text in legend.get_texts()]


@pytest.mark.parametrize("line", ["font.sise: 9", "font.size: big"])
def test_a_fault_in_a_style_file_is_named(line, tmp_path):
    (tmp_path / "style").write_text(line, encoding="utf-16")
    with pytest.raises(SystemExit, match=line.split(":")[0]), styled([tmp_path / "style"]):
        pass


def test_only_a_field_above_inglis_teller_warns(load):
    assert not plan.warnings_about(load("orbits: {field_v_per_cm: 530}"))
    assert "Inglis-Teller" in plan.warnings_about(load("orbits: {field_v_per_cm: 540}"))[0]
