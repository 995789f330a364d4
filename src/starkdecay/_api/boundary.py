"""The decorator of every public function."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

import numpy as np

from starkdecay._core.warnings import one_range_warning

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def public(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Give at most one RangeWarning a call, and let rates underflow whatever NumPy is set to."""

    @wraps(function)
    def call(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        with one_range_warning(), np.errstate(under="ignore"):
            return function(*arguments, **keywords)

    # `help` would spell out the types, which takes a screen. The docstring has them in words.
    own = inspect.signature(function).parameters.values()
    vars(call)["__signature__"] = inspect.Signature([p.replace(annotation=p.empty) for p in own])
    return call
