using System.Reflection;

namespace ChaosOpt.Cli.Tests;

/// <summary>The paths that the build hands to the tests, as <c>AssemblyMetadata</c> items.</summary>
internal static class BuildPath
{
    public static string Of(string name) => Path.GetFullPath(typeof(BuildPath).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>().Single(item => item.Key == name).Value!);
}
