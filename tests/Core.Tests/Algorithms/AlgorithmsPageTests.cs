using System.Globalization;
using ChaosOpt.Algorithms;

namespace ChaosOpt.Tests.Algorithms;

/// <summary>Holds docs/algorithms.md against the catalogue.</summary>
public sealed class AlgorithmsPageTests
{
    private static readonly string[] Sections = ReadPage().Split("\n## ");

    public static TheoryData<string> Names => IslandConformanceTests.Names;

    [Theory, MemberData(nameof(Names))]
    public void The_overview_has_a_row_for_each_algorithm(string name) =>
        Assert.Contains($"\n| [`{name}`](", Sections[0]);

    [Theory, MemberData(nameof(Names))]
    public void A_section_lists_exactly_the_options_of_its_algorithm_with_their_defaults(string name)
    {
        string section = Assert.Single(Sections[1..], each => each.Split('\n')[0].Contains($"`{name}`"));
        string common = Sections.Single(each => each.StartsWith("Islands", StringComparison.Ordinal));
        var rows = OptionRows(section).UnionBy(OptionRows(common), row => row.Name).ToDictionary();
        IReadOnlyList<Option> options = AlgorithmCatalogue.Find(name).Options;

        Assert.Equal(options.Select(option => option.Name).Order(), rows.Keys.Order());
        Assert.All(options, option => Assert.Equal(
            (option.Name, option.Default is int whole ? (double)whole : option.Default),
            (option.Name, ReadDefault(rows[option.Name]))));
    }

    /// <summary>A default is a literal in backticks. One that depends on the study is in words.</summary>
    private static object? ReadDefault(string cell) => cell switch
    {
        "`true`" => true,
        "`false`" => false,
        ['`', '"', .. string text, '"', '`'] => text,
        ['`', .. string number, '`'] => double.Parse(number, CultureInfo.InvariantCulture),
        _ => null,
    };

    private static IEnumerable<(string Name, string Default)> OptionRows(string section) => section.Split("\n\n")
        .Where(block => block.StartsWith("| option", StringComparison.Ordinal))
        .SelectMany(table => table.Trim().Split('\n').Skip(2))
        .Select(row => row.Split('|', StringSplitOptions.TrimEntries))
        .Select(cells => (cells[1].Trim('`'), cells[2]));

    private static string ReadPage()
    {
        using Stream page = typeof(AlgorithmsPageTests).Assembly.GetManifestResourceStream("algorithms.md")!;
        using var reader = new StreamReader(page);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
