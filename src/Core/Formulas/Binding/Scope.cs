using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Formulas.Reading;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Formulas.Binding;

/// <summary>The names that a study's formulas share: its variables, lets and columns, then the constants.</summary>
internal sealed class Scope(PointLayout layout, IReadOnlyDictionary<string, string> let, ColumnScope columns)
{
    private readonly Dictionary<string, Term> defined = new(StringComparer.Ordinal);

    public static bool IsConstant(string name) => Constant(name) is not null;

    public void Define(string name, Term term) => defined.Add(name, term);

    public Term Let(string name) => defined[name];

    public Term Find(FormulaSource source, NameSyntax name, IEnumerable<string> counters)
    {
        if (columns.Has(name.Name) && (layout.Find(name.Name) is not null || let.ContainsKey(name.Name)))
        {
            throw Clash(source, name);
        }

        if (layout.Find(name.Name) is { } field)
        {
            return field.Size is null
                ? Term.Of(ProgramBuilder.Input(field), field)
                : throw source.Error(
                    name.Start,
                    $"{source.Quote(name)} is a vector.",
                    $" Write {field.Name}[1] for an element, or sum(i, 1, {field.Size}, {field.Name}[i]) for all.");
        }

        return defined.TryGetValue(name.Name, out Term term) ? term
            : columns.Find(name.Name) is { } column ? column
            : Constant(name.Name) is { } value ? new Term(ProgramBuilder.Constant(value))
            : throw Unknown(source, name, counters);
    }

    /// <summary>The column that stands for a call such as <c>days(date)</c>.</summary>
    public Node FindElapsed(FormulaSource source, CallSyntax call)
    {
        string unit = call.Function.Name;
        var name = (call.Arguments is [var only] ? only : null) as NameSyntax;
        return name is not null && columns.Find(ColumnScope.NameOfElapsed(unit, name.Name)) is { IsNumber: true } column
            ? column.Node!
            : throw (name is not null && columns.Header.Count > 0 && !Has(name.Name)
                ? Unknown(source, name, [])
                : source.Error(
                    call.Function.Start,
                    $"'{unit}' takes the name of a column of dates or times in a fit's data, as in {unit}(date)."));
    }

    public Field FindVector(FormulaSource source, NameSyntax name) => layout.Find(name.Name) switch
    {
        { Size: not null } field => field,
        _ when Has(name.Name) => throw source.Error(
            name.Start, $"{source.Quote(name)} takes no index: only a variable with a 'size' is a vector."),
        _ => throw Unknown(source, name, []),
    };

    public StudyException UnknownFunction(FormulaSource source, NameSyntax name) => source.Error(
        name.Start,
        $"{source.Quote(name)} is not a function.",
        layout.Find(name.Name) is { Size: not null } ? $" An element takes square brackets: {name.Name}[1]."
            : columns.Header.FirstOrDefault(each => StartsHere(each, source, name)) is { } column
                ? $" Put the column's name in backquotes: `{column}`."
            : Has(name.Name) ? $" Write '*' to multiply: {name.Name}*(...)."
            : Hints.UnknownFunction(name.Name));

    private bool Has(string name) =>
        layout.Find(name) is not null || let.ContainsKey(name) || columns.Has(name) || IsConstant(name);

    private StudyException Clash(FormulaSource source, NameSyntax name)
    {
        string kind = let.ContainsKey(name.Name) ? "let" : "variable";
        return source.Error(
            name.Start, $"{source.Quote(name)} is both a {kind} and a column of the data. Rename the {kind}.");
    }

    private StudyException Unknown(FormulaSource source, NameSyntax name, IEnumerable<string> counters)
    {
        string typed = name.Name;
        string small = typed.ToLowerInvariant();
        string stem = typed.TrimEnd("0123456789".ToCharArray());
        IEnumerable<string> known =
            layout.Fields.Select(field => field.Name).Concat(let.Keys).Concat(counters).Concat(columns.Header);
        string hint;
        if (Hints.IsFunction(small) && !known.Contains(small, StringComparer.OrdinalIgnoreCase))
        {
            hint = $" The function takes round brackets: {small}(...).";
        }
        else if (Hints.WithoutModule(typed, isCall: false) is { } constant)
        {
            hint = constant;
        }
        else if (stem != typed && layout.Find(stem.TrimEnd('_')) is { Size: not null } vector)
        {
            hint = $" Did you mean {Wording.Quote($"{vector.Name}[{typed[stem.Length..]}]")}?";
        }
        else if (layout.Fields.Any(field => field.Texts?.Contains(typed) == true))
        {
            hint = $" A text goes in quotes: \"{typed}\".";
        }
        else if (known.FirstOrDefault(each => StartsHere(each, source, name)) is { } unusual)
        {
            hint = $" Put that name in backquotes: `{unusual}`.";
        }
        else
        {
            hint = Suggestion.For(typed, known.Concat(["pi", "e"]));
        }

        return source.Error(name.Start, $"The name {Wording.Quote(typed)} is unknown.", hint + columns.Listing);
    }

    private static bool StartsHere(string known, FormulaSource source, NameSyntax name) =>
        known.Length > name.Name.Length && !Lexer.IsName(known) && source.Text.AsSpan(name.Start).StartsWith(known);

    private static double? Constant(string name) => name switch
    {
        "pi" or "π" => Math.PI,
        "e" => Math.E,
        "true" => 1,
        "false" => 0,
        _ => null,
    };
}
