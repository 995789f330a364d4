"""Stamp files, which keep results from going stale.

Snakemake does not see an edit to an imported module, and forgets params with .snakemake/.
So each job takes as input a stamp that holds its settings and a hash of the code, and the
stamp is rewritten only when that content changes.
"""

import hashlib
import json
import platform
import shutil
from collections.abc import Mapping, Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from starkdecay._files import sha256, write_text
from starkdecay._study import PACKAGE, PROJECT
from starkdecay._study.plan import Settings

STAMPS = Path("results/.stamps")
_COMPUTING_PACKAGES = ("h5py", "numpy", "pandas", "scipy")
_ALL_PACKAGES = (*_COMPUTING_PACKAGES, "jinja2", "matplotlib", "pillow", "pydantic", "snakemake")
# These jobs depend on all the code. The rest do not depend on the drawing or the audit.
_PRESENTING_JOBS = ("audit", "audit_page", "drawing", "manifest")


def source_hash(skipping: Sequence[str] = ()) -> str:
    """One SHA-256 over the library, the scripts and the rules, wherever they are installed."""
    digest = hashlib.sha256()
    for root in (PACKAGE, PROJECT / "scripts", PROJECT / "workflow"):
        for path in sorted(root.rglob("*")):
            name = path.relative_to(root)
            is_code = path.suffix in (".py", ".html", ".smk") or path.name == "Snakefile"
            if is_code and path.is_file() and name.parts[0] not in ("_bundle", "_cli", *skipping):
                digest.update(f"{name.as_posix()} {sha256(path)}\n".encode())
    return digest.hexdigest()


def versions(packages: Sequence[str] = _ALL_PACKAGES) -> dict[str, str]:
    return {"python": platform.python_version(), **{name: version(name) for name in packages}}


def refresh_stamps(settings: Mapping[str, Settings], styles: Sequence[Path]) -> None:
    everything = {"source": source_hash(), "versions": versions()}
    computing = {
        "source": source_hash(skipping=("_audit", "_figures")),
        "versions": versions(_COMPUTING_PACKAGES),
    }
    if _rewrite(STAMPS / "source", everything["source"]):
        # Python trusts bytecode whose source has kept its size and time of change.
        for cache in PACKAGE.rglob("__pycache__"):
            shutil.rmtree(cache, ignore_errors=True)
    for name, own in settings.items():
        code = everything if name in _PRESENTING_JOBS else computing
        style = [sha256(path) for path in styles] if name == "drawing" else []
        _rewrite(STAMPS / name, {"settings": own, "code": code, "style": style})


def _rewrite(path: Path, content: object) -> bool:
    """Bring a stamp up to date. True if that replaced an older one."""
    text = json.dumps(content, indent=1, sort_keys=True) + "\n"
    existed = path.exists()
    if existed and path.read_text(encoding="utf-8") == text:
        return False
    # Cluster jobs read the Snakefile too, and another may be writing the same stamp.
    with suppress(FileNotFoundError):
        write_text(path, text)
    return existed
