"""Writes reference.txt and special.txt beside itself. Needs mpmath.

A line holds a function, its arguments and its correctly rounded value. In special.txt its derivatives follow.
"""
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


def voigt(x, sigma, gamma):
    z = m.mpc(x, gamma) / (sigma * m.sqrt(2))
    return (m.exp(-z * z) * m.erfc(-1j * z)).real / (sigma * m.sqrt(2 * m.pi))


def waves():
    return each(lambda: uniform(-5, 5), lambda: uniform(4, 30), lambda: signed(-500, -3), lambda: signed(3, 40))


def gammas():
    return each(lambda: uniform(0, 12), lambda: uniform(10, 171.6), lambda: uniform(-170, 0), lambda: uniform(-5, 0),
                lambda: signed(-500, -3), lambda: random.choice([1, 2, -1, -7]) + signed(-45, -3))


def errors():
    return each(lambda: uniform(-1, 1), lambda: uniform(-6, 6), lambda: uniform(5, 26.5), lambda: signed(-500, -3))


def profile(x, gamma):
    sigma = sized(-100, 100)
    return x * sigma, sigma, gamma * sigma


SPECIAL = [
    ("expm1", m.expm1, exponents() + [709.78, 1e-200]), ("log1p", m.log1p, sines() + each(lambda: sized(0, 1023))),
    ("asinh", m.asinh, angles()), ("atanh", m.atanh, sines()),
    ("acosh", m.acosh, each(lambda: 1 + sized(-52, 0), lambda: sized(0, 40), lambda: sized(40, 1023))),
    ("erf", m.erf, errors()), ("erfc", m.erfc, errors()), ("gamma", m.gamma, gammas()),
    ("lgamma", lambda x: m.loggamma(x).real, gammas() + each(lambda: uniform(0.8, 2.2), lambda: sized(8, 1010))),
    ("sinc", m.sincpi, waves()),
    ("besselj0", m.j0, waves() + [1e22, 1e300]), ("besselj1", m.j1, waves() + [1e22, -1e300]),
    ("voigt", voigt, each(lambda: profile(uniform(-3, 3), uniform(0, 3)),
                          lambda: profile(uniform(0, 12), uniform(0, 12)),
                          lambda: profile(uniform(0, 12), sized(-100, -1)), lambda: profile(uniform(0, 35), 0.0),
                          lambda: profile(signed(-20, 35), sized(-20, 35)), lambda: profile(0.0, sized(-9, 9)))),
]


def slopes(function, arguments):
    """By central differences, with a step far below any argument's last bit."""
    for place, argument in enumerate(arguments):
        step = m.ldexp(min(1, abs(argument) or max(arguments)), -300)
        above, below = (function(*arguments[:place], argument + by, *arguments[place + 1:]) for by in (step, -step))
        yield (above - below) / (2 * step)


for path, functions in [("reference.txt", CASES), ("special.txt", SPECIAL)]:
    with open(Path(__file__).with_name(path), "w", encoding="utf-8", newline="\n") as file:
        for name, function, cases in functions:
            for case in cases:
                arguments = case if isinstance(case, tuple) else (case,)
                values = [function(*arguments), *(slopes(function, arguments) if functions is SPECIAL else [])]
                print(name, *arguments, *(float(Fraction(m.nstr(value, 60))) for value in values), file=file)
