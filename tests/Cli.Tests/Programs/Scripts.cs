using System.Diagnostics;
using System.Globalization;

namespace ChaosOpt.Cli.Tests.Programs;

/// <summary>Shell scripts as users' programs, since they start in a millisecond, and the traces they leave.</summary>
internal static class Scripts
{
    public static void WriteScript(this Workspace workspace, string name, string body)
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("The programs are shell scripts.");
            return;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(workspace.PathOf(name))!);
        workspace.Write(name, $"#!/bin/sh\n{body}\n");
        File.SetUnixFileMode(
            workspace.PathOf(name), UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    /// <summary>The whole lines that scripts have appended to a file so far.</summary>
    public static string[] LinesOf(this Workspace workspace, string name) =>
        File.Exists(workspace.PathOf(name)) ? File.ReadAllText(workspace.PathOf(name)).Split('\n')[..^1] : [];

    /// <summary>The processes that still run, of those whose ids stand in the file <c>pids</c>.</summary>
    public static int[] Survivors(this Workspace workspace)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux tells a running process from a dead one's entry.");
        Assert.NotEmpty(workspace.LinesOf("pids"));
        return [.. workspace.LinesOf("pids").Select(line => int.Parse(line, CultureInfo.InvariantCulture)).Where(Runs)];
    }

    public static async Task WaitUntilAsync(Func<bool> condition)
    {
        long start = Stopwatch.GetTimestamp();
        while (!condition())
        {
            Assert.True(Stopwatch.GetElapsedTime(start) < TimeSpan.FromMinutes(1), "It never happened.");
            await Task.Delay(10);
        }
    }

    private static bool Runs(int id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }
}
