using System.Globalization;
using System.Text.RegularExpressions;
using ChaosOpt.Space;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Problems;

/// <summary>A validated command, whose arguments take a point's values in place of <c>{r}</c>.</summary>
/// <remarks>Braces around anything but a variable stay as they are, since awk and JSON are full of them.</remarks>
internal sealed partial class CommandTemplate
{
    /// <summary>Well inside what a timer can count.</summary>
    private static readonly TimeSpan LongestTimeout = TimeSpan.FromDays(40);

    private readonly IReadOnlyList<string> command;
    private readonly PointLayout layout;

    /// <exception cref="StudyException">The command cannot be run with these variables.</exception>
    public CommandTemplate(CommandObjective objective, PointLayout layout)
    {
        command = objective.Command;
        this.layout = layout;
        if (command is null or [] || string.IsNullOrWhiteSpace(command[0]))
        {
            throw new StudyException("objective.command", "It needs a program, as in [\"python3\", \"sim.py\"].");
        }

        if (objective.Timeout <= TimeSpan.Zero || objective.Timeout > LongestTimeout)
        {
            throw new StudyException(
                "objective.timeout", Invariant($"A time-out must be above 0, and {LongestTimeout.Days} days at most."));
        }

        for (int place = 0; place < command.Count; place++)
        {
            if (FaultOf(place, objective.Persistent) is { } fault)
            {
                throw new StudyException(Invariant($"objective.command[{place + 1}]"), fault);
            }
        }
    }

    public string Program => command[0];

    /// <summary>The arguments for a point, or for none where the program is persistent.</summary>
    public IEnumerable<string> Arguments(Point? point) => command.Skip(1).SelectMany(argument =>
    {
        // A vector that is a whole argument becomes an argument for each element.
        Match first = Placeholder().Match(argument);
        return first.Length == argument.Length && IsLive(first)
            ? ValuesOf(first, point!)
            : [Placeholder().Replace(argument, match => Fill(match, point!))];
    });

    [GeneratedRegex(@"(?<double>\{)?\{(?<name>[^{}\[\]]+)(?:\[(?<index>[0-9]+)\])?\}(?(double)\})")]
    private static partial Regex Placeholder();

    private static int? IndexOf(Match match) => match.Groups["index"] is not { Success: true } digits ? null
        : int.TryParse(digits.Value, CultureInfo.InvariantCulture, out int index) ? index
        : int.MaxValue;

    /// <summary>A whole number has no exponent, so that it reads as an integer.</summary>
    private static string Spell(Value value) =>
        value.Word is null && double.IsInteger(value.Number) && Math.Abs(value.Number) <= Limits.WholeBound
            ? ((long)value.Number).ToString(CultureInfo.InvariantCulture)
            : value.ToString();

    private Field? FieldOf(Match match) => match.Success ? layout.Find(match.Groups["name"].Value) : null;

    private bool IsLive(Match match) => FieldOf(match) is not null && !match.Groups["double"].Success;

    private string Fill(Match match, Point point) => IsLive(match) ? string.Join(',', ValuesOf(match, point))
        : FieldOf(match) is null ? match.Value
        : match.Value[1..^1];

    private IEnumerable<string> ValuesOf(Match match, Point point)
    {
        IReadOnlyList<Value> values = point.Values(FieldOf(match)!.Name);
        return IndexOf(match) is { } index ? [Spell(values[index - 1])] : values.Select(Spell);
    }

    private string? FaultOf(int place, bool persistent)
    {
        if (command[place] is null || command[place].Contains('\0', StringComparison.Ordinal))
        {
            return "An argument must be a string without the character U+0000.";
        }

        foreach (Match match in Placeholder().Matches(command[place]).Where(IsLive))
        {
            string quoted = Wording.Quote(match.Value);
            Field field = FieldOf(match)!;

            // A worker takes its points from the cluster, which must not choose what it runs.
            if (place == 0)
            {
                return $"{quoted} may be used in an argument, but not in the program's name.";
            }

            if (persistent)
            {
                return $"A persistent program starts once, so {quoted} has no value: it reads points from standard "
                    + "input. Double the braces to pass them as they are.";
            }

            if (IndexOf(match) is { } index && !(index >= 1 && index <= field.Size))
            {
                return field.Size is { } size
                    ? Invariant($"{quoted} is not an element of '{field.Name}', which counts from 1 to {size}.")
                    : $"{quoted} has an index, but '{field.Name}' is not a vector.";
            }
        }

        return null;
    }
}
