using System.Text.Json;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ChaosOpt.Chaos;

/// <summary>The source of the sequences that drive a chaos algorithm. <see cref="Orbits"/> runs it.</summary>
/// <param name="Kind">Which map it is.</param>
/// <param name="Parameter">Its parameter, unless that is the usual one.</param>
/// <param name="Formula">The text of a <see cref="MapKind.Formula"/>.</param>
internal sealed partial record ChaoticMap(MapKind Kind, double? Parameter = null, string? Formula = null)
{
    public static ChaoticMap Logistic { get; } = new(MapKind.Logistic);

    public static ChaoticMap Fuch { get; } = new(MapKind.Fuch);

    public static ChaoticMap SkewTent { get; } = new(MapKind.SkewTent);

    public static ChaoticMap Gauss { get; } = new(MapKind.Gauss);

    /// <summary>Each map that has a name, at its usual parameter.</summary>
    public static IReadOnlyList<ChaoticMap> Named { get; } =
        [.. Enum.GetValues<MapKind>().Where(kind => kind != MapKind.Formula).Select(kind => new ChaoticMap(kind))];

    /// <summary>What a user can write for a map, in words.</summary>
    public static string Accepts =>
        "one of "
        + string.Join(", ", Named.Select(map => map.Kind == MapKind.Sine ? "sine (CAAMM's sequence)" : map.Name))
        + ", or a formula of z";

    /// <summary>What a user writes for it.</summary>
    public string Name => Formula ?? JsonNamingPolicy.KebabCaseLower.ConvertName(Kind.ToString());

    /// <summary>Whether a text has the variable z in it. Any other is meant as a name.</summary>
    public static bool IsFormula(string text) => LoneZ().IsMatch(text);

    /// <summary>Reads a name or a formula. Null for an unknown name.</summary>
    /// <exception cref="StudyException">The formula is faulty, or its orbits do not last.</exception>
    public static ChaoticMap? Parse(string text)
    {
        if (!IsFormula(text))
        {
            string name = text.Replace('_', '-');
            return Named.FirstOrDefault(map => map.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        }

        MapFormula.Compile(text);
        return new ChaoticMap(MapKind.Formula, Formula: text);
    }

    /// <exception cref="StudyException">It has no parameter, or does not take that value.</exception>
    public ChaoticMap WithParameter(double value)
    {
        if (MapCatalogue.Of(Kind).Family is not { } family)
        {
            IEnumerable<string> others =
                Named.Where(map => MapCatalogue.Of(map.Kind).Family is not null).Select(map => map.Name);
            throw new StudyException(null, Formula is null
                ? $"The map \"{Name}\" has no parameter. These have one: {string.Join(", ", others)}."
                : "A map that is a formula has no parameter. Write the number into the formula.");
        }

        return value >= family.Valid.Min && value <= family.Valid.Max
            ? this with { Parameter = value == family.Usual ? null : value }
            : throw new StudyException(
                null,
                Invariant($"The parameter {family.Symbol} of the map \"{Name}\" must be from {family.Valid.Min} ")
                + Invariant($"to {family.Valid.Max}, not {value}. Its usual value is {family.Usual}."));
    }

    /// <summary>Its rule. Null for the maps that <see cref="Orbits"/> has code of their own for.</summary>
    public MapRule? CreateRule() =>
        Formula is not null ? MapFormula.Compile(Formula)
        : this == Logistic ? null
        : MapCatalogue.Of(Kind) is { Family: { } family } ? family.At(Parameter ?? family.Usual)
        : MapCatalogue.Of(Kind).Rule;

    [GeneratedRegex(@"(?<![\p{L}_])z(?![\p{L}_])")]
    private static partial Regex LoneZ();
}
