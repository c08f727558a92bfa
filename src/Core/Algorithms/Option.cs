using System.Globalization;
using System.Reflection;
using System.Text.Json;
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
        Default = value is Enum choice ? Spell(choice) : value;
    }

    public string Name { get; }

    public string Summary => rule.Summary;

    /// <summary>A number, a Boolean or a text; null where it depends on the study, as the summary then says.</summary>
    public object? Default { get; }

    public bool IsWhole => type == typeof(int);

    /// <summary>The texts that it takes, where it is a choice.</summary>
    public IReadOnlyList<string> Choices => type.IsEnum ? [.. Enum.GetValues(type).Cast<Enum>().Select(Spell)] : [];

    /// <summary>What it takes, in words: "a whole number, at least 2".</summary>
    public string Accepts =>
        type == typeof(bool) ? "true or false"
        : type.IsEnum ? $"one of {string.Join(", ", Choices)}"
        : string.Join(", ", new[]
        {
            IsWhole ? "a whole number" : "a number",
            double.IsFinite(rule.Min) ? Invariant($"at least {rule.Min}") : null,
            double.IsFinite(rule.Above) ? Invariant($"above {rule.Above}") : null,
            double.IsFinite(rule.Max) ? Invariant($"at most {rule.Max}") : null,
            double.IsFinite(rule.Below) ? Invariant($"below {rule.Below}") : null,
        }.OfType<string>());

    public static IReadOnlyList<Option> Of(AlgorithmOptions defaults) =>
    [
        .. defaults.GetType().GetProperties()
            .Where(each => each.IsDefined(typeof(OptionAttribute)))
            .Select(each => new Option(each, defaults)),
    ];

    /// <exception cref="StudyException">The option does not take that value.</exception>
    public void Set(AlgorithmOptions options, object? given)
    {
        string typed = given is bool flag ? (flag ? "true" : "false") : Invariant($"{given}");
        object value = Read(given) ?? throw new StudyException(
            $"search.options.{Name}",
            $"It must be {Accepts}, not {(given is string ? $"\"{typed}\"" : typed)}.{Suggestion.For(typed, Choices)}");
        property.SetValue(options, value);
    }

    private static string Spell(Enum choice) => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    private object? Read(object? given)
    {
        if (type == typeof(bool))
        {
            return given as bool?;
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
