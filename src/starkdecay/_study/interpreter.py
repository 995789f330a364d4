"""Letting Snakemake start its jobs when the path of the interpreter has a space.

Snakemake 9.27 puts `sys.executable` into shell commands without quotes. Only the modules that do
so are given the quoted path. Any other code, such as an importing workflow's, needs the true one.
"""

import shlex
import sys
from typing import Any

_WRITE_COMMANDS = (  # how the names of those modules begin
    "snakemake.script",
    "snakemake.executors",
    "snakemake_interface_executor_plugins.executors",
    "snakemake_executor_plugin_",
)


class _SysForShell:
    def __getattr__(self, name: str) -> Any:
        return shlex.quote(sys.executable) if name == "executable" else getattr(sys, name)


def quote_interpreter_for_snakemake() -> None:
    """Nothing is touched if the path needs no quotes."""
    if shlex.quote(sys.executable) == sys.executable:
        return
    for name, module in list(sys.modules.items()):
        if name.startswith(_WRITE_COMMANDS) and getattr(module, "sys", None) is sys:
            vars(module)["sys"] = _SysForShell()
