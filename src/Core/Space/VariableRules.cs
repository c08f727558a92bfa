using static System.FormattableString;

namespace ChaosOpt.Space;

/// <summary>Refuses variables that cannot be searched, naming the key at fault.</summary>
internal static class VariableRules
{
    public static void Check(IReadOnlyList<Variable> variables)
    {
        if (variables.Count == 0)
        {
            throw new StudyException("variables", "The study has no variables. Add one, such as x = [-5, 5].");
        }

        var names = new HashSet<string>(StringComparer.Ordinal);
        long dimension = 0;
        foreach (Variable variable in variables)
        {
            if (string.IsNullOrWhiteSpace(variable.Name) || variable.Name.Length > Limits.NameLength)
            {
                throw new StudyException("variables", $"A variable's name needs 1 to {Limits.NameLength} characters.");
            }

            Require(names.Add(variable.Name), variable, "", "Two variables have this name.");
            Require(variable.Size is null or >= 1, variable, ".size", "A vector needs a size of 1 or more.");
            dimension += variable.Size ?? 1;
            Require(
                dimension <= Limits.Dimension,
                variable,
                variable.Size is null ? "" : ".size",
                Invariant($"A study has at most {Limits.Dimension:N0} variables, each element of a vector counted."));

            HashSet<Value>? choices = variable.Kind == VariableKind.Choice ? CheckChoices(variable) : null;
            if (choices is null)
            {
                CheckBounds(variable);
            }

            CheckStep(variable);
            CheckStart(variable, choices);
        }
    }

    /// <summary>What to say of a number between two steps.</summary>
    public static string OffGrid(Variable variable) =>
        Invariant($"is not {variable.Min} plus a whole number of steps of {variable.Step}");

    private static void CheckBounds(Variable variable)
    {
        double largest = variable.Kind == VariableKind.Whole ? Limits.WholeBound
            : variable.Scale == Scale.Log ? double.MaxValue
            : Limits.Bound;
        foreach ((string key, double bound, double none) in new[]
        {
            (".min", variable.Min, double.NegativeInfinity), (".max", variable.Max, double.PositiveInfinity),
        })
        {
            Require(
                Math.Abs(bound) <= largest || bound == none,
                variable,
                key,
                Invariant($"The bound is {bound}, but must be a number between {-largest:0.#e0} and {largest:0.#e0}.")
                + " For no bound, leave it out.");
        }

        Require(
            variable.Min <= variable.Max,
            variable,
            "",
            Invariant($"Its min, {variable.Min}, is above its max, {variable.Max}."));
        Require(
            variable.Scale != Scale.Log || variable.Min is > 0 or double.NegativeInfinity,
            variable,
            ".min",
            Invariant($"A log scale needs a min above 0, not {variable.Min}."));
        Require(
            variable.Scale != Scale.Log || variable.Max > 0,
            variable,
            ".max",
            Invariant($"A log scale needs a max above 0, not {variable.Max}."));
    }

    private static void CheckStep(Variable variable)
    {
        if (variable.Step is not { } step)
        {
            return;
        }

        bool isWhole = variable.Kind == VariableKind.Whole;
        double finest = StepGrid.FinestShare * Math.Max(Math.Abs(variable.Min), Math.Abs(variable.Max));
        string? fault = variable.Kind == VariableKind.Choice ? "A choice has no step."
            : !(step > 0 && double.IsFinite(step)) ? Invariant($"The step must be a number above 0, not {step}.")
            : isWhole && !double.IsInteger(step) ? Invariant($"An integer variable needs a whole step, not {step}.")
            : isWhole && step == 1 ? null
            : double.IsInfinity(variable.Max - variable.Min) ? "A step needs both a min and a max."
            : variable.Scale == Scale.Log
                ? "A step does not go with a log scale. Remove one of them, or list the values in 'choices'."
            : step < finest
                ? Invariant($"The step is too small for these bounds. Use {finest:0.##e0} or more, or none.")
            : variable.Min < variable.Max && StepGrid.Of(variable)!.Last == 0
                ? Invariant($"The step, {step}, is larger than the range from {variable.Min} to {variable.Max}.")
            : null;
        Require(fault is null, variable, ".step", fault!);
    }

    private static HashSet<Value> CheckChoices(Variable variable)
    {
        IReadOnlyList<Value> choices = variable.Choices;
        Require(
            choices.Count is >= 1 and <= Limits.Choices,
            variable,
            ".choices",
            Invariant($"It needs 1 to {Limits.Choices:N0} choices."));
        Require(variable.Scale == Scale.Linear, variable, ".scale", "A choice has no scale.");
        var seen = new HashSet<Value>();
        foreach (Value choice in choices)
        {
            string? fault = !choice.IsLike(choices[0]) ? "Choices must be all numbers or all text, or true and false."
                : !double.IsFinite(choice.Number) ? $"The choice {choice} is not a finite number."
                : !seen.Add(choice) ? $"The choice {choice} is listed twice."
                : null;
            Require(fault is null, variable, ".choices", fault!);
        }

        return seen;
    }

    private static void CheckStart(Variable variable, HashSet<Value>? choices)
    {
        int size = variable.Size ?? 1;
        Require(
            variable.Start.Count <= 1 || variable.Start.Count == size,
            variable,
            ".start",
            $"It has {variable.Start.Count} values for a variable of size {size}.");
        var axis = new Axis(variable);
        foreach (Value start in variable.Start)
        {
            string? fault = choices is not null ? (choices.Contains(start) ? null : "is not one of its choices")
                : !start.IsLike(0) ? "is not a number"
                : !(start.Number >= variable.Min && start.Number <= variable.Max)
                    ? Invariant($"lies outside its bounds, {variable.Min} to {variable.Max}")
                : variable.Scale == Scale.Log && start.Number <= 0 ? "is not above 0, as a log scale needs"
                : axis.IsOpen && !axis.Holds(start.Number) ? "is too large or too small to search from"
                : variable.Kind == VariableKind.Whole && !double.IsInteger(start.Number) ? "is not a whole number"
                : axis.Grid is { } grid && grid.Find(start.Number) is null ? OffGrid(variable)
                : null;
            if (fault is not null)
            {
                Require(false, variable, ".start", $"The start of {variable.Name}, {start}, {fault}.");
            }
        }
    }

    private static void Require(bool holds, Variable variable, string key, string cause)
    {
        if (!holds)
        {
            throw new StudyException($"variables.{variable.Name}{key}", cause);
        }
    }
}
