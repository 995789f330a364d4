# Check the config, refresh the stamps, and define what the rules share.

import json
import os
import sys
from pathlib import Path

# In a checkout, run the library beside the workflow, whatever else is installed.
ROOT = Path(workflow.current_basedir.get_path_or_uri(secret_free=True)).resolve().parents[1]
LAUNCHER = []
if (ROOT / "src" / "starkdecay").is_dir():
    sys.path.insert(0, str(ROOT / "src"))
    search_path = filter(None, [str(ROOT / "src"), os.getenv("PYTHONPATH")])
    LAUNCHER = ["env", f"PYTHONPATH={os.pathsep.join(search_path)}"]

from starkdecay._figures.captions import CAPTIONS, EXTENSION_FIGURES, PAPER_FIGURES
from starkdecay._study import plan
from starkdecay._study.config_files import ConfigError, load_config
from starkdecay._study.lock import lock_folder
from starkdecay._study.stamps import STAMPS, refresh_stamps


def shipped_and_local(name):
    """The project's file in config/, then the working folder's if it has one of its own."""
    shipped = ROOT / "config" / name
    return [shipped, *(path for path in Path("config").glob(name) if not path.samefile(shipped))]


# The files are read here, not by `configfile:`, which lets a repeated key through.
CONFIG_FILES = shipped_and_local("config.yaml")
CONFIG_FILES += map(Path, workflow.config_settings.configfiles)
try:
    CONFIG = load_config(CONFIG_FILES, workflow.config_settings.config)
    SETTINGS = plan.job_settings(CONFIG)
except ConfigError as error:
    print(f"config error: {error}", file=sys.stderr)
    sys.exit(2)
for warning in plan.warnings_about(CONFIG):
    print(f"config warning: {warning}", file=sys.stderr)
config.update(CONFIG.model_dump())  # for the report

SHARDS = plan.survey_shards(CONFIG)
STYLES = shipped_and_local("style.mplstyle")
STYLES += [Path(name) for name in [CONFIG.figures.style_file] if name]
refresh_stamps(SETTINGS, STYLES)

RECEIPTS = "results/.receipts"
ENVIRONMENT = str(ROOT / "environment.yml")
# `shell:` with a quoted interpreter survives a space in its path. `script:` does not.
RUN = "{params.command:q} {params.settings:q} > {log:q} 2>&1"
USES_CONDA = any(m.name == "CONDA" for m in workflow.deployment_settings.deployment_method)


def command(script):
    """The interpreter, the script, and the rule's named files."""
    python = "python" if USES_CONDA else sys.executable
    return lambda wildcards, input, output: [
        *LAUNCHER,
        python,
        str(ROOT / "scripts" / f"{script}.py"),
        json.dumps({"input": dict(input.items()), "output": dict(output.items())}),
    ]


def settings(name):
    return lambda wildcards: json.dumps(SETTINGS[name.format_map(wildcards)])


def stamp(name):
    return str(STAMPS / name)


def receipt(name):
    return f"{RECEIPTS}/{name}.json"


def receipts_among(files):
    return [path for path in files if path.startswith(RECEIPTS)]


def figure(path, category="The paper"):
    return reported(path, "figure", category, "Figures")


def table(path, category="The paper"):
    return reported(path, "table", category, "Tables")


def reported(path, template, category, subcategory):
    return report(
        path,
        caption=str(ROOT / "workflow" / "report" / f"{template}.rst"),
        category=category,
        subcategory=subcategory,
        labels={"name": Path(path).name},
    )


def shard_settings(wildcards):
    return json.dumps(SHARDS[wildcards.shard])


def shard_memory_mb(wildcards):
    return 500 + SHARDS[wildcards.shard]["n"] ** 2 // 5000


def shard_minutes(wildcards):
    return 5 + SHARDS[wildcards.shard]["n"] // 400


def merge_memory_mb(wildcards):
    return 500 + max(CONFIG.survey.shells) ** 2 // 4000


def merge_minutes(wildcards):
    return 5 + sum(shard["n"] ** 2 for shard in SHARDS.values()) // 4_000_000


def caption(wildcards):
    return " ".join(CAPTIONS[wildcards.figure])
