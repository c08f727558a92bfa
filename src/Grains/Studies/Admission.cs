using ChaosOpt.Fits;
using ChaosOpt.Grains.Computing;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;
using ChaosOpt.Text;
using ChaosOpt.Trials;
using static System.FormattableString;

namespace ChaosOpt.Grains.Studies;

/// <summary>
/// Checks a submitted study, whatever its sender has checked. The text is parsed with no folder and no file, and what
/// is stored is this silo's own writing of the study that it found there.
/// </summary>
internal sealed class Admission(IGrainFactory grains, PlanCache plans, StudyHostOptions options, TimeProvider clock)
    : IDisposable
{
    /// <summary>
    /// An island's state is in memory as itself, as a copy, as two checkpoints and as their stored text.
    /// </summary>
    private const int Copies = 8;

    /// <summary>A number of a fit's data is held in the definition's text, in its column and in the table.</summary>
    private const int DataBytes = 48;

    /// <summary>An island's grain, random generators and messages.</summary>
    private const int IslandBytes = 64 << 10;

    private const int LargeText = 8 << 20;

    /// <summary>
    /// Compiling takes a thread, and a burst of submissions must leave some for the calls that are to answer.
    /// </summary>
    private readonly SemaphoreSlim compilers = new(2);

    /// <summary>What to store of a new study.</summary>
    /// <exception cref="StudyException">The study cannot be used, or not on this silo.</exception>
    public async Task<AdmittedStudy> CheckAsync(string id, string text, string fingerprint, string? parent)
    {
        if (!StudyId.IsValid(id))
        {
            throw StudyId.Invalid();
        }

        DateTimeOffset submitted = clock.GetUtcNow();
        await compilers.WaitAsync();
        try
        {
            return await Task.Run(async () =>
            {
                var key = new StudyKey(id, Guid.NewGuid().ToString("N")[..12]);
                CollectAround(text);
                StudyPlan plan = await plans.GetAsync(key, text);
                CollectAround(text);
                if (parent is not null)
                {
                    plan = plans.Keep(key, plan.Continue(await ReadParentAsync(parent)));
                }

                // A client's text is usually that writing already, and a fit's is too large to hold twice.
                FitRows? rows = plan.Problem.Fit?.Data;
                string own = StudyFile.Hash(plan.Study, rows) == fingerprint ? text : StudyText.Of(plan.Study, rows);
                string? table = plan.Inherited is null ? null : key.Incarnation;
                var definition = new StoredDefinition(own, fingerprint, table);
                return new AdmittedStudy(definition, plan.Inherited?.Rows ?? [], new StudyRecord
                {
                    Incarnation = key.Incarnation,
                    Result = new Coordinator(plan).ToResult(id, null, TimeSpan.Zero),
                    Submitted = submitted,
                    Memory = CheckMemory(plan),
                    HasBeliefs = plan.Beliefs is not null,
                    HasWorkers = plan.HasWorkers,
                    TimeLimit = plan.Study.Stop.Time,
                });
            });
        }
        finally
        {
            compilers.Release();
        }
    }

    public void Dispose() => compilers.Dispose();

    private async Task<List<TableRow>> ReadParentAsync(string parent)
    {
        StudyReply? reply = StudyId.IsValid(parent) ? await grains.Study(parent).WaitAsync(TimeSpan.Zero) : null;
        if (reply?.Result is not { } result || result.Status == StudyStatus.Running)
        {
            throw new StudyException(Continuation.Key, reply?.Result is null
                ? $"There is no study {Wording.Quote(parent)}."
                : $"{parent} is still running. Wait for its end, or pause or cancel it.");
        }

        return await Continuation.ReadAsync(grains, reply);
    }

    /// <summary>
    /// Packing, parsing and storing each leave arrays of the data's size, which the runtime is slow to give back.
    /// </summary>
    private void CollectAround(string text)
    {
        if (options.CollectsGarbage && text.Length >= LargeText)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    private long CheckMemory(StudyPlan plan)
    {
        double data = plan.Problem.Fit?.Data is { } rows ? (double)DataBytes * rows.Count * rows.Columns.Count : 0;
        if (data > options.MaxMemory)
        {
            throw new StudyException("objective.data", Invariant(
                $"The data would need about {data / 1e6:N0} MB, and the silo allows {options.MaxMemory / 1e6:N0}."));
        }

        double island = (Copies * sizeof(double) * plan.Options.Numbers(plan.Problem.Space.Dimension)) + IslandBytes;
        double bytes = (plan.Islands * island) + data;
        return bytes <= options.MaxMemory ? (long)bytes : throw new StudyException(
            "search",
            Invariant($"With its checkpoints the search would need about {bytes / 1e6:N0} MB, and the silo allows ")
            + Invariant($"{options.MaxMemory / 1e6:N0}. Use fewer islands or a smaller population."));
    }
}

/// <summary>What to store of a new study.</summary>
/// <param name="Definition">Its definition.</param>
/// <param name="Inherited">The first rows of its trial table.</param>
/// <param name="Record">Its first record.</param>
internal sealed record AdmittedStudy(
    StoredDefinition Definition, IReadOnlyList<TableRow> Inherited, StudyRecord Record);
