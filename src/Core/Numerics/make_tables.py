"""Writes MathTables.cs beside itself. Needs mpmath."""
from pathlib import Path
from textwrap import fill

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


bits = int(floor(ldexp(2 / pi, 64 * 20)))
members = [
    constant("HalfPi", pi / 2),
    constant("Third", mpf(1) / 3),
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
]
Path(__file__).with_name("MathTables.cs").write_text(
    "using System.Runtime.CompilerServices;\n\nnamespace ChaosOpt.Numerics;\n\n"
    "/// <summary>Constants of the elementary functions. Written by make_tables.py.</summary>\n"
    "internal static class MathTables\n{\n" + "\n".join(members) + "}\n", encoding="utf-8")
