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
                var key = StudyKey.New(id);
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
                var definition = new StoredDefinition(own, fingerprint, table, IsVerbatim: true);
                CheckMemory(plan);
                return new AdmittedStudy(definition, plan.Inherited?.Rows ?? [], StudyRecord.New(plan, key, submitted));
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

    private void CheckMemory(StudyPlan plan)
    {
        double data = StudyMemory.OfData(plan), bytes = StudyMemory.Of(plan);
        if (data > options.MaxMemory)
        {
            throw new StudyException("objective.data", Invariant(
                $"The data would need about {data / 1e6:N0} MB, and the silo allows {options.MaxMemory / 1e6:N0}."));
        }

        if (bytes > options.MaxMemory)
        {
            throw new StudyException(
                "search",
                Invariant($"With its checkpoints the search would need about {bytes / 1e6:N0} MB, and the silo allows ")
                + Invariant($"{options.MaxMemory / 1e6:N0}. Use fewer islands or a smaller population."));
        }
    }
}

/// <summary>What to store of a new study.</summary>
/// <param name="Definition">Its definition.</param>
/// <param name="Inherited">The first rows of its trial table.</param>
/// <param name="Record">Its first record.</param>
internal sealed record AdmittedStudy(
    StoredDefinition Definition, IReadOnlyList<TableRow> Inherited, StudyRecord Record);
