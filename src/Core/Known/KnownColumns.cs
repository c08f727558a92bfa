using ChaosOpt.Benchmarks;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Known;

/// <summary>The columns in which a study's known results stand. By default they are those of its log.</summary>
internal sealed class KnownColumns
{
    public const string Key = "search.known_columns";

    private readonly IReadOnlyDictionary<string, string> renamed;

    /// <exception cref="StudyException">The study's variables or column names cannot be used.</exception>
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

        renamed = study.Search.Known?.Columns ?? new Dictionary<string, string>();
        Headers = [.. Names.Select(name => renamed.GetValueOrDefault(name, name))];
        CheckRenamed(layout);
    }

    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>A name for each slot, then the value's and the violation's.</summary>
    public string[] Names { get; }

    /// <summary>What the user's table calls each of them.</summary>
    public string[] Headers { get; }

    /// <summary>The variable of each slot.</summary>
    public Variable[] Owners { get; }

    public Goal Goal { get; }

    public int Value => Owners.Length;

    public int Violation => Owners.Length + 1;

    public bool IsOptional(int column) => column == Violation && !renamed.ContainsKey(Names[column]);

    /// <summary>Whether its cells are words: texts or Booleans.</summary>
    public bool IsText(int column) => column < Value && Owners[column].Choices is [{ Word: not null }, ..];

    public bool IsFlag(int column) => column < Value && Owners[column].Choices is [{ Flag: not null }, ..];

    /// <summary>A cell of a column of words. One that should be a Boolean and is none stays a text.</summary>
    public Value ReadWord(int column, string cell) => !IsFlag(column) ? cell : cell.Trim().ToUpperInvariant() switch
    {
        "TRUE" or "1" or "1.0" => true,
        "FALSE" or "0" or "0.0" => false,
        _ => cell,
    };

    /// <summary>What to add to the message that a column is missing.</summary>
    public string Advice(int column)
    {
        string name = Names[column];
        string key = name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_') ? name : $"\"{name}\"";
        return renamed.ContainsKey(name)
            ? $" It is the column that known_columns names for {Wording.Quote(name)}."
            : $" If it has another name, add known_columns = {{ {key} = \"that name\" }} under [search].";
    }

    private void CheckRenamed(PointLayout layout)
    {
        ILookup<string, string> readers = Names.Zip(Headers).ToLookup(each => each.Second, each => each.First);
        HashSet<string> names = [.. Names];
        foreach ((string name, string header) in renamed)
        {
            string? fault = layout.Find(name) is { Size: not null }
                    ? $"This is a vector. List a column for each element, as in [\"{name}1\", \"{name}2\"]."
                : !names.Contains(name) && names.Contains(header)
                    ? $"The study's name comes first, and the table's second: {header} = \"{name}\"."
                : !names.Contains(name)
                    ? $"This is not a variable, 'value' or 'violation'.{Suggestion.For(name, Names)}"
                : string.IsNullOrWhiteSpace(header) ? "The column's name is empty."
                : readers[header].FirstOrDefault(other => other != name) is { } rival
                    ? $"The column {Wording.Quote(header)} is also that of {Wording.Quote(rival)}."
                : null;
            if (fault is not null)
            {
                throw new StudyException($"{Key}.{name}", fault);
            }
        }
    }
}
