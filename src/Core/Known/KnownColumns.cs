using ChaosOpt.Benchmarks;
using ChaosOpt.Space;

namespace ChaosOpt.Known;

/// <summary>The columns in which a study's known results stand. They are those of its log.</summary>
internal sealed class KnownColumns
{
    /// <exception cref="StudyException">The study's variables cannot be used.</exception>
    public KnownColumns(Study study)
    {
        Variables = study.Objective is BenchmarkObjective benchmark
            ? [BenchmarkCatalogue.Create(benchmark).Variable]
            : study.Variables;
        VariableRules.Check(Variables);
        var layout = PointLayout.Of(Variables);
        Owners = [.. Variables.SelectMany(variable => Enumerable.Repeat(variable, variable.Size ?? 1))];
        Names =
        [
            .. layout.Columns(),
            layout.OwnColumn("value"),
            layout.OwnColumn("violation"),
        ];
        Goal = study.Objective.Goal;
        if (Names.Distinct().Count() < Names.Length)
        {
            throw new StudyException(KnownTable.Key, "A variable has the name of a vector's element. Rename it.");
        }
    }

    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>A name for each slot, then the value's and the violation's.</summary>
    public string[] Names { get; }

    /// <summary>The variable of each slot.</summary>
    public Variable[] Owners { get; }

    public Goal Goal { get; }

    public int Value => Owners.Length;

    /// <summary>The only column that may be absent.</summary>
    public int Violation => Owners.Length + 1;

    public bool IsText(int column) => column < Value && Owners[column].Choices is [{ Text: not null }, ..];
}
