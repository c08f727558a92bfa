using System.Collections.Concurrent;
using ChaosOpt.Formulas;
using ChaosOpt.Space;
using static System.FormattableString;

namespace ChaosOpt.Chaos;

/// <summary>Turns a user's formula of z into a map.</summary>
internal static class MapFormula
{
    /// <summary>The most characters, and the most operations: a map runs for each coordinate of each point.</summary>
    private const int Limit = 1000;

    private const int MostCached = 256;

    private static readonly PointLayout Layout = new([new Field("z", 0, null, null)]);

    /// <summary>Each run of an experiment asks again, and so does each island that is restored.</summary>
    private static readonly ConcurrentDictionary<string, MapRule> Cache = new();

    /// <exception cref="StudyException">It is faulty, or its orbits do not last.</exception>
    public static MapRule Compile(string formula)
    {
        if (Cache.Count > MostCached)
        {
            Cache.Clear();
        }

        return Cache.GetOrAdd(formula, CompileAndCheck);
    }

    private static MapRule CompileAndCheck(string formula)
    {
        if (formula.Length > Limit)
        {
            throw new StudyException(null, Invariant($"A map's formula may have {Limit:N0} characters at most."));
        }

        CompiledFormulas compiled =
            FormulaCompiler.Compile(Layout, formula, [], new Dictionary<string, string>(), key: "map");
        if (compiled.Cost > Limit)
        {
            throw new StudyException(null, Invariant($"A map's formula may take {Limit:N0} operations at most."));
        }

        var rule = new MapRule(compiled.ValueAt);
        return OrbitCheck.FindFault(rule) is { } fault ? throw new StudyException(null, fault) : rule;
    }
}
