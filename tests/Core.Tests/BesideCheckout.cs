namespace ChaosOpt.Tests;

/// <summary>Other people's reference data, which are not part of the project and may lie beside its folder.</summary>
internal static class BesideCheckout
{
    /// <summary>The project's own folder.</summary>
    public static DirectoryInfo? Checkout { get; } = Above(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>The file's full path; null where it is absent.</summary>
    public static string? Find(string path) =>
        Checkout?.Parent is { } beside && Path.Combine(beside.FullName, path) is var full && File.Exists(full)
            ? full
            : null;

    private static DirectoryInfo? Above(DirectoryInfo? folder) =>
        folder is null || File.Exists(Path.Combine(folder.FullName, "ChaosOpt.sln")) ? folder : Above(folder.Parent);
}
