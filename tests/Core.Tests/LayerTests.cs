using System.Text.RegularExpressions;

namespace ChaosOpt.Tests;

/// <summary>Holds the order of the folders that docs/architecture.md describes.</summary>
public sealed partial class LayerTests
{
    [Theory]
    [InlineData("Core", "ChaosOpt", "Text Numerics Space Trials Formulas Chaos Data Benchmarks Beliefs Fits Problems "
        + "Known Evaluation Algorithms Rounds Files Experiments Comparisons Reproduction Views")]
    [InlineData("Grains", "ChaosOpt.Grains",
        "Telemetry Health Placement Computing Storage Trials Index Islands Beliefs Studies Experiments")]
    [InlineData("Silo", "ChaosOpt.Silo", "Web Storage Reports Http Server Embedded")]
    public void A_folder_uses_only_the_folders_below_it(string project, string root, string lowestFirst)
    {
        string[] layers = lowestFirst.Split(' ');
        Dictionary<string, string> code = Directory
            .GetDirectories(Path.Combine(BesideCheckout.Checkout!.FullName, "src", project))
            .Where(folder => Path.GetFileName(folder) is not ("bin" or "obj"))
            .ToDictionary(folder => Path.GetFileName(folder), CodeOf);
        Assert.Equal(layers.Order(), code.Keys.Order());

        IEnumerable<string> upward =
            from lower in layers.Index()
            from upper in layers.Skip(lower.Index + 1)
            let types = string.Join('|', Declaration().Matches(code[upper]).Select(type => type.Groups[1].Value))
            let use = Regex.Match(code[lower.Item], $@"{Regex.Escape(root)}\.{upper}\b|(?<![\w.]){upper}\.({types})\b")
            where use.Success
            select $"{lower.Item} uses {use.Value}";

        Assert.Empty(upward);
    }

    private static string CodeOf(string folder) => string.Join('\n', Directory
        .EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
        .SelectMany(File.ReadLines)
        .Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal)));

    [GeneratedRegex(@"^internal [\w ]*(?:class|record|struct|interface|enum) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
