using System.Globalization;
using System.IO.Compression;
using System.Reflection.PortableExecutable;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace ChaosOpt.Package.Tests;

public sealed class InstallTests(PackedClone clone) : IClassFixture<PackedClone>
{
    private static readonly string[] Libraries = ["Client", "Core", "Grains", "Grains.Interfaces", "Silo"];

    private static string Version => typeof(InstallTests).Assembly.GetName().Version!.ToString(3);

    [Fact]
    public async Task The_installed_tool_solves_the_parking_study()
    {
        Outcome run = await clone.RunAsync(
            [clone.Tool, "run", clone.Source("examples/parking.toml"), "--seed", "2", "--json"]);

        Assert.Equal(47.577943, (double)run.Json["best"]!["value"]!, 1e-6);
    }

    [Fact]
    public async Task The_installed_tool_reports_a_fit_with_charts_and_has_their_licence()
    {
        await clone.RunAsync([clone.Tool, "run", clone.Source("examples/cooling.toml"), "--report", "fit.html"]);

        string report = File.ReadAllText(clone.Workspace.PathOf("fit.html"));
        string module = Regex.Match(report, """vendor/chart\.js":("[^"]*")""").Groups[1].Value;
        byte[] code = Convert.FromBase64String(JsonSerializer.Deserialize<string>(module)!.Split(',')[1]);
        Assert.Matches(@"Chart\.js v\d", Encoding.UTF8.GetString(code));
        string licence = Assert.Single(
            Directory.GetFiles(clone.Workspace.PathOf("tool"), "chart.js.md", SearchOption.AllDirectories));
        Assert.Contains("Chart.js Contributors", File.ReadAllText(licence));
    }

    [Fact]
    public void The_installed_tool_names_the_licence_of_each_package_whose_code_it_holds()
    {
        string list = Assert.Single(
            Directory.GetFiles(clone.Workspace.PathOf("tool"), "packages.txt", SearchOption.AllDirectories));
        string licences = Path.GetDirectoryName(list)!, text = File.ReadAllText(list);
        JsonNode dependencies = JsonNode.Parse(File.ReadAllText(Path.Combine(licences, "..", "chaosopt.deps.json")))!;

        string[] held = [.. dependencies["targets"]![(string)dependencies["runtimeTarget"]!["name"]!]!.AsObject()
            .Where(each => (string?)dependencies["libraries"]![each.Key]!["type"] == "package")
            .Where(each => (each.Value!["runtime"] ?? each.Value["native"] ?? each.Value["runtimeTargets"]) is not null)
            .Select(each => each.Key.Replace('/', ' '))];
        Assert.Contains(held, package => package.StartsWith("SQLitePCLRaw.lib", StringComparison.Ordinal));
        Assert.All(held, package => Assert.Matches($"(?m)^{Regex.Escape(package)}: .*https://", text));
        Assert.Matches("(?m)^Npgsql .*: PostgreSQL, .*The Npgsql Development Team", text);
        Assert.Contains("Apache License", File.ReadAllText(Path.Combine(licences, "OpenTelemetry", "LICENSE.TXT")));
    }

    [Fact]
    public async Task The_sample_in_the_readme_of_Core_runs_against_its_package()
    {
        Outcome run = await clone.RunAsync(await clone.BuildAsync("ChaosOpt.Core", SampleOf("Core")));

        Assert.InRange(ValueIn(run), 0, 1e-6);
    }

    [Fact]
    public async Task The_sample_in_the_readme_of_Client_runs_against_its_package_and_the_installed_silo()
    {
        clone.Workspace.Write("study.toml", "objective.formula = '(x - 1)^2 + 7'\nvariables.x = [-5, 5]");
        using var silo = new CliProcess(
            [clone.Tool, "silo", "--silo-port", "0", "--gateway-port", "0", "--http-port", "0"],
            clone.Workspace.Folder,
            ("CHAOSOPT_DATABASE", ""));
        string[] application = await clone.BuildAsync("ChaosOpt.Client", SampleOf("Client"));
        string? ready = await silo.Output.ReadLineAsync(TestContext.Current.CancellationToken);
        Match gateway = Regex.Match(ready ?? "", "gateway ([^,]+),");
        Assert.True(gateway.Success, silo.Error);

        Outcome run = await clone.RunAsync([.. application, gateway.Groups[1].Value]);

        Assert.Equal(7, ValueIn(run), 1e-6);
    }

    [Fact]
    public void Each_library_has_its_readme_docs_and_symbols_and_needs_the_others_in_its_own_version()
    {
        IEnumerable<string> packed = Directory.GetFiles(clone.Packages, "*.nupkg")
            .Select(file => Path.GetFileName(file).Split($".{Version}")[0]["ChaosOpt.".Length..]);
        Assert.Equal(Libraries, packed.Where(name => name.Split('.')[0] != "Cli").Order(StringComparer.Ordinal));
        Assert.All(Libraries, name =>
        {
            using ZipArchive package = Open(name), symbols = Open(name, "snupkg");
            Assert.StartsWith($"# ChaosOpt.{name}", Read(package, "README.md"));
            Assert.Contains("<summary>", Read(package, $"lib/net10.0/ChaosOpt.{name}.xml"));
            Assert.NotNull(symbols.GetEntry($"lib/net10.0/ChaosOpt.{name}.pdb"));
            Assert.Equal(name == "Silo", package.GetEntry("licences/chart.js.md") is not null);
            Assert.Empty(ImagesIn(package));

            IEnumerable<string?> own = XDocument.Parse(Read(package, $"ChaosOpt.{name}.nuspec")).Descendants()
                .Where(each => each.Attribute("id")?.Value.StartsWith("ChaosOpt.", StringComparison.Ordinal) == true)
                .Select(each => each.Attribute("version")?.Value);
            Assert.Equal(name == "Core" ? [] : [$"[{Version}]"], own.Distinct());
        });
    }

    [Fact]
    public async Task Only_this_platforms_tool_is_precompiled_and_the_portable_one_gives_the_same_answer()
    {
        string[] others = [.. Directory.GetFiles(clone.Packages, "ChaosOpt.Cli.*.nupkg")
            .Select(file => Path.GetFileName(file).Split('.')[2]).Where(part => part.Contains('-'))];
        Assert.SkipWhen(others is [] && Environment.GetEnvironmentVariable("CI") is null or "", "No crossgen here.");
        using ZipArchive pointer = Open("Cli"), portable = Open("Cli.any"), native = Open($"Cli.{others.Single()}");
        Assert.StartsWith("# ChaosOpt.Cli", Read(pointer, "README.md"));
        Assert.Contains("Id=\"ChaosOpt.Cli.any\"", Read(pointer, "tools/any/any/DotnetToolSettings.xml"));
        Assert.Empty(ImagesIn(pointer).Concat(ImagesIn(portable)));
        Assert.Superset(new HashSet<string> { "chaosopt.dll", "Orleans.Runtime.dll" }, ImagesIn(native));
        Assert.Contains(native.Entries, entry => entry.Name == "chaosopt.pdb");

        await portable.ExtractToDirectoryAsync(clone.Workspace.PathOf("any"), TestContext.Current.CancellationToken);
        string[] study = ["run", clone.Source("examples/egg-holder.toml"), "--seed", "1", "--json"];
        Outcome expected = await clone.RunAsync([CliProcess.Dotnet, "any/tools/net10.0/any/chaosopt.dll", .. study]);
        Assert.Equal(expected.Answer, (await clone.RunAsync([clone.Tool, .. study])).Answer);
    }

    private static double ValueIn(Outcome run) =>
        double.Parse(run.Output.Split(" at ")[0], CultureInfo.CurrentCulture);

    private static string Read(ZipArchive package, string path)
    {
        using var reader = new StreamReader(Assert.Single(package.Entries, entry => entry.FullName == path).Open());
        return reader.ReadToEnd();
    }

    /// <summary>The assemblies that hold ReadyToRun code.</summary>
    private static HashSet<string> ImagesIn(ZipArchive package) => [.. package.Entries
        .Where(entry => Path.GetExtension(entry.Name) == ".dll" && IsImage(entry))
        .Select(entry => entry.Name)];

    private static bool IsImage(ZipArchiveEntry entry)
    {
        using Stream packed = entry.Open();
        using var bytes = new MemoryStream();
        packed.CopyTo(bytes);
        bytes.Position = 0;
        return new PEHeaders(bytes).CorHeader is { ManagedNativeHeaderDirectory.Size: > 0 };
    }

    private ZipArchive Open(string name, string extension = "nupkg") =>
        ZipFile.OpenRead(Path.Combine(clone.Packages, $"ChaosOpt.{name}.{Version}.{extension}"));

    private string SampleOf(string library)
    {
        using ZipArchive package = Open(library);
        return Read(package, "README.md").Split("```")[1]["csharp".Length..];
    }
}
