using System.Reflection;
using System.Text;
using ChaosOpt.Rounds;

namespace ChaosOpt.Cluster.Tests.Fixtures;

/// <summary>A copy of the command that differs only in its version, so that it computes the same bits.</summary>
internal static class OtherVersion
{
    public static string Name => $"9{ProductVersion.Current[1..]}";

    /// <summary>Makes the copy in a folder, and gives its path.</summary>
    public static string CopyTo(string folder)
    {
        string source = Path.GetDirectoryName(CliProcess.Command)!;
        Directory.CreateDirectory(folder);
        foreach (FileSystemInfo entry in new DirectoryInfo(source).EnumerateFileSystemInfos())
        {
            string copy = Path.Combine(folder, entry.Name);
            _ = entry is FileInfo file ? file.CopyTo(copy) : Directory.CreateSymbolicLink(copy, entry.FullName);
        }

        // An attribute's value is the bytes 1 and 0, the text's length, and the text.
        Assembly core = typeof(Study).Assembly;
        string version = core.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
        byte[] value = [1, 0, (byte)version.Length, .. Encoding.UTF8.GetBytes(version)];
        string library = Path.Combine(folder, Path.GetFileName(core.Location));
        byte[] bytes = File.ReadAllBytes(library);
        int at = bytes.AsSpan().IndexOf(value);
        Assert.True(at >= 0, "The command and the tests come from different builds.");
        bytes[at + 3] = (byte)'9';
        File.WriteAllBytes(library, bytes);
        return Path.Combine(folder, Path.GetFileName(CliProcess.Command));
    }
}
