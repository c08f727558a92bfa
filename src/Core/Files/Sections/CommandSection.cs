using System.Text.Json;
using ChaosOpt.Files.Writing;

namespace ChaosOpt.Files.Sections;

/// <summary>Reads and writes a program's keys under <c>[objective]</c>.</summary>
internal static class CommandSection
{
    /// <summary>Stands in a stored study for the keys that name files. Users do not write it.</summary>
    public const string FilesLeftOut = "files_left_out";

    private static readonly string[] FileKeys = ["templates", "files", "read"];

    private static readonly TableKeys OutputKeys =
        new("in an output under [objective.read]", ["file", "after"]);

    public static string[] Keys { get; } = ["timeout", "persistent", "retries", "keep", .. FileKeys];

    /// <param name="table">The objective's table.</param>
    /// <param name="folder">Null for a study that came as text, and may name no file.</param>
    public static CommandObjective Read(Node table, string? folder)
    {
        Node command = table["command"]!;
        if (command.Kind == NodeKind.Text && command.Text.Any(char.IsWhiteSpace))
        {
            throw command.Expected("a list", " There is no shell, so list each word, as in [\"python3\", \"sim.py\"].");
        }

        if (folder is null && FileKeys.Select(key => table[key]).OfType<Node>().FirstOrDefault() is { } named)
        {
            throw named.Error(
                "Only a study that is loaded from a file can name files, since they belong to the machine that runs "
                + "the program. Give a worker its files with 'chaosopt work ID --study FILE'.");
        }

        // Only a whole number is sure to be spelt as the file spells it.
        return new([.. command.AsOneOrMany().Select(it => it.Kind == NodeKind.Whole ? it.Describe() : it.AsText())])
        {
            Timeout = table["timeout"]?.AsDuration(),
            Persistent = table["persistent"]?.AsFlag() ?? false,
            Retries = table["retries"]?.AsInt() ?? 0,
            Keep = table["keep"]?.AsEnum<KeptFolders>() ?? default,
            Templates = table["templates"]?.AsOneOrMany().Select(each => each.AsText()).ToArray(),
            Files = table["files"]?.AsOneOrMany().Select(each => each.AsText()).ToArray(),
            Read = (table["read"]?.AsEntries() ?? []).ToDictionary(each => each.Name, ReadOutput),
            HasFilesLeftOut = table[FilesLeftOut]?.AsFlag() ?? false,
        };
    }

    /// <summary>Writes what a cluster may know, which is no path but those in the command.</summary>
    public static void Write(Utf8JsonWriter json, CommandObjective command)
    {
        json.WriteList("command", command.Command, json.WriteStringValue);
        json.WriteDuration("timeout", command.Timeout);
        json.WriteFlag("persistent", command.Persistent);
        json.WriteFlag("noisy", command.Noisy);
        json.WriteWhole("retries", command.Retries == 0 ? null : command.Retries);
        json.WriteFlag(FilesLeftOut, command.NamesFiles || command.HasFilesLeftOut);
    }

    /// <summary>Writes, for a hash, what <see cref="Write"/> leaves out and can change a result.</summary>
    public static void WriteFiles(Utf8JsonWriter json, Objective objective)
    {
        if (objective is not CommandObjective { NamesFiles: true } command)
        {
            return;
        }

        json.WriteFlag("folders", command.HasCallFolders);
        json.WriteList("templates", command.Templates ?? [], json.WriteStringValue);
        json.WriteList("files", command.Files ?? [], json.WriteStringValue);
        IEnumerable<string?> outputs = command.Read
            .OrderBy(each => each.Key, StringComparer.Ordinal)
            .SelectMany(each => new[] { each.Key, each.Value?.File, each.Value?.After });
        json.WriteList("read", [.. outputs], json.WriteStringValue);
    }

    private static FileOutput ReadOutput(Node output)
    {
        const string Form = "{ file = \"result.out\", after = \"TOTAL MASS\" }";
        return output.Kind != NodeKind.Table ? throw output.Expected($"a table such as {Form}")
            : StudySection.Schema.Check(output, OutputKeys)["file"] is { } file
                ? new(file.AsText(), output["after"]?.AsText())
                : throw output.Error($"It needs a file, as in {Form}.");
    }
}
