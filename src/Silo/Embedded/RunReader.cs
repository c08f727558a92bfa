using System.Globalization;
using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Storage;
using ChaosOpt.Trials;

namespace ChaosOpt.Silo.Embedded;

/// <summary>
/// Reads a stored run through a silo that runs nothing, on a copy of its database. So the run is left as it is, and may
/// be under way in another process.
/// </summary>
internal sealed class RunReader : IAsyncDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("chaosopt-");
    private SqliteStore? store;
    private EmbeddedSilo? silo;

    private RunReader()
    {
    }

    public string Id { get; private set; } = "";

    public StudyOperations Studies => field ??= new(silo!.Grains, TimeSpan.Zero, TimeProvider.System);

    /// <exception cref="StoreException">The run's folder cannot be read, or holds no study.</exception>
    public static async Task<RunReader> OpenAsync(StoredRun run)
    {
        var reader = new RunReader();
        try
        {
            string copy = Path.Combine(reader.scratch.FullName, RunFolder.DatabaseName);
            SqliteStore.Copy(run.Database, copy);
            reader.store = new SqliteStore(copy, shownAs: run.Database);
            reader.silo = await EmbeddedSilo.StartAsync(
                reader.store, new StudyHostOptions { Threads = 1, WakesStudies = false, RunsStudies = false });
            reader.Id = run.Result?.Id ?? await reader.FindAsync(run);
            return reader;
        }
        catch
        {
            await reader.DisposeAsync();
            throw;
        }
    }

    /// <inheritdoc cref="Continuation.ReadAsync"/>
    public async Task<List<TableRow>> ReadRowsAsync() =>
        await silo!.Grains.Study(Id).WaitAsync(TimeSpan.Zero) is { Result: not null } reply
            ? await Continuation.ReadAsync(silo.Grains, reply)
            : throw new StudyException(Continuation.Key, "The earlier run's study has been deleted.");

    /// <summary>Its result so far. That of a run under way, or a killed one, counts every stored answer.</summary>
    public async Task<StudyResult> ReadResultAsync()
    {
        StudyReply reply = await silo!.Grains.Study(Id).WaitAsync(TimeSpan.Zero);
        StudyResult stored = reply.Result ?? throw new StudyNotFoundException(Id);
        if (reply.Queue is null || stored.Status != StudyStatus.Running)
        {
            return stored;
        }

        // The record is as old as the last checkpoint, and a round of slow calls may take hours.
        var plan = StudyPlan.Create(await Studies.GetStudyAsync(Id, CancellationToken.None));
        StudyResult now = new Coordinator(plan.Continue(await ReadRowsAsync())).ToResult(Id, null, TimeSpan.Zero);
        return stored with
        {
            Evaluations = now.Evaluations,
            FailedEvaluations = now.FailedEvaluations,
            Best = now.Best,
            Known = now.Known,
            History = now.History,
        };
    }

    public async ValueTask DisposeAsync()
    {
        await (silo?.DisposeAsync() ?? default);
        store?.Dispose();
        scratch.Delete(recursive: true);
    }

    /// <summary>Tells the run's own study by its seed from those that came in through its page.</summary>
    private async Task<string> FindAsync(StoredRun run)
    {
        StudyPage list = await Studies.ListAsync(null, null, StudyPage.Largest, CancellationToken.None);
        foreach (string id in list.Studies.Select(study => study.Id).Reverse())
        {
            StudyResult? result = (await silo!.Grains.Study(id).WaitAsync(TimeSpan.Zero)).Result;
            if (result?.Seed.ToString(CultureInfo.InvariantCulture) == run.Seed)
            {
                return id;
            }
        }

        throw new StoreException($"The run in {run.Folder} holds no study: it was deleted, or never started.");
    }
}
