using System.Collections.Concurrent;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;
using ChaosOpt.Trials;

namespace ChaosOpt.Grains.Computing;

/// <summary>Compiles a study once for all of its grains on this silo, and lets go of it when they do.</summary>
internal sealed class PlanCache(IGrainFactory grains, StudyHostOptions options)
{
    private readonly ConcurrentDictionary<StudyKey, Lazy<Task<StudyPlan>>> compiling = new();
    private readonly ConcurrentDictionary<StudyKey, WeakReference<StudyPlan>> compiled = new();

    /// <summary>The study's plan, from the given definition or else from its coordinator's.</summary>
    /// <exception cref="StudyException">The definition cannot be used.</exception>
    public async Task<StudyPlan> GetAsync(StudyKey study, string? definition = null)
    {
        if (compiled.TryGetValue(study, out WeakReference<StudyPlan>? weak) && weak.TryGetTarget(out StudyPlan? plan))
        {
            return plan;
        }

        try
        {
            return await compiling.GetOrAdd(study, _ => new(() => Task.Run(() => CompileAsync(study, definition))))
                .Value;
        }
        finally
        {
            compiling.TryRemove(study, out _);
        }
    }

    /// <summary>Makes that the study's plan.</summary>
    public StudyPlan Keep(StudyKey study, StudyPlan plan)
    {
        foreach (KeyValuePair<StudyKey, WeakReference<StudyPlan>> entry in compiled)
        {
            if (!entry.Value.TryGetTarget(out _))
            {
                compiled.TryRemove(entry);
            }
        }

        compiled[study] = new WeakReference<StudyPlan>(plan);
        return plan;
    }

    private async Task<StudyPlan> CompileAsync(StudyKey study, string? definition)
    {
        IStudyGrain coordinator = grains.Study(study.Id);
        StudyPlan plan = options.Compiled is { } own && own.Study == study.Id
            ? await AsStoredAsync(own.Plan)
            : StudyPlan.Create(StudyText.Read(await DefinitionAsync()));

        // Version 0.1.0 chose at most four islands, and a study keeps those that it began with.
        if (plan is { Islands: > 4, Study.Search.Islands: null }
            && (await coordinator.WaitAsync(TimeSpan.Zero)).Result?.Islands is { } begun && begun != plan.Islands)
        {
            plan = plan.WithIslands(begun);
        }

        if (plan is { HasWorkers: true, Inherited: null }
            && (await coordinator.WaitAsync(TimeSpan.Zero)).Result?.InheritedTrials is > 0 and long inherited)
        {
            ITrialQueueGrain queue = grains.Trials(study.Id);
            plan = plan.Continue(await RowPage
                .ReadAllAsync(after => queue.ReadStoredAsync(study.Incarnation, after, TrialPage.Largest))
                .Take((int)inherited).ToListAsync());
        }

        return Keep(study, plan);

        async Task<string> DefinitionAsync() => definition ?? await coordinator.GetDefinitionAsync()
            ?? throw new InvalidOperationException($"The study {study.Id} has been deleted.");

        // An id does not tell no tolerance from 1e-6, which 0.1.0 stored for it. A run keeps what it began with.
        async Task<StudyPlan> AsStoredAsync(StudyPlan given)
        {
            if (!given.Study.Objective.SharesHash)
            {
                return given;
            }

            string text = await DefinitionAsync();
            double? stated = StudyText.HasScaledTolerance(text) ? null : Objective.DefaultTolerance;
            return stated == given.Study.Objective.StatedTolerance ? given : StudyPlan.Create(
                given.Study with { Objective = given.Study.Objective with { StatedTolerance = stated } });
        }
    }
}
