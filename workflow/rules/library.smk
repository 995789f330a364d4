# Find the library. In a checkout it is the one in src/, whatever else is installed.

import gc
import os
import sys
from contextlib import suppress
from importlib.util import cache_from_source, find_spec
from pathlib import Path

gc.freeze()  # or the collector keeps walking Snakemake's modules, a sixth of a run with no jobs

if (SRC := Path(workflow.snakefile).parents[2] / "src").joinpath("starkdecay").is_dir():
    sys.path.insert(0, str(SRC))
    SEARCH_PATH = filter(None, [str(SRC), os.getenv("PYTHONPATH")])
    os.environ.update(PYTHONPATH=os.pathsep.join(SEARCH_PATH))  # for the jobs
if not (SPEC := find_spec("starkdecay")) or not SPEC.origin:
    sys.exit("error: install starkdecay beside Snakemake, from the same commit as this workflow")

# Python trusts its bytecode after an edit that keeps a file's size and date, as two in one second
# can. The time of the file's last change gives such an edit away.
for module in Path(SPEC.origin).parent.rglob("*.py"):
    bytecode = Path(cache_from_source(module))
    with suppress(OSError):
        if bytecode.stat().st_mtime < module.stat().st_ctime:
            bytecode.unlink()

RULES = Path("rules")
if workflow.snakefile.startswith("git+file:"):
    # Snakemake 9.27 crashes on a `script:` in a gitfile(), so the library's copy of the rules runs.
    from starkdecay._study import PROJECT

    RULES = PROJECT / "workflow" / "rules"
    for own in RULES.glob("*.smk"):
        if own.read_bytes().split() != Path(workflow.source_path(own.name)).read_bytes().split():
            sys.exit(
                f"error: the workflow's {own.name} differs from the library's, {own}. "
                "Take the workflow and the library from one commit"
            )
