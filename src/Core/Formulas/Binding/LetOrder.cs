using ChaosOpt.Formulas.Reading;
using ChaosOpt.Text;

namespace ChaosOpt.Formulas.Binding;

/// <summary>Puts each let after those that it uses. It does not recurse, so a chain may be of any length.</summary>
internal static class LetOrder
{
    private const int LongestCycleShown = 8;

    public static List<string> Of(IReadOnlyDictionary<string, ParsedFormula> lets)
    {
        List<string> order = [];
        Dictionary<string, bool> finished = new(StringComparer.Ordinal);
        Stack<(string Name, int NextUse)> path = [];
        foreach (string start in lets.Keys.Where(name => finished.TryAdd(name, false)))
        {
            path.Push((start, 0));
            while (path.TryPop(out (string Name, int NextUse) top))
            {
                ParsedFormula formula = lets[top.Name];
                if (top.NextUse == formula.Names.Count)
                {
                    finished[top.Name] = true;
                    order.Add(top.Name);
                    continue;
                }

                path.Push((top.Name, top.NextUse + 1));
                NameSyntax use = formula.Names[top.NextUse];
                if (!lets.ContainsKey(use.Name))
                {
                    continue;
                }

                if (finished.TryAdd(use.Name, false))
                {
                    path.Push((use.Name, 0));
                }
                else if (!finished[use.Name])
                {
                    throw Cycle(formula.Source, use, path.Reverse().Select(step => step.Name));
                }
            }
        }

        return order;
    }

    private static StudyException Cycle(FormulaSource source, NameSyntax use, IEnumerable<string> path)
    {
        List<string> cycle = [.. path.SkipWhile(name => name != use.Name)];
        string shown = string.Join(" -> ", cycle.Take(LongestCycleShown).Select(Wording.Quote));
        string gap = cycle.Count > LongestCycleShown ? " -> ..." : "";
        return source.Error(
            use.Start, $"A let cannot depend on itself: {shown}{gap} -> {Wording.Quote(use.Name)}.");
    }
}
