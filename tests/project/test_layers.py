"""Each folder of the library uses only those below it."""

import ast

import pytest
from helpers.support import ROOT

LAYERS = ["_core", "_physics", "_tables", "_api", "_figures", "_study", "_cli"]
PHYSICS = [
    "classical", "quantum", "field", "magnetic", "shell", "regimes", "mixing", "levels", "kinetics",
]  # fmt: skip
PACKAGE = ROOT / "src/starkdecay"


def imports(folder):
    """Each module that a file in the folder imports, with that file."""
    for path in sorted((PACKAGE / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield from ((f"{node.module}.{alias.name}", path) for alias in node.names)
            elif isinstance(node, ast.Import):
                yield from ((alias.name, path) for alias in node.names)


def uses(folder, *forbidden):
    modules = list(imports(folder))
    assert modules
    return [f"{path.name}: {name}" for name, path in modules if name.startswith(forbidden)]


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_a_layer_uses_none_above_it(layer):
    above = LAYERS[LAYERS.index(layer) + 1 :]
    assert uses(layer, *(f"starkdecay.{name}" for name in above)) == []


@pytest.mark.parametrize("folder", PHYSICS[:-1])
def test_a_folder_of_the_physics_uses_none_above_it(folder):
    above = PHYSICS[PHYSICS.index(folder) + 1 :]
    assert uses(f"_physics/{folder}", *(f"starkdecay._physics.{name}." for name in above)) == []


def test_every_folder_has_its_place_among_the_layers():
    for parent, layers in ((PACKAGE, LAYERS), (PACKAGE / "_physics", PHYSICS)):
        assert {path.parent.name for path in parent.glob("*/__init__.py")} == set(layers)


def test_the_physics_knows_no_tables_files_or_pictures():
    assert uses("_physics", "pandas", "matplotlib", "pathlib", "starkdecay._core.files") == []


@pytest.mark.parametrize("layer", ["_figures", "_cli"])
def test_pictures_and_commands_compute_no_physics(layer):
    assert uses(layer, "starkdecay._physics") == []


def test_classical_and_quantum_code_are_independent():
    assert uses("_physics/classical", "starkdecay._physics.quantum") == []
    assert uses("_physics/quantum", "starkdecay._physics.classical") == []
