using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Space;
using ChaosOpt.Trials;
using static System.FormattableString;

namespace ChaosOpt.Known;

/// <summary>A study's known results, judged by its own bounds and constraints. Threads share it.</summary>
/// <remarks>
/// Users' code is taken at its word. A formula, a benchmark or a fit is computed again, so that an outdated or rounded
/// value is never reported.
/// </remarks>
internal sealed class KnownPoints
{
    /// <summary>The arithmetic that computing the rows may take, about a second. The best come first.</summary>
    private const double MostWork = 1e9;

    private const int BatchSize = 16;
    private const int SkipsShown = 3;

    /// <summary>A value that is off by more than this share was not just rounded.</summary>
    private const double Rounding = 0.01;

    private readonly Problem problem;
    private readonly Dictionary<Guid, Fitness> answered = [];
    private readonly List<string> notes = [];
    private readonly int used;
    private readonly int skipped;

    /// <exception cref="StudyException">The results cannot be read.</exception>
    public KnownPoints(Study study, Problem problem)
    {
        this.problem = problem;
        var columns = new KnownColumns(study);
        KnownTable table = study.Search.Known!.Source.Read(columns);
        notes.AddRange(table.Notes);
        List<Row> rows = Select(table, columns);
        (used, skipped) = (rows.Count, table.Rows.Length - rows.Count + table.LeftOut);

        int affordable = IsComputed ? (int)Math.Clamp(MostWork / (problem.Cost + 1), 1, int.MaxValue) : rows.Count;
        List<(Row Row, Fitness Fitness, double[] Constraints)> judged =
            [.. rows.OrderBy(row => row.Stated).Take(affordable).Chunk(BatchSize).SelectMany(Judge)];
        if (judged.Find(each => IsOff(each.Row.Stated.Value, each.Fitness.Value)).Row is { } off && IsComputed)
        {
            notes.Add($"{table.Locate(off.Index)}: This is not the objective's value, which is used instead.");
        }

        judged = [.. judged.Where(each => !each.Fitness.IsFailed).OrderBy(each => each.Fitness)];
        if (judged is [var (best, fitness, constraints), ..])
        {
            Best = new Candidate(problem.Space.Anchor(best.Slots), fitness, constraints) { IsKnown = true };
        }

        if (problem.Objective is WorkerObjective { Noisy: false })
        {
            judged.ForEach(each => answered.TryAdd(TrialKey.Of(each.Row.Slots), each.Fitness));
        }
    }

    /// <summary>The best of them, from which every island starts; null where none could be used.</summary>
    public Candidate? Best { get; }

    /// <summary>How many different points workers are never asked for.</summary>
    public int Answered => answered.Count;

    /// <summary>What their user should hear of: rows that were skipped, and values that are wrong.</summary>
    public IReadOnlyList<string> Notes => notes;

    private bool IsComputed => problem.Objective is not (WorkerObjective or FunctionObjective);

    /// <summary>The fitness of the point with that <see cref="TrialKey"/>, where workers need not be asked.</summary>
    public Fitness? Find(Guid key) => answered.TryGetValue(key, out Fitness fitness) ? fitness : null;

    public KnownSummary Summarize(Candidate? best) => new(used, skipped, best?.IsKnown ?? false);

    private static bool IsOff(double stated, double computed) => !double.IsFinite(computed)
        || Math.Abs(stated - computed) > Rounding * Math.Max(Math.Abs(stated), Math.Abs(computed));

    private List<Row> Select(KnownTable table, KnownColumns columns)
    {
        var reader = new KnownRows(columns);
        List<Row> rows = [];
        foreach ((int index, Value[] cells) in table.Rows.Index())
        {
            double[] slots = new double[problem.Layout.SlotCount];
            if (reader.Read(cells, slots) is not { } fault)
            {
                double violation = Math.Clamp(cells[columns.Violation].Number, 0, double.MaxValue);
                rows.Add(new Row(index, slots, new Fitness(problem.Sign * cells[columns.Value].Number, violation)));
            }
            else if (index - rows.Count < SkipsShown)
            {
                notes.Add($"{table.Locate(index)}: This known result is skipped: {fault}.");
            }
        }

        if (table.Rows.Length - rows.Count - SkipsShown is > 0 and int more)
        {
            notes.Add(Invariant($"... and {more:N0} more."));
        }

        if (table.LeftOut > 0)
        {
            notes.Add(Invariant($"Only the best {table.Rows.Length:N0} known results fit in a study."));
        }

        return rows;
    }

    private IEnumerable<(Row, Fitness, double[])> Judge(Row[] rows)
    {
        var points = new LaneMatrix(problem.Layout.SlotCount, rows.Length);
        var outputs = OutputRows.Create(problem.Constraints.Count, rows.Length);
        foreach ((int member, Row row) in rows.Index())
        {
            points.WriteColumn(member, row.Slots);
        }

        problem.Compute(points, rows.Length, outputs);
        foreach ((int member, Row row) in rows.Index())
        {
            double[] constraints = outputs.ConstraintsOf(member);
            double value = IsComputed ? outputs[OutputRows.Value, member] : problem.Sign * row.Stated.Value;
            Fitness fitness = problem.Judge(value, constraints);
            if (problem.Objective is WorkerObjective)
            {
                // Only the stated violation knows of the constraints in workers' answers.
                fitness = fitness with { Violation = Math.Max(fitness.Violation, row.Stated.Violation) };
            }

            yield return (row, fitness, constraints);
        }
    }

    private sealed record Row(int Index, double[] Slots, Fitness Stated);
}
