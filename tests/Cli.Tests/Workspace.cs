namespace ChaosOpt.Cli.Tests;

/// <summary>A user's folder, in which commands are typed.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("chaosopt-cli-");

    public string Folder => folder.FullName;

    public static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "examples", name);

    public string PathOf(string name) => Path.Combine(Folder, name);

    public void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    public CliProcess Start(params string[] arguments) => new(Folder, arguments);

    public async Task<Outcome> RunAsync(params string[] arguments)
    {
        using CliProcess process = Start(arguments);
        return await process.EndAsync();
    }

    public void Dispose() => folder.Delete(recursive: true);
}
