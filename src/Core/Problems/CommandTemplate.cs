using ChaosOpt.Space;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Problems;

/// <summary>A validated command, whose arguments take a point's values in place of <c>{r}</c>.</summary>
internal sealed class CommandTemplate
{
    private readonly IReadOnlyList<string> command;
    private readonly Placeholders placeholders;

    /// <exception cref="StudyException">The command cannot be run with these variables.</exception>
    public CommandTemplate(CommandObjective objective, PointLayout layout)
    {
        command = objective.Command;
        placeholders = new Placeholders(layout);
        if (command is null or [] || string.IsNullOrWhiteSpace(command[0]))
        {
            throw new StudyException("objective.command", "It needs a program, as in [\"python3\", \"sim.py\"].");
        }

        CallRules.Check(objective);
        for (int place = 0; place < command.Count; place++)
        {
            if (FaultOf(place, objective.Persistent) is { } fault)
            {
                throw new StudyException(Invariant($"objective.command[{place + 1}]"), fault);
            }
        }
    }

    public string Program => command[0];

    public IEnumerable<string> Warnings =>
        command.Skip(1).SelectMany(placeholders.NearMisses).Select(miss => $"In the command, {miss.Warning}");

    /// <summary>The arguments for a point. A vector that is a whole argument becomes one for each element.</summary>
    public IEnumerable<string> Arguments(Point point) => command.Skip(1).SelectMany(argument =>
        placeholders.In(argument).FirstOrDefault() is { } first && first.Text == argument
            ? first.ValuesAt(point)
            : [placeholders.Fill(argument, point)]);

    private string? FaultOf(int place, bool persistent)
    {
        if (command[place] is null || command[place].Contains('\0', StringComparison.Ordinal))
        {
            return "An argument must be a string without the character U+0000.";
        }

        foreach (Placeholder placeholder in placeholders.In(command[place]))
        {
            string quoted = Wording.Quote(placeholder.Text);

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

            if (placeholder.Fault is { } fault)
            {
                return fault;
            }
        }

        return null;
    }
}
