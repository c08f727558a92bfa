using System.Text.Json;
using ChaosOpt.Rounds;
using ChaosOpt.Text;
using ChaosOpt.Trials;

namespace ChaosOpt.Client.Workers;

/// <summary>
/// A file of one worker's undelivered answers, a line of JSON for each. It is locked while its worker lives, so that
/// others in the same folder leave it alone.
/// </summary>
internal sealed class AnswerFile : IDisposable
{
    private readonly FileStream file;

    private AnswerFile(string path, FileMode mode) =>
        file = new FileStream(path, mode, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);

    public string Name => file.Name;

    /// <summary>Where a folder's answers go if its disk is full: a folder of the user's, perhaps on another.</summary>
    public static string SpareOf(string folder) => Path.Combine(
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "chaosopt",
        "undelivered",
        StudyId.Hash(Path.GetFullPath(folder))[..16]);

    public static AnswerFile Create(string folder) => new(
        Path.Combine(Directory.CreateDirectory(folder).FullName, $"answers-{Guid.NewGuid():N}.jsonl"),
        FileMode.CreateNew);

    /// <summary>Opens, one by one, the files that workers have left in a folder.</summary>
    public static IEnumerable<AnswerFile> LeftIn(string folder) =>
        (Directory.Exists(folder) ? Directory.GetFiles(folder, "answers-*.jsonl") : [])
            .Select(TryOpen)
            .OfType<AnswerFile>();

    public static byte[] Lines(IEnumerable<KeptAnswer> answers) =>
        [.. answers.SelectMany(answer => StateJson.Write(answer).Append((byte)'\n'))];

    /// <summary>Takes room now with blank lines, which answers overwrite once the disk has none left.</summary>
    public void Reserve(int bytes) =>
        RandomAccess.Write(file.SafeFileHandle, Enumerable.Repeat((byte)'\n', bytes).ToArray(), 0);

    public void Append(IEnumerable<KeptAnswer> answers)
    {
        file.Write(Lines(answers));
        file.Flush(flushToDisk: true);
    }

    public List<KeptAnswer> Read()
    {
        using var reader = new StreamReader(file, leaveOpen: true);
        string[] lines = reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Select(TryParse).OfType<KeptAnswer>()];
    }

    public void Delete()
    {
        Dispose();
        File.Delete(Name);
    }

    public void Dispose() => file.Dispose();

    private static AnswerFile? TryOpen(string path)
    {
        try
        {
            return new AnswerFile(path, FileMode.Open);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Its worker is alive, another has just taken it, or it is another user's.
            return null;
        }
    }

    /// <summary>Null for a line that a kill or a full disk has cut short.</summary>
    private static KeptAnswer? TryParse(string line)
    {
        try
        {
            KeptAnswer? kept = JsonSerializer.Deserialize<KeptAnswer>(line, StateJson.Options);
            return kept?.Answer is null ? null : kept with { Trial = TrialId.Parse(kept.Trial).ToString() };
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            return null;
        }
    }
}

/// <summary>An answer, and the <see cref="ChaosOpt.Trial.Id"/> of its trial.</summary>
internal sealed record KeptAnswer(string Trial, Answer Answer);
