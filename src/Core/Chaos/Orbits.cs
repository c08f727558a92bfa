using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using ChaosOpt.Numerics;

namespace ChaosOpt.Chaos;

/// <summary>
/// Orbits of one map, usually one for each coordinate. They save with their owner, and none stays in a fixed point
/// or a cycle. They are independent, but for those of <see cref="MapKind.Sine"/>, which share two sums.
/// </summary>
internal sealed class Orbits
{
    /// <summary>The r of <see cref="MapKind.ScreenedLogistic"/> where none is given.</summary>
    public const double DefaultScreen = 0.1;

    /// <summary>The distance from 1 of the double below it.</summary>
    private const double Margin = 1.0 / (1L << 53);

    private readonly double[] values;
    private readonly MapRule? rule;
    private double[]? direction;

    /// <param name="map">The map.</param>
    /// <param name="count">How many orbits.</param>
    /// <param name="random">Seeds them. It is not kept.</param>
    /// <param name="screen">
    /// r, from 0 to below ½. Values outside [r, 1 − r] are discarded, and the others are given out as
    /// (z − r)/(1 − 2r), so that they cover (0, 1) again. By default it is the map's own.
    /// </param>
    public Orbits(ChaoticMap map, int count, RandomStream random, double? screen = null)
        : this(
            map.Kind,
            map.Parameter,
            map.Formula,
            count,
            screen ?? (map.Kind == MapKind.ScreenedLogistic ? DefaultScreen : 0))
    {
        if (map.Kind == MapKind.Sine)
        {
            Sine = new SineSequence(SineSequence.DefaultTerms, random);
        }
        else if (map.Kind == MapKind.Uniform)
        {
            Uniform = new RandomLanes(random);
        }
        else
        {
            Iterated = new() { Count = count, Key = random.NextBits(), States = new double[values.Length] };

            // Zero is no seed, so each is drawn.
            Seed(values.AsSpan(0, count));
        }
    }

    [JsonConstructor]
    private Orbits(MapKind kind, double? parameter, string? formula, int count, double screen)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(screen);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(screen, 0.5);
        (Kind, Parameter, Formula, Count, Screen) = (kind, parameter, formula, count, screen);
        rule = new ChaoticMap(kind, parameter, formula).CreateRule();
        values = new double[LaneMatrix.Pad(count)];
    }

    [JsonPropertyName("Map")]
    public MapKind Kind { get; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Parameter { get; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Formula { get; }

    public int Count { get; }

    public double Screen { get; }

    // A map uses one of these three.
    [JsonInclude]
    private IteratedOrbits? Iterated { get; init; }

    [JsonInclude]
    private SineSequence? Sine { get; init; }

    [JsonInclude]
    private RandomLanes? Uniform { get; init; }

    /// <summary>Advances every orbit, and writes their values, each strictly inside (0, 1).</summary>
    public void Next(Span<double> z) => Advance().CopyTo(z);

    /// <summary>Advances every orbit, and writes values in (−1, 1): the Fuch map's own u, or 2z − 1.</summary>
    public void NextSigned(Span<double> u)
    {
        ReadOnlySpan<double> z = Advance();
        for (int i = 0; i < z.Length; i++)
        {
            u[i] = Kind == MapKind.Fuch ? double.CopySign(z[i], Iterated!.States[i]) : (2 * z[i]) - 1;
        }
    }

    /// <summary>Writes each orbit's next values along its row, in the first <paramref name="count"/> columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(LaneMatrix z, int count)
    {
        if (Uniform is not null)
        {
            for (int j = 0; j < Count; j++)
            {
                Uniform.Fill(z.Row(j)[..count]);
            }

            return;
        }

        for (int i = 0; i < count; i++)
        {
            z.WriteColumn(i, Advance());
        }
    }

    /// <summary>Writes the next points a + z(b − a) of a box into the first <paramref name="count"/> columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(LaneMatrix points, int count, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        Fill(points, count);
        for (int j = 0; j < Count; j++)
        {
            Span<double> row = points.Row(j)[..LaneMatrix.Pad(count)];
            row[count..].Clear();
            Vector<double> low = new(lower[j]), width = new(upper[j] - lower[j]);
            foreach (ref Vector<double> x in Lanes.Of(row))
            {
                x = low + (x * width);
            }
        }
    }

    /// <summary>
    /// Restarts an orbit from a place z in the box, or at random where z is not strictly inside (0, 1). Random numbers
    /// have no place to restart from.
    /// </summary>
    public void Seed(int index, double z)
    {
        Sine?.Seed(index, z);
        if (Kind == MapKind.SkewTent)
        {
            Iterated!.Seed(default(SkewTentRecurrence), index, Unstretch(z));
        }
        else
        {
            // The other maps all start from z itself.
            Iterated?.Seed(default(LogisticRecurrence), index, Unstretch(z));
        }
    }

    /// <summary>Restarts all the orbits, as <see cref="Seed(int, double)"/> does one.</summary>
    public void Seed(ReadOnlySpan<double> z)
    {
        if (Iterated is null || Screen > 0)
        {
            for (int i = 0; i < Count; i++)
            {
                Seed(i, z[i]);
            }

            return;
        }

        z[..Count].CopyTo(values);
        values.AsSpan(Count).Fill(0.5);
        if (Kind == MapKind.SkewTent)
        {
            Iterated.Seed(default(SkewTentRecurrence), values);
        }
        else
        {
            Iterated.Seed(default(LogisticRecurrence), values);
        }
    }

    private double Unstretch(double z) => z is > 0 and < 1 ? Screen + (z * (1 - (2 * Screen))) : double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<double> Advance()
    {
        switch (Kind)
        {
            case MapKind.Uniform:
                // Screened and stretched, uniform numbers are uniform numbers.
                Uniform!.Fill(values);
                return values.AsSpan(0, Count);
            case MapKind.Sine:
                AdvanceSine();
                break;
            case MapKind.Fuch:
                Iterated!.Advance(default(FuchRecurrence), Screen, values);
                break;
            case MapKind.SkewTent:
                Iterated!.Advance(default(SkewTentRecurrence), Screen, values);
                break;
            case MapKind.Gauss:
                Iterated!.Advance(default(GaussRecurrence), Screen, values);
                break;
            case var _ when rule is { } given:
                Iterated!.Advance(given, Screen, values);
                break;
            default:
                Iterated!.Advance(default(LogisticRecurrence), Screen, values);
                break;
        }

        if (Screen > 0 || Kind == MapKind.Sine)
        {
            Vector<double> r = new(Screen), width = new(1 - (2 * Screen));
            foreach (ref Vector<double> z in Lanes.Of(values))
            {
                z = Lanes.Clamp((z - r) / width, new(Margin), new(1 - Margin));
            }
        }

        return values.AsSpan(0, Count);
    }

    /// <summary>z = (1 + d)/2, reflected at 0 and 1. Each coordinate takes the first that passes the screen.</summary>
    private void AdvanceSine()
    {
        direction ??= new double[Count];
        Array.Fill(values, -1);
        for (int pending = Count, discards = 0; pending > 0; discards++)
        {
            Sine!.Next(direction);
            for (int j = 0; j < Count; j++)
            {
                double z = 1 - Math.Abs(1 - Math.Abs((1 + direction[j]) / 2));
                if (values[j] < 0 && z >= Screen && z <= 1 - Screen)
                {
                    (values[j], pending) = (z, pending - 1);
                }
                else if (values[j] < 0 && discards == IteratedOrbits.MostDiscards)
                {
                    (values[j], pending) = (Screen + (z * (1 - (2 * Screen))), pending - 1);
                }
            }
        }
    }
}
