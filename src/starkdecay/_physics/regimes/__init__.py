"""Which model answers in which conditions, and how far off it may be.

No other code chooses a model. There is a module for each kind of question, and each follows its
rows of the table in docs/conventions.md. These modules only estimate: they solve nothing.
"""

from typing import Generic, NamedTuple, TypeVar

_Model = TypeVar("_Model")


class Choice(NamedTuple, Generic[_Model]):
    """The model for a question, and what it leaves out of the conditions."""

    model: _Model
    error: float = 0.0  # an estimate of the largest relative error of a rate
    reason: str | None = None  # the words of the warning, if the error calls for one
