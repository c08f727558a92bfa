using System.Text.Json;
using System.Text.Json.Serialization;
using ChaosOpt.Text;

namespace ChaosOpt.Client.Programs;

/// <summary>
/// The file in which an experiment with programs keeps each answer and each finished run, a line of JSON for each. An
/// unfinished run is resumed by a replay of its answers. Threads share it.
/// </summary>
internal sealed class ExperimentJournal : IDisposable
{
    private readonly Lock gate = new();
    private readonly FileStream file;

    // What the file held when it was opened.
    private readonly Dictionary<int, RunRecord> records = [];
    private readonly Dictionary<int, Dictionary<Guid, Answer>> answers = [];

    /// <exception cref="IOException">The file cannot be used, or is damaged.</exception>
    public ExperimentJournal(string path)
    {
        // A kill may have cut the last line short.
        ReadOnlySpan<byte> text = File.Exists(path) ? File.ReadAllBytes(path) : [];
        text = text[..(text.LastIndexOf((byte)'\n') + 1)];
        try
        {
            foreach (Range range in text.Split((byte)'\n'))
            {
                if (!text[range].IsEmpty)
                {
                    Load(StateJson.Read<JournalLine>(text[range]));
                }
            }
        }
        catch (Exception error) when (error is JsonException or FormatException or ArgumentException)
        {
            throw new IOException($"{path} is damaged, and was left as it is. --fresh starts over.", error);
        }

        file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);
        file.SetLength(text.Length);
        file.Position = text.Length;
    }

    public bool IsEmpty => records.Count + answers.Count == 0;

    /// <summary>Whether it has the run's record, or any of its answers.</summary>
    public bool Knows(int run) => records.ContainsKey(run) || answers.ContainsKey(run);

    public RunRecord? RecordOf(int run) => records.GetValueOrDefault(run);

    /// <summary>How many answers an unfinished run has.</summary>
    public int AnswersOf(int run) => answers.GetValueOrDefault(run)?.Count ?? 0;

    public Answer? Find(int run, Guid key) => answers.GetValueOrDefault(run)?.GetValueOrDefault(key);

    /// <param name="line">An answer or a run.</param>
    /// <param name="durably">Whether it must survive a power cut, and not only a kill.</param>
    /// <exception cref="IOException">It cannot be written.</exception>
    public void Add(JournalLine line, bool durably)
    {
        byte[] bytes = [.. StateJson.Write(line), (byte)'\n'];
        lock (gate)
        {
            file.Write(bytes);
            file.Flush(durably);
        }
    }

    public void Dispose() => file.Dispose();

    private void Load(JournalLine line)
    {
        if (line.Record is { } record)
        {
            records[line.Run] = record;
            answers.Remove(line.Run);
        }
        else
        {
            answers.TryAdd(line.Run, []);
            answers[line.Run][line.Key] = line.Answer ?? throw new JsonException("The line holds nothing.");
        }
    }
}

/// <summary>The answer to one trial of a run, or that run's record.</summary>
/// <param name="Run">The run's number.</param>
internal sealed record JournalLine(int Run)
{
    /// <summary>The trial's key.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Guid Key { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Answer? Answer { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RunRecord? Record { get; init; }
}
