using System.ComponentModel;
using System.Diagnostics;
using ChaosOpt.Client.Programs;
using ChaosOpt.Client.Programs.Processes;

namespace ChaosOpt.Cli.Commands;

/// <summary>
/// Opens a page in the user's browser. The browser shares no stream with this process, and Ctrl+C does not reach it.
/// </summary>
internal static class UserBrowser
{
    private const string Placeholder = "%s";

    /// <summary>Tries the commands that BROWSER lists, or else the system's choice. False where none starts.</summary>
    public static bool TryOpen(Uri page)
    {
        string address = page.AbsoluteUri;
        string[] chosen = Environment.GetEnvironmentVariable("BROWSER")
            ?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];
        return chosen is not [] ? chosen.Any(command => TryStart(Words(command, address)))
            : OperatingSystem.IsWindows() ? TryStart([address])
            : OperatingSystem.IsMacOS() ? TryStart(["open", address])
            : TryStart(["xdg-open", address]) || TryStart(["wslview", address]);
    }

    /// <summary>A command is a file, or words between spaces. The address comes last, unless it has a place.</summary>
    private static string[] Words(string command, string address)
    {
        string[] words = File.Exists(command) ? [command] : command.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words.Skip(1).Any(word => word.Contains(Placeholder, StringComparison.Ordinal))
            ? Array.ConvertAll(words, word => word.Replace(Placeholder, address, StringComparison.Ordinal))
            : [.. words, address];
    }

    private static bool TryStart(string[] words)
    {
        try
        {
            if (OperatingSystem.IsWindows())
            {
                // This is Windows' way to open a document, and no command interpreter. It hands down no handle.
                Process.Start(new ProcessStartInfo(words[0], words[1..]) { UseShellExecute = true })?.Dispose();
                return true;
            }

            // A bare name must not find a file that merely lies in the current folder.
            string here = Environment.CurrentDirectory;
            string file = ProgramFile.Find(words[0], words[0].Contains('/') ? here : AppContext.BaseDirectory);
            Dictionary<string, string> environment = Environment.GetEnvironmentVariables().Keys.Cast<string>()
                .ToDictionary(name => name, name => Environment.GetEnvironmentVariable(name) ?? "");
            new Launch(file, words[1..], here, environment) { IsMute = true }.Start().Dispose();
            return true;
        }
        catch (Exception error) when (error is ProgramException or Win32Exception)
        {
            return false;
        }
    }
}
