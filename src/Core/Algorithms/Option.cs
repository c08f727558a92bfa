using System.Globalization;
using System.Reflection;
using System.Text.Json;
using ChaosOpt.Chaos;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Algorithms;

/// <summary>One option of an algorithm as users see it, and the check of what they give for it.</summary>
internal sealed class Option
{
    private readonly PropertyInfo property;
    private readonly OptionAttribute rule;
    private readonly Type type;

    private Option(PropertyInfo property, AlgorithmOptions defaults)
    {
        this.property = property;
        rule = property.GetCustomAttribute<OptionAttribute>()!;
        type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        Name = JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);
        object? value = property.GetValue(defaults);
        Default = value switch
        {
            Enum choice => Spell(choice),
            ChaoticMap map => map.Name,
            _ => value,
        };
    }

    /// <summary>The option that sets the parameter of the map that another chooses.</summary>
    private Option(Option map)
    {
        (property, type, Name) = (map.property, typeof(double), $"{map.Name}_parameter");
        rule = new OptionAttribute("The map's parameter. 'chaosopt maps' lists each map's default and range.");
        IsMapParameter = true;
    }

    public string Name { get; }

    public string Summary => rule.Summary;

    /// <summary>A number, a Boolean or a text; null where it depends on the study, as the summary then says.</summary>
    public object? Default { get; }

    public bool IsWhole => type == typeof(int);

    /// <summary>Whether it changes the map, which must therefore be set first.</summary>
    public bool IsMapParameter { get; }

    /// <summary>The names that it takes, where it is a choice.</summary>
    public IReadOnlyList<string> Choices =>
        IsMap ? [.. ChaoticMap.Named.Select(map => map.Name)]
        : type.IsEnum ? [.. Enum.GetValues(type).Cast<Enum>().Select(Spell)]
        : [];

    /// <summary>What it takes, in words: "a whole number, at least 2".</summary>
    public string Accepts =>
        type == typeof(bool) ? "true or false"
        : IsMap ? ChaoticMap.Accepts
        : type.IsEnum ? $"one of {string.Join(", ", Choices)}"
        : string.Join(", ", new[]
        {
            IsWhole ? "a whole number" : "a number",
            double.IsFinite(rule.Min) ? Invariant($"at least {rule.Min}") : null,
            double.IsFinite(rule.Above) ? Invariant($"above {rule.Above}") : null,
            double.IsFinite(rule.Max) ? Invariant($"at most {rule.Max}") : null,
            double.IsFinite(rule.Below) ? Invariant($"below {rule.Below}") : null,
        }.OfType<string>());

    private bool IsMap => type == typeof(ChaoticMap);

    public static IReadOnlyList<Option> Of(AlgorithmOptions defaults) =>
    [
        .. defaults.GetType().GetProperties()
            .Where(each => each.IsDefined(typeof(OptionAttribute)))
            .Select(each => new Option(each, defaults))
            .SelectMany(option => option.IsMap ? new[] { option, new Option(option) } : [option]),
    ];

    /// <exception cref="StudyException">The option does not take that value.</exception>
    public void Set(AlgorithmOptions options, object? given)
    {
        string typed = given is bool flag ? (flag ? "true" : "false") : Invariant($"{given}");
        string shown = given is string ? $"\"{typed}\"" : typed;
        try
        {
            object value = Read(given) ?? throw new StudyException(
                null, $"It must be {Accepts}, not {shown}.{Suggestion.For(typed, Choices)}");
            property.SetValue(
                options,
                IsMapParameter ? ((ChaoticMap)property.GetValue(options)!).WithParameter((double)value) : value);
        }
        catch (StudyException error)
        {
            throw new StudyException($"search.options.{Name}", error.Cause);
        }
    }

    private static string Spell(Enum choice) => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    private object? Read(object? given)
    {
        if (type == typeof(bool))
        {
            return given as bool?;
        }

        if (IsMap)
        {
            return given is string map ? ChaoticMap.Parse(map) : null;
        }

        if (type.IsEnum)
        {
            string? text = (given as string)?.Replace('_', '-');
            return Enum.GetValues(type).Cast<Enum>()
                .FirstOrDefault(choice => Spell(choice).Equals(text, StringComparison.OrdinalIgnoreCase));
        }

        double number = given is int or long or short or byte or uint or ulong or double or float or decimal
            ? Convert.ToDouble(given, CultureInfo.InvariantCulture)
            : double.NaN;
        if (!(number >= rule.Min && number <= rule.Max && number > rule.Above && number < rule.Below))
        {
            return null;
        }

        return !IsWhole ? (object)number
            : double.IsInteger(number) && Math.Abs(number) <= int.MaxValue ? (object)(int)number
            : null;
    }
}
