using System.ComponentModel;
using ChaosOpt.Text;

namespace ChaosOpt.Client.Programs;

/// <summary>Finds the file that a command names, and says why one cannot be started.</summary>
internal static class ProgramFile
{
    private const int NotFound = 2;
    private const int NotAProgram = 8;
    private const int Denied = 13;

    private const UnixFileMode Executable =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <summary>A path counts from the folder. A bare name is looked for on the PATH, and then in the folder.</summary>
    /// <exception cref="ProgramException">There is no such file.</exception>
    public static string Find(string name, string folder)
    {
        bool bare = Path.GetFileName(name) == name;
        string[] places = bare ? [.. ListIn("PATH"), ""] : [""];
        string[] endings = OperatingSystem.IsWindows() ? [.. ListIn("PATHEXT"), ""] : [""];
        string[] files =
        [
            .. places
                .SelectMany(place => endings.Select(end => Path.GetFullPath(Path.Combine(folder, place, name + end))))
                .Where(File.Exists),
        ];
        if ((Array.Find(files, MayRun) ?? files.FirstOrDefault()) is { } file)
        {
            return file;
        }

        string where = bare ? $"on the PATH or in {folder}" : $"at {Path.GetFullPath(name, folder)}";
        string advice = name.Contains(' ', StringComparison.Ordinal) || name is ['~' or '$', ..]
            ? " There is no shell: each word stands alone, and nothing is expanded."
            : "";
        throw new ProgramException($"The program {Wording.Quote(name)} was not found {where}.{advice}");
    }

    public static ProgramException CannotStart(string file, Win32Exception error)
    {
        string advice = (OperatingSystem.IsWindows() ? 0 : error.NativeErrorCode) switch
        {
            Denied => " Make it executable with chmod +x, or name its interpreter before it.",
            NotAProgram => " A script needs a first line such as #!/bin/sh, or its interpreter's name before it.",
            NotFound when File.Exists(file) =>
                " The interpreter in its first line is missing, or that line has a Windows line ending.",
            _ => "",
        };
        return new ProgramException($"The program {file} cannot be started: {error.Message.TrimEnd('.')}.{advice}");
    }

    private static string[] ListIn(string variable) =>
        Environment.GetEnvironmentVariable(variable)?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        ?? [];

    private static bool MayRun(string file)
    {
        try
        {
            return OperatingSystem.IsWindows() || (File.GetUnixFileMode(file) & Executable) != 0;
        }
        catch (IOException)
        {
            // A link to nothing.
            return false;
        }
    }
}
