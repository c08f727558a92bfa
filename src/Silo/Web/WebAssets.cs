using System.Collections.Frozen;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace ChaosOpt.Silo.Web;

/// <summary>The browser's files, by names such as <c>charts/figure.js</c>. The page and reports share them.</summary>
internal static partial class WebAssets
{
    /// <summary>The style sheet of the page and of every report.</summary>
    public const string StyleSheet = "style.css";

    /// <summary>The product's mark, which is also the icon of a browser's tab.</summary>
    public const string Icon = "icon.svg";

    /// <summary>Chart.js with its licences, or an empty module in a build without npm.</summary>
    public const string ChartLibrary = "vendor/chart.js";

    private const string Prefix = "web/";

    private static readonly FrozenDictionary<string, string> Files = Load();

    /// <summary>The names of all the files.</summary>
    public static IEnumerable<string> Names => Files.Keys;

    /// <summary>The text of a file that must exist.</summary>
    public static string Text(string name) =>
        Files.GetValueOrDefault(name) ?? throw new InvalidOperationException($"No web asset is named '{name}'.");

    /// <summary>A module, and all that it imports at any depth, each once.</summary>
    public static IReadOnlyList<string> ModulesOf(string entry)
    {
        List<string> modules = [entry];
        for (var i = 0; i < modules.Count; i++)
        {
            var imports = Import().Matches(Text(modules[i])).Select(match => match.Groups["name"].Value);
            modules.AddRange([.. imports.Except(modules)]);
        }

        return modules;
    }

    /// <summary>How a Content-Security-Policy admits this inline script or style.</summary>
    public static string PolicyHash(string text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    private static FrozenDictionary<string, string> Load()
    {
        // Windows builds name the resources with backslashes.
        var files = typeof(WebAssets).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .ToDictionary(name => name[Prefix.Length..].Replace('\\', '/'), name => Resource(name)!);

        // The source map is not shipped, so a browser's tools must not ask for it.
        files[ChartLibrary] = Resource("npm/chart.js") is { } code
            ? $"/*\nChart.js\n\n{Resource("npm/chart.js/licence")}\n"
                + $"@kurkle/color\n\n{Resource("npm/color/licence")}*/\n"
                + SourceMap().Replace(code, "")
            : "// This build has no Chart.js.\n";
        return files.ToFrozenDictionary();
    }

    private static string? Resource(string name)
    {
        if (typeof(WebAssets).Assembly.GetManifestResourceStream(name) is not { } stream)
        {
            return null;
        }

        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    [GeneratedRegex("""^(?:import\s*|(?:import|export)\s[^;"'()=]*?\sfrom\s*)["'](?<name>[^"']+)["']""",
        RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex("^//# sourceMappingURL=.*$", RegexOptions.Multiline)]
    private static partial Regex SourceMap();
}
