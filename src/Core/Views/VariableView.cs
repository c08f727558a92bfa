using ChaosOpt.Space;

namespace ChaosOpt.Views;

/// <summary>A variable's range, in the words of a study file.</summary>
internal sealed record VariableView(string Name, string Type, Scale Scale, int? Size, bool Pinned)
{
    private const int MostChoices = 100;

    public double? Min { get; private init; }

    /// <summary>Its highest value, which a step may leave below its max.</summary>
    public double? Max { get; private init; }

    public double? Step { get; private init; }

    /// <summary>The first of its texts, or the lowest of its numbers in rising order.</summary>
    public IReadOnlyList<object>? Choices { get; private init; }

    public int? ChoiceCount { get; private init; }

    public static VariableView Of(Variable variable)
    {
        string type = variable.Kind switch
        {
            VariableKind.Real => "real",
            VariableKind.Whole => "integer",
            _ => "choice",
        };
        var axis = new Axis(variable);
        var view = new VariableView(variable.Name, type, variable.Scale, variable.Size, axis.IsPinned);
        if (variable.Kind != VariableKind.Choice)
        {
            return view with
            {
                Min = double.IsFinite(variable.Min) ? variable.Min : null,
                Max = double.IsFinite(variable.Max) ? axis.Grid?.Highest ?? variable.Max : null,
                Step = variable.Step,
            };
        }

        return view with
        {
            // Texts all have the number 0, and the sort is stable.
            Choices = [.. variable.Choices.OrderBy(each => each.Number).Take(MostChoices).Select(each => each.Boxed)],
            ChoiceCount = variable.Choices.Count,
        };
    }
}
