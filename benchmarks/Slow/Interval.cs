namespace ChaosOpt.Measurements.Slow;

/// <summary>A problem's variable. The value of a text is its place in the problem's list of choices.</summary>
internal sealed record Interval(double Min, double Max, bool IsWhole = false, bool IsLog = false)
{
    public Value[]? Choices { get; init; }

    public bool IsReal => !IsWhole && Choices is null;

    private double Low => IsWhole ? Min - 0.5 : Min;

    private double High => IsWhole ? Max + 0.5 : Max;

    public static Interval Real(double min, double max) => new(min, max);

    public static Interval LogReal(double min, double max) => new(min, max, IsLog: true);

    public static Interval Whole(double min, double max, bool log = false) => new(min, max, IsWhole: true, log);

    public static Interval Choice(params Value[] choices) => new(0, 0) { Choices = choices };

    public static Interval[] Reals(int count, double min, double max) => [.. Enumerable.Repeat(Real(min, max), count)];

    /// <summary>The value at a share of the interval.</summary>
    public double At(double share)
    {
        if (Choices is not null)
        {
            return NumberOf(Choices[Math.Min((int)(share * Choices.Length), Choices.Length - 1)]);
        }

        double x = IsLog ? Low * Math.Pow(High / Low, share) : Low + ((High - Low) * share);
        return Math.Min(Math.Max(IsWhole ? Math.Round(x) : x, Min), Max);
    }

    public double ShareOf(double x) => IsLog ? Math.Log(x / Low) / Math.Log(High / Low) : (x - Low) / (High - Low);

    public double NumberOf(Value value) => value.Text is null ? value.Number : Array.IndexOf(Choices!, value);

    public Variable ToVariable(string name) => Choices is not null
        ? Variable.Choice(name, Choices)
        : (IsWhole ? Variable.Whole(name, (long)Min, (long)Max) : Variable.Real(name, Min, Max)) with
        {
            Scale = IsLog ? Scale.Log : Scale.Linear,
        };
}
