"""From YAML files and overrides to a checked config, or to a short message."""

import difflib
import re
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from starkdecay._files import decode
from starkdecay._study.config import Config, Pick

_MAX_BYTES = 100_000


class ConfigError(ValueError):
    """A fault in the config, told in one line that names the key."""


class _StrictLoader(yaml.SafeLoader):
    """Refuses a repeated key, and leaves numbers as text for the model to read.

    YAML 1.1 would read 020 as 16 and 1:30 as 90.
    """

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                raise ValueError(f"line {key.start_mark.line + 1}: {key.value}: duplicate key")
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


for _tag in ("int", "float"):
    _StrictLoader.add_constructor(f"tag:yaml.org,2002:{_tag}", lambda _, node: node.value)


def load_config(files: Iterable[Path], overrides: Mapping[str, Any] | None = None) -> Config:
    """The defaults, overlaid with each file in turn and then with `overrides`."""
    merged: Any = Config().model_dump()
    for layer in [*map(_read, files), overrides or {}]:
        merged = _merge(merged, layer)
    try:
        return Config.model_validate(merged)
    except ValidationError as error:
        raise ConfigError("; ".join(map(_describe, error.errors()[:3]))) from None


def _read(path: Path) -> Mapping[str, Any]:
    try:
        if path.stat().st_size > _MAX_BYTES:
            raise ValueError(f"a config may be at most {_MAX_BYTES:,} bytes")
        text, _ = decode(path.read_bytes())
        # Editors indent with tabs, and web pages with no-break spaces. YAML allows neither,
        # nor the control codes that a comment in another code page turns into.
        text = re.sub("[\x80-\xa0\u202f]", " ", text).expandtabs(2)
        content = yaml.load(text, _StrictLoader)
    except OSError as error:
        raise ConfigError(f"{path}: {error.strerror}") from None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise ConfigError(f"{path}: line {line}: {error.problem}") from None
    except (ValueError, yaml.YAMLError) as error:
        raise ConfigError(f"{path}: {str(error).splitlines()[0]}") from None
    if not isinstance(content, dict | None):
        raise ConfigError(f"{path}: expected lines of the form 'key: value'")
    return content or {}


def _merge(base: Any, layer: Any) -> Any:
    """Sections merge key by key, and an empty one changes nothing. Lists are replaced."""
    if isinstance(base, Mapping) and isinstance(layer, Mapping | None):
        return {**base, **{key: _merge(base.get(key), new) for key, new in (layer or {}).items()}}
    # The command line hands over even a null as text.
    return None if layer in ("null", "None", "~") else layer


def _describe(error: ErrorDetails) -> str:
    path = error["loc"]
    key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path)[1:]
    if error["type"] == "extra_forbidden":
        known = _keys_beside(path)
        close = difflib.get_close_matches(str(path[-1]).lower(), known, n=1)
        hint = f"did you mean {close[0]}?" if close else f"expected one of {', '.join(known)}"
        return f"{key}: unknown key; {hint}"
    if error["type"] == "missing":
        return f"{key}: missing"
    if error["type"] == "model_type":
        return f"{key}: must be a section of 'key: value' entries"
    message = error["msg"].removeprefix("Value error, ").replace("Input should", "must")
    message = message.split(", unable to")[0].split(" after validation")[0]
    got = error["input"]
    return f"{key}: {message}" + ("" if isinstance(got, list | dict) else f" (got {got!r:.40})")


def _keys_beside(path: tuple[int | str, ...]) -> list[str]:
    section: BaseModel = Config()
    for part in path[:-1]:
        if isinstance(part, int):
            return list(Pick.model_fields)
        section = getattr(section, part)
    return list(type(section).model_fields)
