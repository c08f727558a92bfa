using ChaosOpt.Data;
using ChaosOpt.Formulas.Binding;
using ChaosOpt.Formulas.Reading;
using ChaosOpt.Space;

namespace ChaosOpt.Fits;

/// <summary>How a fit's formulas use a name that is neither a variable nor a let, and so how to read it.</summary>
/// <param name="Name">The name. Its letter case matters only where two columns would clash.</param>
/// <param name="Unit">The function of time whose argument it is, such as <c>days</c>; or null.</param>
/// <param name="Texts">The texts with which it is compared. With any, it is a column of text.</param>
internal sealed record ColumnUse(string Name, string? Unit, string[] Texts)
{
    /// <summary>Its name among the <see cref="FitRows"/>: <c>x</c>, or <c>days(date)</c>.</summary>
    public string Key => Unit is null ? Name : ColumnScope.NameOfElapsed(Unit, Name);

    /// <summary>Whether the name is a constant's, unless a column is spelled exactly so.</summary>
    public bool IsExact => Unit is null && Scope.IsConstant(Name);

    public WantedColumn Wanted => new(Name) { IsTime = Unit is not null, IsText = Texts is not [], Groups = Texts };

    /// <summary>The uses in the order of the formulas.</summary>
    /// <param name="formulas">All the formulas, with the lets.</param>
    /// <param name="lets">The lets by name.</param>
    /// <param name="layout">The variables.</param>
    public static ColumnUse[] In(
        IEnumerable<ParsedFormula> formulas, IReadOnlyDictionary<string, ParsedFormula> lets, PointLayout layout)
    {
        ParsedFormula[] all = [.. formulas];
        Dictionary<NameSyntax, string> units = new(ReferenceEqualityComparer.Instance);
        List<(string Name, string Text)> compared = [];
        foreach (Syntax part in all.SelectMany(formula => formula.Parts))
        {
            if (part is CallSyntax { Arguments: [NameSyntax column] } call
                && ColumnScope.SecondsIn(call.Function.Name) is not null)
            {
                units[column] = call.Function.Name;
            }
            else if (part is ChainSyntax { IsComparison: true } chain)
            {
                Syntax[] sides = [.. chain.Operands.Select(Resolve)];
                compared.AddRange(sides.Zip(sides[1..]).Concat(sides[1..].Zip(sides)).SelectMany(pair =>
                    pair.First is NameSyntax name ? TextsOf(pair.Second).Select(text => (name.Name, text)) : []));
            }
        }

        ILookup<string, string> texts = compared.Distinct().ToLookup(each => each.Name, each => each.Text);
        return
        [
            .. all.SelectMany(formula => formula.Names)
                .Where(name => layout.Find(name.Name) is null && !lets.ContainsKey(name.Name))
                .Select(name => (name.Name, Unit: units.GetValueOrDefault(name))).Distinct()
                .Select(use => new ColumnUse(use.Name, use.Unit, use.Unit is null ? [.. texts[use.Name]] : [])),
        ];

        // Lets may form a circle, which is refused later.
        Syntax Resolve(Syntax syntax)
        {
            for (int step = 0; step < lets.Count && syntax is NameSyntax name && lets.ContainsKey(name.Name); step++)
            {
                syntax = lets[name.Name].Root;
            }

            return syntax;
        }

        IEnumerable<string> TextsOf(Syntax syntax) => syntax switch
        {
            TextSyntax text => [text.Text],
            NameSyntax name => layout.Find(name.Name)?.Texts ?? [],
            ElementSyntax element => layout.Find(element.Vector.Name)?.Texts ?? [],
            _ => [],
        };
    }

    /// <summary>The uses in the order of the <see cref="FitRows"/>' columns.</summary>
    public static IEnumerable<ColumnUse> InOrder(IEnumerable<ColumnUse> uses) =>
        uses.DistinctBy(use => use.Key).OrderBy(use => use.Key, StringComparer.Ordinal);

    public double[] InUnit(double[] seconds) => ColumnScope.SecondsIn(Unit!) is > 1 and double length
        ? Array.ConvertAll(seconds, each => each / length)
        : seconds;
}
