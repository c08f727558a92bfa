namespace ChaosOpt.Tests;

/// <summary>Other people's reference data, which are not part of the project and may lie beside its folder.</summary>
internal static class BesideCheckout
{
    /// <summary>The file's full path; null where it is absent.</summary>
    public static string? Find(string path)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "ChaosOpt.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.Parent is { } beside && Path.Combine(beside.FullName, path) is var full && File.Exists(full)
            ? full
            : null;
    }
}
