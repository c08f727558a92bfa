using ChaosOpt.Space;

namespace ChaosOpt.Views;

/// <summary>A variable's range, in the words of a study file.</summary>
internal sealed record VariableView(string Name, string Type, Scale Scale, int? Size, bool Pinned)
{
    private const int MostChoices = 100;

    public double? Min { get; private init; }

    public double? Max { get; private init; }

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
        var view = new VariableView(variable.Name, type, variable.Scale, variable.Size, new Axis(variable).IsPinned);
        return variable.Kind != VariableKind.Choice ? view with { Min = variable.Min, Max = variable.Max } : view with
        {
            // Texts all have the number 0, and the sort is stable.
            Choices =
            [
                .. variable.Choices.OrderBy(choice => choice.Number).Take(MostChoices)
                    .Select(choice => choice.Text ?? (object)choice.Number),
            ],
            ChoiceCount = variable.Choices.Count,
        };
    }
}
