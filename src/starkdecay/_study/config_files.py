"""From YAML files and overrides to a checked config, or to a short message."""

import difflib
import re
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from starkdecay._core.files import decode
from starkdecay._study.config import Config, Pick
from starkdecay._study.receipts import digest

STYLE = "config/style.mplstyle"
_MAX_BYTES = 100_000
_MAX_STYLE_BYTES = 30_000  # without its comments; the text is among each figure's params
_MAX_VALUES, _MAX_DEPTH = 20_000, 20
_NESTS = (Mapping, list, tuple)
_TOO_BIG = f"a config may hold at most {_MAX_VALUES:,} values, with its aliases written out"
_TOO_DEEP = f"a config may nest at most {_MAX_DEPTH} levels deep"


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
        _check_values(layer)
        merged = _merge(merged, layer)
    try:
        return Config.model_validate(merged)
    except ValidationError as error:
        raise ConfigError("; ".join(map(_describe, error.errors()[:3]))) from None


def given_beside(files: Iterable[Path], given: Mapping[str, Any]) -> Mapping[str, Any]:
    """What Snakemake's `config` holds beyond what Snakemake read from these files."""
    read: Any = {}
    for path in files:
        read = _overlaid(read, _read(path, yaml.SafeLoader))
    if not isinstance(given, Mapping):
        raise ConfigError("expected a section of 'key: value' entries")
    _check_values(given)
    return _beyond(given, read)


def read_style(path: Path) -> tuple[str, str]:
    """A style file's name, and its text without the lines that set nothing."""
    try:
        lines = [line.strip() for line in _text(path).splitlines()]
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        key = "" if path.as_posix().endswith(STYLE) else "figures.style_file: "
        raise ConfigError(f"{key}{path}: {cause}") from None
    text = "\n".join(line for line in lines if line and not line.startswith("#"))
    if len(text.encode()) > _MAX_STYLE_BYTES:
        raise ConfigError(f"{path}: a style may set at most {_MAX_STYLE_BYTES:,} bytes")
    return path.name, text


def style_digest(path: Path) -> str:
    """Of the settings in a style file, so that an edit to a comment changes nothing."""
    return digest(read_style(path)[1])


def _text(path: Path) -> str:
    with path.open("rb") as file:
        data = file.read(_MAX_BYTES + 1)
    if len(data) > _MAX_BYTES:
        raise ValueError(f"the file may be at most {_MAX_BYTES:,} bytes")
    return decode(data)[0]


def _read(path: Path, loader: type[yaml.SafeLoader] = _StrictLoader) -> Mapping[str, Any]:
    try:
        text = _text(path)
        # Editors indent with tabs, and web pages with no-break spaces. YAML allows neither,
        # nor the control codes that a comment in another code page turns into.
        text = re.sub("[\x80-\xa0\u202f]", " ", text).expandtabs(2)
        _check_events(text)
        content = yaml.load(text, loader)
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


def _check_events(text: str) -> None:
    """Refuse, before anything is built from it, YAML that is too deep or that aliases blow up."""
    count = 0
    sizes: dict[str | None, int] = {}
    opened: list[tuple[str | None, int]] = []
    for event in yaml.parse(text, yaml.SafeLoader):
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, count))
            sizes[event.anchor] = _MAX_VALUES  # until it ends, an alias of it is endless
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, start = opened.pop()
            sizes[anchor] = count - start
        count += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if count > _MAX_VALUES or len(opened) > _MAX_DEPTH:
            raise ValueError(_TOO_BIG if count > _MAX_VALUES else _TOO_DEEP)


def _check_values(content: Any) -> None:
    """The same limits, on what was parsed elsewhere or by way of aliases."""
    level, count = [content], 0
    for _ in range(_MAX_DEPTH + 1):
        nested = [
            x.values() if isinstance(x, Mapping) else x for x in level if isinstance(x, _NESTS)
        ]
        count += sum(map(len, nested))
        if count > _MAX_VALUES:
            raise ConfigError(_TOO_BIG)
        level = [item for items in nested for item in items]
    if level:
        raise ConfigError(_TOO_DEEP)


def _overlaid(base: Any, layer: Any) -> Any:
    """Two configs merged as Snakemake merges them."""
    if isinstance(base, Mapping) and isinstance(layer, Mapping):
        return {**base, **{key: _overlaid(base.get(key), new) for key, new in layer.items()}}
    return layer


def _beyond(given: Any, read: Any) -> Any:
    """The entries of `given` that `read` lacks, or holds with another value."""
    if not (isinstance(given, Mapping) and isinstance(read, Mapping)):
        return given
    fresh = [key for key in given if key not in read or given[key] != read[key]]
    return {key: _beyond(given[key], read.get(key)) for key in fresh}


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
    """The valid keys of the section that holds the key at this path."""
    section: BaseModel = Config()
    for part in path[:-1]:
        if isinstance(part, int):
            return list(Pick.model_fields)
        section = getattr(section, part)
    return list(type(section).model_fields)
