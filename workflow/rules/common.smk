# Check the config, and define what the rules share.

import re
from types import SimpleNamespace

from starkdecay._study import software
from starkdecay._study.captions import CAPTIONS, EXTENSION_FIGURES, FIGURE_TARGETS, PAPER_FIGURES
from starkdecay._study.config import departures_from_the_paper
from starkdecay._study.interpreter import quote_interpreter_for_snakemake
from starkdecay._study.receipts import RECEIPTS, digest, stale_message
from starkdecay._study.set_up import set_up
from starkdecay._study.watch import Watch

quote_interpreter_for_snakemake()

SETUP = set_up(config, workflow.main_snakefile, workflow.configfiles)
CONFIG, PLAN, PAPER = SETUP.config, SETUP.plan, SETUP.plan.paper


def receipt(job):
    return f"{RECEIPTS}/{job}.json"


def params_of(rule, **wildcards):
    given = SimpleNamespace(**wildcards)
    return {name: x(given) if callable(x) else x for name, x in rule.params.items()}


def jobs(rule, **values):
    """The outputs and params of a rule's job, or of its job for each value of its wildcard."""
    return [
        SimpleNamespace(
            output=expand(rule.output, **wildcards),
            receipt=expand(rule.output.receipt, **wildcards)[0],
            params=params_of(rule, **wildcards),
        )
        for wildcards in [{name: x} for name in values for x in values[name]] or [{}]
    ]


def params_by_job(jobs):
    return {Path(job.receipt).stem: digest(job.params) for job in jobs}


def caption(wildcards):
    return " ".join(CAPTIONS[wildcards.figure])


def shard_cost(wildcards):
    shard = PLAN.shards[wildcards.shard]
    if shard["field"]:
        return {"mem_mb": 500 + 10 * shard["n"], "runtime": 5 + shard["n"] // 5}
    return {"mem_mb": 500 + shard["n"] ** 2 // 5000, "runtime": 5 + shard["n"] // 400}


def figure(path, category=None):
    return reported(path, "figure", category, "Figures")


def table(path, category=None):
    return reported(path, "table", category, "Tables")


def reported(path, template, category, subcategory=None):
    def labels(wildcards):
        # Only --report asks for labels. It would describe old files by today's settings.
        if WATCH.faults:
            advice = ". Give --report the build's config, or build again first."
            sys.exit(f"error: {stale_message(list(WATCH.faults.values()), advice)}")
        return {"name": Path(path).name}

    return report(
        path,
        caption=f"../report/{template}.rst",
        category=category or f"The paper, for n={CONFIG.principal_n}",
        subcategory=subcategory,
        labels=labels,
    )
