"""What happens around Snakemake's run: the lock, a line for each job, the check for stale
results, and the closing summary.

`onstart` and `onsuccess` are skipped under --no-hooks and when there is nothing to do. So this
is a handler of Snakemake's log, which hears every run begin, and is closed as it ends.
docs/development.md lists the internals of Snakemake that it reads.
"""

import json
import logging
import os
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from typing import Any

from starkdecay._study.lock import lock_folder
from starkdecay._study.receipts import CURE, digest, fault, stale_message

BRIEF = "STARKDECAY_BRIEF"  # `starkdecay paper` sets this in the environment


class Watch(logging.Handler):
    def __init__(self, workflow: Any, software: Mapping[str, Any], file: str, is_main: bool):
        """`file` is the input that holds `software`. It tells our jobs from a parent's."""
        super().__init__()
        self._workflow, self._software, self._file = workflow, software, file
        self._is_main, self._building = is_main, False
        self._brief = is_main and BRIEF in os.environ
        self._held = ExitStack()

    def attach(self, logger: logging.Logger) -> None:
        if not self._workflow.is_main_process:  # a job on a cluster
            return
        for handler in logger.handlers:
            if self._brief and not isinstance(handler, logging.FileHandler):
                handler.setLevel(logging.WARNING)
        logger.addHandler(self)

    def emit(self, record: logging.LogRecord) -> None:
        if not self._building and self._workflow.executor_plugin and not self._workflow.dryrun:
            self._building = True
            if self._is_main:
                lock_folder(self._held)
        if self._brief and (entry := vars(record)).get("event") == "job_info" and entry["output"]:
            _say(" ".join([entry["rule_name"], *entry["wildcards"].values()]))

    def close(self) -> None:
        building, self._building = self._building, False
        try:
            with self._held:
                super().close()
                if building and self._workflow.scheduler:  # which a run has once it is planned
                    self._conclude()
        except Exception as error:  # Snakemake would swallow any error but SystemExit
            sys.exit(
                f"error: the check for stale results failed ({type(error).__name__}: {error}), "
                "so the results may be out of date. If Snakemake was upgraded, go back to 9.27. "
                "Then build again"
            )

    @cached_property
    def faults(self) -> dict[Any, str]:
        """Each job whose receipt is not the planned one, and why; the earliest in the DAG first."""
        stale = {}
        for layer in self._workflow.dag.toposorted():
            for job in sorted(filter(self._is_ours, layer), key=lambda job: job.output.receipt):
                if not any(Path(path).exists() for path in job.output):
                    continue  # a deleted step does no harm
                receipt, params = Path(job.output.receipt), digest(dict(job.params))
                if reason := fault(receipt, self._software, params):
                    stale[job] = reason
        return stale

    def _is_ours(self, job: Any) -> bool:
        return self._file in job.input and bool(job.output.get("receipt"))

    def _conclude(self) -> None:
        jobs = list(filter(self._is_ours, self._workflow.dag.jobs))
        outputs = [Path(path) for job in jobs for path in job.output]
        if any(self._workflow.dag.needrun_jobs()):
            if any(path.exists() and path.stat().st_mtime > time.time() + 60 for path in outputs):
                _say(f"Some results are dated in the future, which misleads Snakemake. {CURE}.")
            elif self._brief:
                _say("The build did not finish. Run the same command to resume it.")
        elif faults := self.faults:
            message = stale_message(list(faults.values()))
            if self._is_main and any(job.output.get("manifest") for job in faults):
                sys.exit(f"error: {message}")
            _say(f"warning: {message}")
        elif self._is_main:
            logs = [Path(path) for job in jobs for path in job.log]
            _say("\n".join(_summary(outputs, logs)))


def _summary(outputs: list[Path], logs: list[Path]) -> Iterator[str]:
    if warned := sorted(log.absolute() for log in logs if log.exists() and log.stat().st_size):
        more = f" and {len(warned) - 1} more logs" if warned[1:] else ""
        yield f"Warnings: {warned[0]}{more}"
    if figures := [path.absolute().parent for path in outputs if path.suffix == ".pdf"]:
        yield f"Figures:  {', '.join(map(str, sorted(set(figures))))}"
    if (survey := Path("results/survey/lifetimes.csv")) in outputs:
        yield f"Survey:   {survey.absolute()}"
    if (page := Path("results/audit.html")) in outputs:
        yield f"Audit:    {page.absolute()}"
    if (audit := page.with_suffix(".json")) in outputs and audit.exists():
        tally = json.loads(audit.read_bytes())["tally"]
        verdicts = ", ".join(f"{count} {name.replace('_', ' ')}" for name, count in tally.items())
        yield f"Of the paper's {sum(tally.values())} claims: {verdicts}."


def _say(text: str) -> None:
    if text:
        print(text, file=sys.stderr)
