"""The code and the packages that a build runs. Every job takes their description as an input."""

import platform
import sys
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from starkdecay import __version__
from starkdecay._core.files import sha256
from starkdecay._study import PACKAGE, PROJECT
from starkdecay._study.receipts import digest

# Each package that can change a result's bytes, and its module.
_PACKAGES = {name: name for name in ("h5py", "numpy", "pandas", "scipy", "jinja2", "matplotlib")}
_PACKAGES |= {"pillow": "PIL", "fonttools": "fontTools"}
_NEVER_RUN = {"_bundle", "_cli"}
_DATA = ["_study/audit/page.html"]  # what a job reads from the package, beside its modules


def installed() -> dict[str, Any]:
    """What is on the disk now."""
    packages = {name: _version(name) for name in (*_PACKAGES, "pydantic", "snakemake")}
    return {
        "code": {"version": __version__, "source_sha256": source_digest()},
        "packages": {"python": platform.python_version(), **packages},
    }


def this_platform() -> dict[str, str]:
    return {"system": platform.system(), "machine": platform.machine()}


def loaded() -> dict[str, str]:
    """The versions in this process's memory, which an upgrade on the disk does not reach."""
    modules = {name: sys.modules.get(module) for name, module in _PACKAGES.items()}
    return {name: module.__version__ for name, module in modules.items() if module}


def source_files(package: Path = PACKAGE, project: Path = PROJECT) -> dict[str, Path]:
    """The files that a job can use, named alike in a wheel and in a checkout.

    They are the library, the scripts and the rules. What an editor or a merge leaves behind, such
    as "state copy.py" or .ipynb_checkpoints/, has a name that Python cannot import.
    """
    modules = (path.relative_to(package) for path in package.rglob("*.py"))
    library = [name for name in modules if _NEVER_RUN.isdisjoint(name.parts)] + [*map(Path, _DATA)]
    files = {package.name / name: package / name for name in library}
    for pattern in ("scripts/*.py", "workflow/Snakefile", "workflow/rules/*.smk"):
        files |= {path.relative_to(project): path for path in project.glob(pattern)}
    return {
        name.as_posix(): path
        for name, path in files.items()
        if all(map(str.isidentifier, name.with_suffix("").parts)) and path.is_file()
    }


def source_digest(package: Path = PACKAGE, project: Path = PROJECT) -> str:
    return digest({name: sha256(path) for name, path in source_files(package, project).items()})


def _version(package: str) -> str | None:
    try:
        return version(package)
    except PackageNotFoundError:
        return None
