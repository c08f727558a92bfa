using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Views;
using Microsoft.Data.Sqlite;

namespace ChaosOpt.Silo.Tests.Stores;

/// <summary>
/// A copy of the store that one version of ChaosOpt wrote, and what every later version must make of it. A search's
/// bits hold only for one build and platform, so nothing here depends on which points it tries next.
/// </summary>
internal sealed class KeptStore : IDisposable
{
    private const string Extension = ".zip";

    private readonly string root = Directory.CreateTempSubdirectory("chaosopt-").FullName;

    public KeptStore(string version)
    {
        using Stream archive = typeof(KeptStore).Assembly.GetManifestResourceStream(version + Extension)!;
        ZipFile.ExtractToDirectory(archive, root);
        Manifest = JsonSerializer.Deserialize<Manifest>(File.ReadAllText(this[Manifest.FileName]))!;
    }

    public static IEnumerable<string> Versions => typeof(KeptStore).Assembly.GetManifestResourceNames()
        .Where(name => name.EndsWith(Extension, StringComparison.Ordinal))
        .Select(name => name[..^Extension.Length])
        .Where(name => Version.TryParse(name, out _));

    public Manifest Manifest { get; }

    /// <summary>What <c>--store</c> takes, for a lone silo and for <c>run</c>.</summary>
    public string Folder => this["store"];

    public string Database => Path.Combine(Folder, "silo.db");

    public string this[string name] => Path.Combine(root, name);

    public static List<Row> Rows(string database)
    {
        using var connection = new SqliteConnection($"Data Source={database};Pooling=false");
        connection.Open();
        using var select = new SqliteCommand(
            "SELECT service, record, key0, key1, key_text, payload FROM grain_state", connection);
        using SqliteDataReader row = select.ExecuteReader();
        List<Row> rows = [];
        while (row.Read())
        {
            rows.Add(new((string)row[0], (string)row[1], (long)row[2], (long)row[3], (string)row[4], (byte[])row[5]));
        }

        return rows;
    }

    /// <summary>Every value of the old JSON stands in the new one, in the same place. More may be there.</summary>
    public static void AssertKept(JsonNode? old, JsonNode? now, string path)
    {
        if (old is JsonObject keys && now is JsonObject newKeys)
        {
            foreach ((string key, JsonNode? value) in keys)
            {
                Assert.True(newKeys.ContainsKey(key), $"{path}.{key} is no longer read.");
                AssertKept(value, newKeys[key], $"{path}.{key}");
            }
        }
        else if (old is JsonArray items && now is JsonArray newItems && items.Count == newItems.Count)
        {
            foreach ((int index, JsonNode? item) in items.Index())
            {
                AssertKept(item, newItems[index], $"{path}[{index}]");
            }
        }
        else if (!JsonNode.DeepEquals(old, now))
        {
            Assert.Fail($"{path} was {old?.ToJsonString()}, and is {now?.ToJsonString()}.");
        }
    }

    /// <summary>The study has spent its budget, and has lost nothing that it had found.</summary>
    public static void AssertWentOn(JsonNode shown, StudyResult result)
    {
        var before = StudyResult.FromJson(shown.ToJsonString());
        Assert.InRange(before.Evaluations, 1, before.Budget!.Value - 1);
        Assert.Equal(
            (before.Id, before.Seed, StudyStatus.Completed, before.Budget.Value),
            (result.Id, result.Seed, result.Status, result.Evaluations));
        Assert.Equal(before.History, result.History.TakeWhile(point => point.Evaluations <= before.Evaluations));
        Assert.InRange(result.Best!.Value, double.MinValue, before.Best!.Value);
    }

    /// <summary>A silo on these records lists them all, shows what had ended, and finishes the rest.</summary>
    public async Task AssertServedAsync(StudyOperations studies, ExperimentClient experiments)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        patience.CancelAfter(TimeSpan.FromMinutes(2));
        CancellationToken token = patience.Token;

        StudyPage list = await studies.ListAsync(null, null, StudyPage.Largest, token);
        Assert.Equal(Manifest.Studies.Select(it => $"{it["id"]}").Order(), list.Studies.Select(it => it.Id).Order());
        foreach (JsonNode shown in Manifest.Studies)
        {
            string id = $"{shown["id"]}";
            if ($"{shown["name"]}" == Manifest.Workers)
            {
                await AssertJournalCountsAsync(studies, id, token);
            }
            else if ($"{shown["status"]}" == "running")
            {
                AssertWentOn(shown, await studies.WaitForResultAsync(id, token));
            }
            else
            {
                AssertKept(shown, JsonNode.Parse((await studies.GetStatusAsync(id, token)).Result.ToJson()), id);
            }
        }

        List<ExperimentState> states = await experiments.ListAsync(null, token).ToListAsync(token);
        Assert.Equal([Manifest.Unfinished, Manifest.Finished], states.Select(state => state.Id));
        Assert.Equal(Manifest.Values, (await experiments.ReadAsync(states[1], token)).Select(run => run.Value));
        ExperimentResult finished = await experiments.GetResultAsync(Manifest.Finished, token);
        Assert.Equal("experiment", finished.Name);
        Assert.Empty(ComparisonView.Of(finished.Comparison, finished.PlannedRuns).Problems[0].Curves!);
        ExperimentState resumed = await experiments.WaitAsync(states[0], null, token);
        Assert.Equal((StudyStatus.Completed, Manifest.Values.Length), (resumed.Status, resumed.Done));
    }

    public void Dispose() => Directory.Delete(root, recursive: true);

    /// <summary>The budget covers every point, so any search asks for just those that have no answer.</summary>
    private async Task AssertJournalCountsAsync(StudyOperations studies, string id, CancellationToken token)
    {
        Assert.True(await studies.Workers.AnswerAsync(id, Manifest.Worker, Manifest.Held, new Answer(0, -1), token));
        await studies.Workers.LeaveAsync(id, Manifest.Worker, token);
        ConcurrentQueue<string> asked = [];

        StudyResult result = await studies.WorkAsync(id, AnswerAsync, 1, token);

        string[] all = [.. Manifest.Answered, Manifest.HeldPoint, .. asked];
        Assert.Equal((Manifest.Points, Manifest.Points), (all.Length, all.Distinct().Count()));
        Assert.Equal((StudyStatus.Completed, Manifest.Answered[0]), (result.Status, $"{result.Best!.Variables}"));

        Task<Answer> AnswerAsync(Point point, CancellationToken stop)
        {
            asked.Enqueue($"{point}");
            return Task.FromResult(new Answer(0, -1));
        }
    }

    /// <summary>One stored record.</summary>
    internal sealed record Row(string Service, string Record, long Key0, long Key1, string Key, byte[] Payload);
}
