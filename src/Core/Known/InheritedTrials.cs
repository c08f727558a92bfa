using ChaosOpt.Problems;
using ChaosOpt.Space;
using ChaosOpt.Text;
using ChaosOpt.Trials;

namespace ChaosOpt.Known;

/// <summary>
/// The trials that a continued study has taken over, judged again by its own formulas. All of them count towards its
/// budget. One that is not among its points, say outside its bounds, stays in the table but cannot be its best.
/// </summary>
internal sealed class InheritedTrials
{
    private readonly Problem problem;

    /// <exception cref="StudyException">The study has other variables, or takes no workers.</exception>
    public InheritedTrials(Study study, Problem problem, IReadOnlyList<TableRow> parent, int? constraintRows = null)
    {
        (this.problem, ConstraintRows) = (problem, constraintRows);
        if (problem.Answers is null)
        {
            throw new StudyException(null, "Only a study that workers evaluate can continue from earlier trials.");
        }

        var reader = new KnownRows(new KnownColumns(study));
        foreach (TableRow row in parent)
        {
            TableRow judged = row.Entry.Origin is { } origin ? Judge(row.Entry, origin.Point, reader) : row;
            Rows.Add(judged);
            WithoutPoint += row.Entry.Origin is null ? 1 : 0;
            Failures += judged.Value is null ? 1 : 0;
            FirstFailure ??= judged.Failure ?? judged.Entry.Answer.Failure;
        }
    }

    /// <summary>The first rows of the study's table.</summary>
    public List<TableRow> Rows { get; } = [];

    /// <summary>Those that are points of the study.</summary>
    public List<InheritedPoint> Points { get; } = [];

    public long Failures { get; }

    public string? FirstFailure { get; }

    /// <inheritdoc cref="StudyResult.TrialsWithoutPoint"/>
    public long WithoutPoint { get; }

    /// <summary>How many constraint rows a valid point has; null where none is valid.</summary>
    public int? ConstraintRows { get; private set; }

    private void CheckVariables(Point point)
    {
        PointLayout layout = problem.Layout;
        if (point.Layout.Fields.Count != layout.Fields.Count
            || layout.Fields.Any(field => point.Layout.Find(field.Name) is not { } old || old.Size != field.Size))
        {
            throw new StudyException(
                "variables",
                $"The earlier trials have the variables {Names(point.Layout)}, and this study has {Names(layout)}. "
                + "A continued study needs the same ones. Their bounds may differ.");
        }

        static string Names(PointLayout of) => Wording.List(
            [.. of.Fields.Select(field => field.Size is { } n ? $"{field.Name}[1..{n}]" : field.Name)], "and");
    }

    private TableRow Judge(JournalEntry entry, Point point, KnownRows reader)
    {
        CheckVariables(point);
        double[] slots = point.SlotsIn(problem.Layout), read = new double[slots.Length];
        Value[] cells = [.. problem.Layout.Fields.SelectMany(field => point.Values(field.Name)), 0, 0];

        // A file's reader forgives a choice's letter case, but the program was given this very text.
        bool isOwn = reader.Read(cells, read) is null && read.SequenceEqual(slots);
        Answer answer = problem.Answers!.Complete(slots, entry.Answer, ConstraintRows);
        Fitness fitness = problem.Judge(answer);
        ConstraintRows ??= answer.Failure is null ? answer.Constraints.Count : null;
        if (isOwn)
        {
            Points.Add(new InheritedPoint(Rows.Count + 1, slots, entry, answer, fitness));
        }

        return TableRow.Of(entry, answer, fitness);
    }
}

/// <summary>An inherited trial that is a point of its new study.</summary>
/// <param name="Number">Its place in the table.</param>
/// <param name="Slots">Its point.</param>
/// <param name="Entry">Its answer, as it came.</param>
/// <param name="Taken">Its answer as the study takes it.</param>
/// <param name="Fitness">How good that is.</param>
internal sealed record InheritedPoint(long Number, double[] Slots, JournalEntry Entry, Answer Taken, Fitness Fitness)
{
    /// <summary>It as a candidate that has no position yet, where a valid one has so many constraint rows.</summary>
    public Candidate ToCandidate(int? rows) =>
        new([], Fitness, Fitness.IsFailed ? new double[rows ?? 0] : [.. Taken.Constraints])
        {
            Finder = Entry.Origin!.Proposer,
            Outputs = Taken.Outputs,
        };
}
