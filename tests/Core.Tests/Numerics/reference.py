"""Writes reference.txt beside itself: a function, its arguments and its correctly rounded value. Needs mpmath."""
import random
from fractions import Fraction
from math import ldexp
from pathlib import Path

import mpmath as m

m.mp.prec = 1400
random.seed(1)
uniform = random.uniform


def sized(low, high):
    return ldexp(uniform(1, 2), random.randint(low, high))


def signed(low, high):
    return random.choice([-1, 1]) * sized(low, high)


def power(x):
    return x, float(uniform(-740, 709) / m.log(x))


def each(*draws):
    return [draw() for draw in draws for _ in range(8)]


def exponents():
    return each(lambda: uniform(-710, 709), lambda: uniform(-3, 3), lambda: signed(-40, -3))


def positives():
    return each(lambda: sized(-1074, 1023), lambda: uniform(0, 4), lambda: 1 + signed(-50, -5)) + [5e-324, 3e-310]


def sines():
    return each(lambda: uniform(-1, 1), lambda: 1 - sized(-52, -3), lambda: signed(-60, -3))


def angles():
    # No double is nearer to a multiple of a quarter turn than the last one.
    return each(lambda: uniform(-7, 7), lambda: signed(-30, 30), lambda: signed(23, 1023),
                lambda: float(random.randint(1, 6_000_000) * m.pi / 2)) + [1e22, ldexp(6381956970095103, 797)]


CASES = [
    ("exp", m.exp, exponents() + [709.78, -720.5, -744.4]),
    ("sinh", m.sinh, exponents() + [710.4]), ("cosh", m.cosh, exponents() + [-710.4]), ("tanh", m.tanh, exponents()),
    ("log", m.log, positives()), ("log2", lambda x: m.log(x, 2), positives()), ("log10", m.log10, positives()),
    ("cbrt", m.cbrt, positives()),
    ("sin", m.sin, angles()), ("cos", m.cos, angles()), ("tan", m.tan, angles()),
    ("asin", m.asin, sines()), ("acos", m.acos, sines()), ("atan", m.atan, angles()),
    ("atan2", m.atan2, each(lambda: (signed(-3, 3), signed(-3, 3)),
                            lambda: (signed(-1060, -1000), signed(-1060, -1000)),
                            lambda: (signed(1000, 1023), signed(1000, 1023)))),
    ("pow", m.power, each(lambda: (uniform(0, 10), uniform(-5, 5)), lambda: power(sized(-1074, 1023)),
                          lambda: power(1 + signed(-50, -5)), lambda: (-uniform(0, 3), random.randint(-200, 200)))),
]

with open(Path(__file__).with_name("reference.txt"), "w", encoding="utf-8", newline="\n") as file:
    for name, function, cases in CASES:
        for case in cases:
            arguments = case if isinstance(case, tuple) else (case,)
            print(name, *arguments, float(Fraction(m.nstr(function(*arguments), 60))), file=file)
