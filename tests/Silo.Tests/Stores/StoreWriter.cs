using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using ChaosOpt.Algorithms;
using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Grains.Studies;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;
using static ChaosOpt.Silo.Tests.Studies;

namespace ChaosOpt.Silo.Tests.Stores;

/// <summary>Writes a <see cref="KeptStore"/> with every kind of record and every algorithm's state.</summary>
internal sealed class StoreWriter(string database)
{
    private const string Valley = """
        seed = 1
        objective = { formula = "100*(y - x^2)^2 + (1 - x)^2" }
        variables = { x = [-5, 5], y = [-5, 5] }
        search = { islands = 1 }
        stop = { evaluations = 5000 }
        """;

    private const string Fit = """
        seed = 1
        objective = { fit = "y ~ a*exp(-b*x)", weights = "1 + x", data = { x = [0, 1, 2, 3], y = [5, 3.1, 1.8, 1.1] } }
        variables = { a = [0, 10], b = { min = 0.01, max = 10, scale = "log" } }
        stop = { evaluations = 2000 }
        """;

    private const string Waiting = $$"""
        name = "{{Manifest.Workers}}"
        seed = 1
        objective = { external = true }
        variables = { n = { type = "integer", min = 1, max = 8 }, alloy = { choices = ["tin", "zinc", "é"] } }
        search = { algorithm = "de", islands = 1, options = { population = 4 } }
        stop = { evaluations = 100 }
        """;

    /// <summary>It has no seed, and many keys, all of which go into the name of its folder.</summary>
    private const string Run = """
        [objective]
        formula = "2*lid + 2*pi*r*h + sum(i, 1, 2, w[i]^2) + ribs"
        constraints = ["lid*h >= 330"]
        let = { lid = "pi*r^2" }

        [variables]
        r = { min = 1, max = 10, scale = "log" }
        h = { min = 1, max = 30, start = 12 }
        w = { min = -1, max = 1, size = 2 }
        ribs = { type = "integer", min = 2, max = 12 }

        [search]
        algorithm = "pso"
        islands = 2
        topology = "full"
        options = { particles = 8 }
        known = { r = [5], h = [20], "w[1]" = [0], "w[2]" = [0], ribs = [3], value = [788.4] }

        [stop]
        evaluations = 300_000
        target = 0
        time = "1h"
        """;

    private const string Experiment = """
        algorithms = ["de", "random"]
        problems = "sphere"
        dimensions = 2
        seeds = 2
        budget = 100
        """;

    /// <summary>For each study that is to be interrupted, how many more writes its coordinator gets.</summary>
    private readonly ConcurrentDictionary<string, int> writesLeft = [];

    private bool keepsRuns = true;

    public static async Task WriteAsync(string archive)
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["store"]);
        await File.WriteAllTextAsync(scratch[Manifest.RunFile], Run, Token);
        JsonNode run = await InterruptRunAsync(StudyFile.Load(scratch[Manifest.RunFile]), scratch["store"]);
        Manifest manifest = await new StoreWriter(Path.Combine(scratch["store"], "silo.db")).FillAsync(run);
        await File.WriteAllTextAsync(scratch[Manifest.FileName], JsonSerializer.Serialize(manifest), Token);
        File.Delete(archive);
        await ZipFile.CreateFromDirectoryAsync(scratch.Root, archive, CompressionLevel.SmallestSize, false, Token);
    }

    private static JsonNode Json(StudyResult result) => JsonNode.Parse(result.ToJson())!;

    private static async Task<JsonNode> InterruptRunAsync(Study study, string store)
    {
        await using EmbeddedRun run =
            await EmbeddedRun.StartAsync(StudyPlan.Create(study), new() { Store = store, UsesSilo = true });
        await run.Grains.Study(run.Id).UntilAsync(evaluations: 1000);
        StudyResult paused = await run.WaitAsync(null, new CancellationToken(canceled: true));
        Assert.Equal(StudyStatus.Paused, paused.Status);
        return Json(paused);
    }

    /// <summary>The first answer is the best of all, and one is a failure. The last trial stays unanswered.</summary>
    private static async Task<List<Trial>> WorkAsync(ITrialQueueGrain queue)
    {
        var worker = new WorkerIdentity(Manifest.Worker, Manifest.Worker);
        List<Trial> trials = [];
        while (trials.Count < 10)
        {
            foreach (Trial trial in (await queue.LeaseAsync(worker, 1, TimeSpan.FromSeconds(1))).Trials)
            {
                trials.Add(trial);
                Answer answer = trials.Count == 3 ? Answer.Failed("No mesh.") : new Answer(trials.Count - 2, -1);
                Assert.True(trials.Count == 10 || await queue.AnswerAsync(worker.Id, trial.Id, answer));
            }
        }

        return trials;
    }

    private async Task<Manifest> FillAsync(JsonNode run)
    {
        using var store = new SqliteStore(database);
        var options = new StudyHostOptions { CheckpointInterval = TimeSpan.Zero, Recoveries = 0, WakesStudies = false };
        await using EmbeddedSilo silo =
            await EmbeddedSilo.StartAsync(store, options, new FaultyStorage(Decide).AddTo);
        var studies = new StudyOperations(silo.Grains, TimeSpan.Zero, TimeProvider.System);
        var experiments = new ExperimentClient(silo.Grains, TimeSpan.Zero);

        string fit = (await studies.SubmitAsync(StudyFile.Parse(Fit, "finished"), null, Token)).Id;
        List<StudyResult> shown = [await studies.WaitForResultAsync(fit, Token)];
        shown.Add(await InterruptAsync(silo.Grains, StudyFile.Parse(Fit, "fit"), evaluations: 300));
        foreach (string algorithm in AlgorithmCatalogue.All.Select(each => each.Name))
        {
            Study study = StudyFile.Parse(Valley, algorithm);
            study = study with { Search = study.Search with { Algorithm = algorithm } };
            shown.Add(await InterruptAsync(silo.Grains, study, evaluations: algorithm == "auto" ? 1500 : 1));
        }

        string waiting = (await studies.SubmitAsync(StudyFile.Parse(Waiting), null, Token)).Id;
        List<Trial> trials = await WorkAsync(silo.Grains.Trials(waiting));
        shown.Add((await studies.GetStatusAsync(waiting, Token)).Result);

        ExperimentState finished = await experiments.SubmitAsync(Manifest.Finished, Experiment, Token);
        await experiments.WaitAsync(finished, null, Token);
        keepsRuns = false;
        await experiments.WaitAsync(await experiments.SubmitAsync(Manifest.Unfinished, Experiment, Token), null, Token);

        return new Manifest(
            [.. shown.Select(Json)],
            [.. trials.SkipLast(1).Select(trial => $"{trial.Point}")],
            trials[^1].Id,
            $"{trials[^1].Point}",
            [.. (await experiments.ReadAsync(finished, Token)).Select(each => each.Value)],
            run);
    }

    /// <summary>
    /// Lets a study store one checkpoint at a time, until it has made that many evaluations. Then its disk fails.
    /// </summary>
    private async Task<StudyResult> InterruptAsync(IGrainFactory grains, Study study, long evaluations)
    {
        string id = StudyId.Of(study);
        IStudyGrain grain = grains.Study(id);

        // The record, a new epoch and a checkpoint.
        writesLeft[id] = 3;
        Assert.Null((await grain.SubmitAsync(StudyText.Of(study))).Refusal);
        while (true)
        {
            await grain.UntilAsync();
            StudyResult stored = StoredResult(id);
            if (stored.Evaluations >= evaluations)
            {
                return stored;
            }

            writesLeft[id] = 2;
            await grain.ResumeAsync();
        }
    }

    private StudyResult StoredResult(string id)
    {
        byte[] record =
            KeptStore.Rows(database).Single(row => (row.Record, row.Key) == ("study", $"study/{id}")).Payload;
        return new RecordSerializer().Deserialize<Slot<StudyRecord>>(new BinaryData(record)).Value!.Result;
    }

    private Fault Decide(Write write)
    {
        string id = write.Grain.Key.ToString().Split('/')[^1];
        if (!writesLeft.TryGetValue(id, out int left))
        {
            return keepsRuns || !write.Record.StartsWith("runs-", StringComparison.Ordinal) ? Fault.None : Fault.Before;
        }

        writesLeft[id] = write.Record == "study" ? left - 1 : left;
        return left > 0 ? Fault.None : Fault.Before;
    }
}
