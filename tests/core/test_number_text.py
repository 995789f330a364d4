"""The grammar of a number: each spelling is read exactly or refused, wherever it is typed."""

import random
import subprocess
import sys
from argparse import ArgumentTypeError
from decimal import Decimal

import pandas as pd
import pytest

import starkdecay as sd
from starkdecay._cli.arguments import parse, values
from starkdecay._core.number_text import NumberError, read_number
from starkdecay._core.numbers import real_number, real_numbers
from starkdecay._core.unit_text import scale_to
from starkdecay._tables.cells import real_cells

RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
READERS = {
    "grammar": lambda text: float(read_number(text)),
    "cell": lambda text: real_cells(pd.Series([text]), "field", "V/cm", low=-1e99).item(),
    "argument": lambda text: real_number("field", f"{text} V/cm", "V/cm", low=-1e99),
    "list": lambda text: real_numbers("field", [text], "V/cm", most=1, low=-1e99).item(),
    "flag": values.quantity("V/cm"),
}


def spelled(rng):
    """A number, its exact value, and whether a reader may take its one mark for thousands."""
    whole = rng.randrange(10 ** rng.randint(1, 8))
    fraction = "".join(rng.choices("0123456789", k=rng.choice([0, 0, 1, 2, 3, 3, 5, 7])))
    mark, sign = rng.choice(".,"), rng.choice(["", "", "+", "-", "−"])
    group = rng.choice(["", " ", "\xa0", "\u202f", "'", "_", ",.".replace(mark, "")])
    if group == "." and not fraction and whole < 10**6:  # 1.250 alone is a decimal
        group = ""
    power = rng.randint(-12, 12) if rng.random() < 0.5 and group not in (",", ".") else None
    value = Decimal(f"{whole}.{fraction or 0}e{power or 0}") * (-1 if sign in ("-", "−") else 1)
    text = f"{whole:,}".replace(",", group)
    if fraction:
        threes = [fraction[at : at + 3] for at in range(0, len(fraction), 3)]
        text += mark + (group if group.isspace() else "").join(threes)
    is_doubtful = power is None and text[-4:-3] == "," and text[:-4].isdigit() and len(text) < 8
    if power is not None:
        forms = [f"e{power}", f"E{power:+03}", f"x10^{power}", f"*10**({power})"]
        text += rng.choice([*forms, rng.choice(["×10", " · 10"]) + str(power).translate(RAISED)])
    return sign + text, float(value), is_doubtful and text[0] != "0"


def damaged(rng, text):
    """With something after it that must not be taken for more of its digits."""
    ending = rng.choice(["¹", "²³", "₂", "½", "①", " 7", " 77", " 7777", "\t777", "-7", "/7", "ᶜ"])
    if ending[0] in "¹²" and (text[-1] in "⁰¹²³⁴⁵⁶⁷⁸⁹" or text.lstrip("+-−") == "10"):
        ending = "†"  # or it would be a power
    return text + rng.choice([" 7777", ending] if "." in text or "," in text else [ending])


@pytest.mark.parametrize("place", READERS)
def test_every_spelling_is_read_exactly_or_refused(place):
    rng, read = random.Random(place), READERS[place]
    for _ in range(600):
        text, value, is_doubtful = spelled(rng)
        if is_doubtful or (place == "flag" and "," in text and "." not in text):
            with pytest.raises((ValueError, ArgumentTypeError), match="may be"):
                read(text)
        else:
            assert read(text) == value, text
        worse = damaged(rng, text)
        if worse.endswith((" 7", " 77")) and text[-4:-3] in (*".,", *" \xa0\u202f"):
            continue  # the last digits of a fraction in threes
        with pytest.raises((ValueError, ArgumentTypeError)):
            read(worse)


@pytest.mark.parametrize("place", READERS)
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("10³", 1000),
        ("10⁻²", 0.01),
        ("-10^2", -100),
        ("2×10³", 2000),
        ("1,250.5", 1250.5),
        ("1.250,5", 1250.5),
        ("1.250", 1.25),
        (".5", 0.5),
        ("- 5.", -5),
        ("２０", 20),
        ("1 E3", 1000),
    ],
)
def test_usual_spellings(text, value, place):
    assert READERS[place](text) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((text, "only 10 can have a power") for text in ["630¹", "2.10³", "210³", "2^3", "1e3²"]),
        *((text, "only in threes") for text in ["4 77", "4, 77", "0 630", "1234 567", "4  770"]),
        *((text, "one decimal mark") for text in ["1.250.5", "12,34,567", "1_0", "1 250.000,5"]),
        *((text, "must be a number") for text in ["", ".", "+-1", "10^", "2x103", "nan", "1:30"]),
        ("-1,250", "may be thousands: write -1250 or -1.2500"),
    ],
)
def test_a_refusal_gives_the_cause(text, cause):
    with pytest.raises(NumberError, match=cause):
        read_number(text)


def test_the_one_of_a_rates_unit_is_no_digit():
    assert [real_number("rate", t, "1/s") for t in ("5 1/s", "1.250 1/s")] == [5, 1.25]


def test_a_footnotes_letter_is_no_unit():
    assert real_number("temperature", "27 ºC", "K") == 300.15
    with pytest.raises(ValueError, match="temperature must be in K"):
        real_number("temperature", "27ᶜ", "K")


@pytest.mark.parametrize("form", ["generic", "fits", "vounit", "cds", "ogip", "console", "unicode"])
def test_a_unit_in_each_of_astropys_formats(form):
    units = pytest.importorskip("astropy.units")
    assert scale_to("V/cm", (units.kV / units.cm).to_string(form))(1) == 1000
    assert scale_to("1/s", (units.ms**-1).to_string(form))(1) == 1000
    assert scale_to("V/cm", (units.kV / units.cm**2).to_string(form)) is None


def test_an_argument_with_a_power():
    state = sd.State(20, 4, 1)
    assert sd.lifetime(state, field="10² V/cm") == sd.lifetime(state, field=100)
    with pytest.raises(ValueError, match="field must be a number, not '630¹ V/cm': only 10"):
        sd.lifetime(state, field="630¹ V/cm")


def test_every_flag_uses_the_grammar():
    line = "spectrum --n 10¹ --to-n 2.0 --charge 2×10⁰ --mass 7,294.3 --spin 5×10⁻¹ --moment −2.1"
    options = parse([*line.split(), "--field", "10²V/mm", "1 000", "--width", "10²"])
    numbers = ("n", "to_n", "charge", "mass", "spin", "moment", "field", "width")
    expected = [10, 2, 2, 7294.3, 0.5, -2.1, [1000, 1000], 100]
    assert [getattr(options, name) for name in numbers] == expected
    assert parse(["lifetime", "--mass", "inf"]).mass == float("inf")


@pytest.mark.parametrize("flag", ["--field 0,500", "--temperature 4,77", "--field 100,200,300"])
def test_a_list_between_commas_is_not_taken_for_one_number(flag, cli):
    status, _, errors = cli(f"lifetime --n 4 --k 2 --m 1 {flag}")
    assert status == 2
    assert "may be one number or several" in errors


def test_the_grammar_loads_no_numpy():
    code = "import sys, starkdecay._core.number_text; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
