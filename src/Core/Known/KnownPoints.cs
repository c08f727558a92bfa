using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Space;
using ChaosOpt.Trials;
using static System.FormattableString;

namespace ChaosOpt.Known;

/// <summary>
/// A study's known results and inherited trials, judged by its own bounds and constraints. Threads share it.
/// </summary>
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
    private readonly Dictionary<Guid, Outcome> answered = [];
    private readonly List<string> notes = [];
    private (int Used, int Skipped)? counts;

    /// <exception cref="StudyException">The results cannot be read.</exception>
    public KnownPoints(Study study, Problem problem, InheritedTrials? inherited = null)
    {
        this.problem = problem;
        List<(double[] Slots, Candidate Result)> all = [];
        bool areFree = problem.Objective is WorkerObjective { Noisy: false };
        foreach (InheritedPoint trial in inherited?.Points ?? [])
        {
            Add(trial.Slots, trial.ToCandidate(inherited!.ConstraintRows), trial.Entry.Answer);
        }

        // A trial whose point was lost is still known by its key.
        foreach (TableRow row in inherited?.Rows.Where(row => areFree && row.Entry.Origin is null) ?? [])
        {
            answered.TryAdd(row.Entry.Key, new Outcome(row.Entry.Key, row.Entry.Answer, IsRepeat: true));
        }

        foreach ((Row row, Fitness fitness, double[] constraints) in study.Search.Known is null ? [] : Read(study))
        {
            Add(row.Slots, new Candidate([], fitness, constraints) { IsKnown = true }, problem.Sign * fitness.Value);
        }

        All = [.. all.Select(each => each.Result)];
        if (all.OrderBy(each => each.Result.Fitness).FirstOrDefault() is ({ } point, { Fitness.IsFailed: false } best))
        {
            Best = best with { Position = problem.Space.Anchor(point) };
        }

        void Add(double[] slots, Candidate result, Answer answer)
        {
            Guid key = areFree ? TrialKey.Of(slots) : default;
            var outcome = new Outcome(key, answer, IsRepeat: true) { Known = result.IsKnown ? result.Fitness : null };
            if (!areFree || answered.TryAdd(key, outcome))
            {
                // Any result of a noisy study may be recommended.
                double[]? exact = problem.Objective is WorkerObjective { Noisy: true } ? slots : null;
                all.Add((slots, result with { Position = problem.Space.Encode(slots), Slots = exact }));
            }
        }
    }

    /// <summary>All of them, for models to learn from. A known result lacks the constraint rows of answers.</summary>
    public IReadOnlyList<Candidate> All { get; }

    /// <summary>The best of them, from which every island starts; null where none could be used.</summary>
    public Candidate? Best { get; }

    /// <summary>How many different points workers are never asked for.</summary>
    public int Answered => answered.Count;

    /// <summary>What their user should hear of: rows that were skipped, and values that are wrong.</summary>
    public IReadOnlyList<string> Notes => notes;

    private bool IsComputed => problem.Objective is not (WorkerObjective or FunctionObjective);

    /// <summary>The outcome of the point with that <see cref="TrialKey"/>, where workers need not be asked.</summary>
    public Outcome? Find(Guid key) => answered.GetValueOrDefault(key);

    public KnownSummary? Summarize(Candidate? best) =>
        counts is var (used, skipped) ? new(used, skipped, best?.IsKnown ?? false) : null;

    private static bool IsOff(double stated, double computed) => !double.IsFinite(computed)
        || Math.Abs(stated - computed) > Rounding * Math.Max(Math.Abs(stated), Math.Abs(computed));

    /// <summary>The valid ones of the study's known results, the best first.</summary>
    private IEnumerable<(Row Row, Fitness Fitness, double[] Constraints)> Read(Study study)
    {
        var columns = new KnownColumns(study);
        KnownTable table = study.Search.Known!.Source.Read(columns);
        notes.AddRange(table.Notes);
        List<Row> rows = Select(table, columns);
        counts = (rows.Count, table.Rows.Length - rows.Count + table.LeftOut);

        int affordable = IsComputed ? (int)Math.Clamp(MostWork / (problem.Cost + 1), 1, int.MaxValue) : rows.Count;
        List<(Row Row, Fitness Fitness, double[] Constraints)> judged =
            [.. rows.OrderBy(row => row.Stated).Take(affordable).Chunk(BatchSize).SelectMany(Judge)];
        if (judged.Find(each => IsOff(each.Row.Stated.Value, each.Fitness.Value)).Row is { } off && IsComputed)
        {
            notes.Add($"{table.Locate(off.Index)}: This is not the objective's value, which is used instead.");
        }

        return judged.Where(each => !each.Fitness.IsFailed).OrderBy(each => each.Fitness);
    }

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
