using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Client.Programs.Folders;

/// <summary>
/// The templates and files with which each call's folder starts. They are listed once. Links are followed, so a call
/// gets copies only, and cannot write through to an original.
/// </summary>
internal sealed class CallInputs
{
    /// <summary>Folders that lie deeper than this come from a link that leads back to its own folder.</summary>
    private const int Deepest = 32;

    private readonly string home;
    private readonly string store;

    // Each by its path in the call's folder.
    private readonly Dictionary<string, string> sources = [];
    private readonly Dictionary<string, TemplateFile> templates = [];
    private readonly HashSet<string> folders = [];

    /// <param name="objective">It names them.</param>
    /// <param name="home">The full path of the folder from which they are named.</param>
    /// <param name="store">The full path of the folder that holds the calls' folders. It is never copied.</param>
    /// <param name="layout">The variables.</param>
    /// <exception cref="StudyException">One is missing, or cannot be used.</exception>
    public CallInputs(CommandObjective objective, string home, string store, PointLayout layout)
    {
        (this.home, this.store) = (home, store);
        AddEach("files", objective.Files, (source, target) => Add(source, target, depth: 0));

        // An earlier result that came along could be taken for this call's.
        foreach (FileOutput output in objective.Read.Values)
        {
            sources.Remove(TargetOf(FullPath(output.File)));
        }

        AddEach("templates", objective.Templates, (source, target) =>
        {
            if (Directory.Exists(source))
            {
                throw new IOException($"{source} is a folder, not a file.");
            }

            Add(source, target, depth: 0);
            templates[target] = new TemplateFile(source, Path.GetRelativePath(home, source), layout);
        });
        Warnings =
        [
            .. templates.Values.SelectMany(template => template.Warnings),
            .. objective.Command.Skip(1).Where(IsLeftBehind).Select(argument =>
                $"The command names {Wording.Quote(argument)}, which is not copied to a call's folder. If the program "
                + "reads it, add it to 'files'."),
        ];
    }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A file's path in a call's folder; null where it is not copied.</summary>
    public string? CopyOf(string source) =>
        sources.GetValueOrDefault(TargetOf(source)) == source ? TargetOf(source) : null;

    public void WriteTo(string folder, Point point)
    {
        foreach (string inner in folders)
        {
            Directory.CreateDirectory(Path.Combine(folder, inner));
        }

        foreach ((string target, string source) in sources)
        {
            string copy = Path.Combine(folder, target);
            if (!templates.TryGetValue(target, out TemplateFile? template))
            {
                File.Copy(source, copy);
                continue;
            }

            File.WriteAllBytes(copy, template.Fill(point));
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(copy, File.GetUnixFileMode(source) | UnixFileMode.UserWrite);
            }
        }
    }

    private string FullPath(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path, home));

    /// <summary>What lies in the study's folder keeps its path. Anything else keeps only its name.</summary>
    private string TargetOf(string source)
    {
        string path = Path.GetRelativePath(home, source);
        bool isOutside = Path.IsPathRooted(path) || path.Split(Path.DirectorySeparatorChar)[0] == "..";
        return isOutside ? Path.GetFileName(source) : path == "." ? "" : path;
    }

    private bool IsLeftBehind(string argument) =>
        argument != "" && !Path.IsPathRooted(argument) && File.Exists(Path.Combine(home, argument))
        && !sources.ContainsKey(Path.GetRelativePath(home, FullPath(argument)));

    private void AddEach(string key, IReadOnlyList<string>? paths, Action<string, string> add)
    {
        foreach ((int place, string path) in (paths ?? []).Index())
        {
            try
            {
                add(FullPath(path), TargetOf(FullPath(path)));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new StudyException(FormattableString.Invariant($"objective.{key}[{place + 1}]"), error.Message);
            }
        }
    }

    private void Add(string source, string target, int depth)
    {
        if (Directory.Exists(source))
        {
            folders.Add(depth < Deepest ? target : throw new IOException($"A link leads in a circle: {source}"));
            foreach (string inner in Directory.EnumerateFileSystemEntries(source))
            {
                if (inner != store && Path.GetFileName(inner) != ProgramSettings.UsualStore)
                {
                    Add(inner, Path.Combine(target, Path.GetFileName(inner)), depth + 1);
                }
            }

            return;
        }

        if (!File.Exists(source) || File.ResolveLinkTarget(source, returnFinalTarget: true) is { Exists: false })
        {
            throw new IOException($"{source} was not found.");
        }

        if (!sources.TryAdd(target, source) && sources[target] != source)
        {
            throw new IOException($"{sources[target]} and {source} would have the same name in a call's folder.");
        }

        folders.Add(Path.GetDirectoryName(target)!);
    }
}
