"""`help()` is a manual: every public name has its sections, and an example that runs."""

import doctest
import inspect

import pytest

import starkdecay as sd


@pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
@pytest.mark.parametrize("name", sd.__all__)
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(getattr(sd, name))
    example = doctest.DocTestParser().get_doctest(text, {"sd": sd}, name, None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example)
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("name", [name for name in sd.__all__ if name != "RangeWarning"])
def test_every_argument_is_described(name):
    public = getattr(sd, name)
    _, heading, rest = inspect.getdoc(public).partition("Parameters\n----------\n")
    assert heading
    entries = [line.partition(" :")[0] for line in rest.splitlines() if line[:1].isalpha()]
    described = {word for entry in entries for word in entry.split(", ")}
    assert set(inspect.signature(public).parameters) <= described
    assert inspect.isclass(public) or "Returns\n-------\n" in rest
