"""Writes MathTables.cs beside itself. Needs mpmath."""
from pathlib import Path
from textwrap import fill

import mpmath as m
from mpmath import atan, floor, ldexp, log, mp, mpf, nint, pi

mp.prec = 1500


def pair(value, unit=None):
    """The value as two doubles, of which the first is a multiple of 2^unit."""
    high = float(value if unit is None else ldexp(nint(ldexp(value, -unit)), unit))
    return [repr(high), repr(float(value - high))]


def table(summary, kind, name, items):
    rows = fill(", ".join(items) + ",", 120, initial_indent=" " * 8, subsequent_indent=" " * 8, break_on_hyphens=False)
    head = f"    /// <summary>{summary}</summary>\n    public static ReadOnlySpan<{kind}> {name} =>\n"
    return f"{head}    [\n{rows}\n    ];\n"


def constant(name, value, unit=None):
    getter = f"[MethodImpl(MethodImplOptions.AggressiveInlining)]\n        get => new({', '.join(pair(value, unit))});"
    return f"    public static LanePair {name}\n    {{\n        {getter}\n    }}\n"


def numbers(summary, name, values):
    return table(summary, "double", name, [repr(float(value)) for value in values])


def polynomial(summary, name, function, terms, low=-1):
    """Interpolates at Chebyshev nodes between low and 1."""
    with mp.workprec(200):
        coefficients, error = m.chebyfit(function, [low, 1], terms, error=True)
    assert error < 2e-17, (name, float(error))
    return numbers(summary, name, reversed(coefficients))


def erfc(t):
    share = max((t + 1) / 2, mpf(10) ** -25)
    x = 4 * share / max(1 - share, mpf(10) ** -20)
    return ((1 + 2 * x) * m.hyperu(0.5, 0.5, x * x) / m.sqrt(pi) - 1) / share


def root(square):
    """Never 0, where the functions below are quotients of zeros."""
    return m.sqrt(max(square, mpf(10) ** -25))


def log_gamma(t):
    x = 1.5 + t / mpf("1.6")
    return m.loggamma(x) / ((x - 1) * (x - 2))


def bessel(order):
    def near(t):
        x = 5 * root((t + 1) / 2)
        return m.besselj(1, x) / x if order else (1 - m.besselj(0, x)) / x ** 2

    def hankel(t):
        x = 5 / root((t + 1) / 2)
        wave = m.hankel1(order, x) * m.sqrt(pi * x / 2) * m.expj((2 * order + 1) * pi / 4 - x)
        return wave.real, wave.imag * x

    return [
        polynomial(("J₁(x) / x" if order else "(1 − J₀(x)) / x²") + " in 2x²/25 − 1.", f"J{order}", near, 14),
        polynomial("Hankel's P in 50/x² − 1.", f"P{order}", lambda t: hankel(t)[0], 20),
        polynomial("Hankel's Q, times x, in 50/x² − 1.", f"Q{order}", lambda t: hankel(t)[1], 22),
    ]


bits = int(floor(ldexp(2 / pi, 64 * 20)))
members = [
    constant("HalfPi", pi / 2),
    constant("Third", mpf(1) / 3),
    constant("StirlingConstant", (log(2 * pi) - 1) / 2),
    constant("Log2OfE", 1 / log(2)),
    constant("Log10OfE", 1 / log(10)),
    "    /// <summary>The high part has 36 bits, so its product with a 17-bit number is exact.</summary>\n"
    + constant("Ln2", log(2), -36),
    table("Pairs of 2^(j/32), for j from 0 to 31. The high parts have 26 bits.", "double", "PowersOfTwo",
          [x for j in range(32) for x in pair(2 ** (mpf(j) / 32), -25)]),
    table("Pairs of ln(128/j), for j from 91 to 181. The high parts are multiples of 2^-36.", "double", "Logarithms",
          [x for j in range(91, 182) for x in pair(log(mpf(128) / j), -36)]),
    table("Pairs of arctan(j/16), for j from 0 to 16.", "double", "Arctangents",
          [x for j in range(17) for x in pair(atan(mpf(j) / 16))]),
    table("The bits of 2/π, starting with one word before the binary point.", "ulong", "TwoOverPi",
          [f"0x{(bits >> 64 * k) % 2 ** 64:016X}" for k in range(20, -1, -1)]),
    polynomial("erf(x) / x − 1 in x², up to 1.", "Erf", lambda z: m.erf(root(z)) / root(z) - 1, 12, low=0),
    polynomial("((1 + 2x) exp(x²) erfc(x) − 1) / s in 2s − 1, where s = x / (x + 4).", "Erfc", erfc, 26),
    polynomial("ln Γ(x) / ((x − 1)(x − 2)) in 1.6 (x − 1.5).", "LogGamma", log_gamma, 24),
    numbers("Stirling's series of ln Γ(x), times x, in 1/x².", "Stirling",
            [m.bernoulli(k) / (k * (k - 1)) for k in range(2, 22, 2)]),
    numbers("That of the digamma function, times −x².", "Digamma", [m.bernoulli(k) / k for k in range(2, 18, 2)]),
    numbers("Taylor's series of sinc′(x) / x in x².", "SincSlope",
            [2 * k * (-pi * pi) ** k / m.factorial(2 * k + 1) for k in range(1, 9)]),
    *bessel(0),
    *bessel(1),
    numbers("exp(−t²) / π at t = j/4. The first is halved, since its node has no mirror image.", "FaddeevaWeights",
            [m.exp(-mpf(j * j) / 16) / (pi if j else 2 * pi) for j in range(28)]),
]
Path(__file__).with_name("MathTables.cs").write_text(
    "using System.Runtime.CompilerServices;\n\nnamespace ChaosOpt.Numerics;\n\n"
    "/// <summary>Constants of the elementary and special functions. Written by make_tables.py.</summary>\n"
    "internal static class MathTables\n{\n" + "\n".join(members) + "}\n", encoding="utf-8")
