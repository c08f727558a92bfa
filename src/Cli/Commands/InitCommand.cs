using System.CommandLine;
using ChaosOpt.Cli.Output;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt init</c>: gives a commented study to start from.</summary>
internal sealed class InitCommand : Command
{
    private readonly Argument<string?> file = new("FILE")
    {
        Description = "A new file to write. Without it, the study is printed.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public InitCommand()
        : base("init", "Write a commented study to start from.")
    {
        Add(file);
        SetAction(parsed => Write(parsed.GetValue(file)));
    }

    private static void Write(string? path)
    {
        using var starter = new StreamReader(typeof(InitCommand).Assembly.GetManifestResourceStream("starter.toml")!);
        if (path is null or "-")
        {
            Terminal.Out.Write(starter.ReadToEnd());
            return;
        }

        try
        {
            using var created = new FileStream(path, FileMode.CreateNew);
            starter.BaseStream.CopyTo(created);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Path.Exists(path) ? "It already exists, and was not changed." : error.Message;
            throw new StudyException(null, cause, path);
        }

        Terminal.Note($"Wrote {path}. Edit it, then: chaosopt run {path}");
    }
}
