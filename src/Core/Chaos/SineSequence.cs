using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using ChaosOpt.Numerics;

namespace ChaosOpt.Chaos;

/// <summary>
/// CAAMM's chaotic directions, equation 8. With B and A the sums of Lm orbits before and after a step,
/// d_j = (2A/Lm)·sin π[(A + B)(2.3 + (3.99 − 2.3)·j/n) + j/n] for j = 1..n. It saves with its owner.
/// </summary>
internal sealed class SineSequence
{
    public const int DefaultTerms = 10;

    /// <summary>The frequencies at j = 0 and at j = n.</summary>
    private const double First = 2.3, Last = 3.99;

    [JsonInclude]
    private readonly Orbits orbits;

    private readonly double[] terms;

    /// <summary>B.</summary>
    [JsonInclude]
    private double sum;

    private double[] amplitudes = [];
    private double[] phases = [];

    /// <param name="terms">Lm.</param>
    /// <param name="random">Seeds the orbits.</param>
    /// <param name="map">The map of the summed orbits. The sine sequence itself stands for the logistic.</param>
    public SineSequence(int terms, RandomStream random, ChaoticMap? map = null)
        : this(new Orbits(map is null or { Kind: MapKind.Sine } ? ChaoticMap.Logistic : map, terms, random)) =>
        Advance();

    [JsonConstructor]
    private SineSequence(Orbits orbits)
    {
        this.orbits = orbits;
        terms = new double[orbits.Count];
    }

    /// <summary>Writes the direction for given sums B and A of that many terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Direction(double before, double after, int terms, Span<double> direction)
    {
        Vector<double> amplitude = new(2 * after / terms), phase = new(after + before), n = new(direction.Length);
        for (int first = 0; first < direction.Length; first += Vector<double>.Count)
        {
            Vector<double> shares = (Vector<double>.Indices + new Vector<double>(first + 1)) / n;
            Vector<double> frequency = new Vector<double>(First) + ((Last - First) * shares);
            Vector<double> d = amplitude * LaneMath.SinPi((phase * frequency) + shares);
            if (!d.TryCopyTo(direction[first..]))
            {
                for (int j = first; j < direction.Length; j++)
                {
                    direction[j] = d[j - first];
                }
            }
        }
    }

    /// <summary>Writes the next direction, in (−2, 2).</summary>
    public void Next(Span<double> direction) => Direction(sum, Advance(), terms.Length, direction);

    /// <summary>
    /// Writes the next directions into the first columns, and zeros into the others. The angle is linear in j, so each
    /// coordinate follows from the one before by a rotation, which costs far less than a sine.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(LaneMatrix directions, int count)
    {
        if (amplitudes.Length != directions.Stride)
        {
            (amplitudes, phases) = (new double[directions.Stride], new double[directions.Stride]);
        }

        amplitudes.AsSpan(count).Clear();
        for (int i = 0; i < count; i++)
        {
            double before = sum, after = Advance();
            (amplitudes[i], phases[i]) = (2 * after / terms.Length, after + before);
        }

        Span<Vector<double>> amplitude = Lanes.Of(amplitudes), phase = Lanes.Of(phases), d = Lanes.Of(directions.Data);
        for (int v = 0; v < phase.Length; v++)
        {
            Vector<double> start = First * phase[v];
            Vector<double> step = (((Last - First) * phase[v]) + Vector<double>.One) / directions.Rows;
            Vector<double> sin = amplitude[v] * LaneMath.SinPi(start);
            Vector<double> cos = amplitude[v] * LaneMath.CosTwoPi(start / 2);
            Vector<double> stepSin = LaneMath.SinPi(step), stepCos = LaneMath.CosTwoPi(step / 2);
            for (int at = v; at < d.Length; at += phase.Length)
            {
                (sin, cos) = ((sin * stepCos) + (cos * stepSin), (cos * stepCos) - (sin * stepSin));
                d[at] = sin;
            }
        }
    }

    /// <summary>Restarts one of the summed orbits; the numbers wrap around.</summary>
    public void Seed(int index, double z) => orbits.Seed(index % terms.Length, z);

    private double Advance()
    {
        orbits.Next(terms);
        double total = 0;
        foreach (double z in terms)
        {
            total += z;
        }

        return sum = total;
    }
}
