"""The one rule that turns the paper's wording into a verdict.

The wording fixes an allowance. A result inside it is reproduced; one inside twice the
allowance is approximate; any other is not reproduced. A formula that is not reproduced as
printed, but is once a single term is corrected, is a misprint.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

VERDICTS = {
    "reproduced": "inside the allowance that the wording gives",
    "approximate": "inside twice that allowance",
    "not_reproduced": "outside twice that allowance",
    "misprint": "fails as printed, and holds once one term is corrected",
}
ALLOWANCES = {
    "A number, “about” it, or “a factor of” it": "half a unit of its last significant digit",
    "“Within” or “at least” a number": "that bound itself",
    "“Of the order of”": "half a decade",
    "“Close”, “similar”, “weak” or ≈, with no number": "10%, as for the paper's simple formula",
    "An identity": "10⁻⁶, for rounding and numerical derivatives",
    "A count": "none: it is exact",
    "A result to first order in the field": "10⁻³, at a thousandth of the Inglis–Teller field",
    "“More than”, “less than” or “dominates”": "none: it holds or it does not",
}


@dataclass(frozen=True)
class Criterion:
    stated: float
    text: str
    miss: Callable[[float], float]  # how far a value is from the stated one, in allowances


def about(stated: float, last_digit: float) -> Criterion:
    text = f"{stated:g} ± {last_digit / 2:g}"
    return Criterion(stated, text, lambda value: abs(value - stated) / (last_digit / 2))


def at_most(bound: float) -> Criterion:
    return Criterion(bound, f"at most {bound:g}", lambda value: abs(value) / bound)


def at_least(bound: float) -> Criterion:
    return Criterion(bound, f"at least {bound:g}", lambda v: bound / v if v > 0 else math.inf)


def order_of(stated: float) -> Criterion:
    text = f"{stated:g} within half a decade"
    return Criterion(stated, text, lambda v: 2 * abs(math.log10(v / stated)) if v > 0 else math.inf)


def exactly(stated: float = 0) -> Criterion:
    return Criterion(stated, f"{stated:g} ± 1e-6", lambda value: abs(value - stated) / 1e-6)


def count(stated: int) -> Criterion:
    return Criterion(stated, f"exactly {stated}", lambda value: 0 if value == stated else math.inf)


def more_than(bound: float) -> Criterion:
    return Criterion(bound, f"more than {bound:g}", lambda value: 0 if value > bound else math.inf)


CLOSE = Criterion(0, "at most 10", lambda percent: abs(percent) / 10)
FIRST_ORDER = Criterion(0, "0 ± 0.001", lambda residual: abs(residual) / 1e-3)


@dataclass(frozen=True)
class Claim:
    id: str
    where: str
    statement: str  # paraphrased
    quantity: str  # what `computed` is
    criterion: Criterion
    computed: float
    figures: tuple[int, ...] = ()
    corrected: float | None = None  # `computed`, once a suspected misprint is corrected
    note: str = ""

    @property
    def verdict(self) -> str:
        miss = self.criterion.miss(self.computed)
        if miss <= 1:
            return "reproduced"
        if self.corrected is not None and self.criterion.miss(self.corrected) <= 1:
            return "misprint"
        return "approximate" if miss <= 2 else "not_reproduced"
