using ChaosOpt.Client.Programs;
using ChaosOpt.Files;
using ChaosOpt.Silo.Server;

namespace ChaosOpt.Docs.Tests;

/// <summary>Runs every TOML and JSON block, and every example, in this process and on a small budget.</summary>
public sealed class StudyTests
{
    public static TheoryData<string> Blocks => Block.PlacesOf("toml", "json");

    public static TheoryData<string> Examples => [.. Page.FilesIn("examples", "*.toml")];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory, MemberData(nameof(Blocks))]
    public async Task Every_block_runs(string place)
    {
        Block block = Block.At(place);
        using Workspace workspace = block.Page.CreateWorkspace();
        workspace.Write("block", block.Text + WhatIsMissing(Document.Parse(block.Text, place).Root));

        await RunAsync(workspace.PathOf("block"));
    }

    [Theory, MemberData(nameof(Examples))]
    public Task Every_example_runs(string name) => RunAsync(Path.Combine(Page.Checkout, name));

    [Fact]
    public void The_design_example_finds_the_lightest_spring()
    {
        Study study = StudyFile.Load(Path.Combine(Page.Checkout, "examples", "spring.toml")) with { Seed = 1 };
        Solution best = Optimizer.Run(study, null, Cancellation).Best!;

        Assert.True(best.Feasible);
        Assert.InRange(best.Value, 0.012665, 0.01267);
    }

    /// <summary>The tables that make a fragment whole. Where they are needed, its variables are r and h.</summary>
    private static string WhatIsMissing(Node root)
    {
        bool Has(string key) => root[key] is not null;
        if (Has("algorithms") || Has("problems"))
        {
            return (Has("algorithms") ? "" : "[[algorithms]]\nname = 'de'\n")
                + (Has("problems") ? "" : "[[problems]]\nbenchmark = 'six-hump-camel'\n");
        }

        bool hasVariables = Has("variables") || root["objective"]?["benchmark"] is not null;
        return Has("ChaosOpt") ? ""
            : (Has("objective") ? "" : "[objective]\nexternal = true\n")
                + (hasVariables ? "" : "[variables]\nr = [1, 10]\nh = [1, 30]\n");
    }

    private static async Task RunAsync(string path)
    {
        Node root = Document.Load(path).Root;
        string folder = Path.GetDirectoryName(path)!;
        if (root["ChaosOpt"] is not null)
        {
            // Reading them opens no port and no database.
            _ = new SiloSettings(new SettingSources(new Dictionary<string, string> { ["--config"] = path }, _ => null));
        }
        else if (root["algorithms"] is not null)
        {
            Experiment experiment = ExperimentFile.Load(path);
            foreach (Study study in experiment.Problems.SelectMany(
                problem => experiment.Algorithms.Select(algorithm => algorithm.Enter(problem.Variant(0)))))
            {
                await SearchAsync(study, folder);
            }
        }
        else
        {
            await SearchAsync(StudyFile.Load(path), folder);
        }
    }

    private static async Task SearchAsync(Study study, string folder)
    {
        int budget = study.Objective is CommandObjective ? 4 : 300;
        study = study with { Seed = 1, Stop = study.Stop with { Evaluations = budget } };
        using var store = new Workspace();
        await using ProgramRunner? program =
            study.Objective is CommandObjective command ? new(command, folder, new() { Store = store.Folder }) : null;
        var ones = new Answer(1)
        {
            Outputs = ((study.Objective as WorkerObjective)?.Outputs ?? []).ToDictionary(name => name, _ => 1.0),
        };

        StudyResult result = await (study.Objective switch
        {
            CommandObjective => Optimizer.RunAsync(study, program!.CallAsync, cancellationToken: Cancellation),
            ExternalObjective => Optimizer.RunAsync(study, _ => ones, cancellationToken: Cancellation),
            _ => Optimizer.RunAsync(study, new RunOptions { Threads = 1 }, Cancellation),
        });

        Assert.Equal((StudyStatus.Completed, 0, null), (result.Status, result.FailedEvaluations, result.Message));
        Assert.NotNull(result.Best);
        Assert.Equal(0, result.Known?.Skipped ?? 0);
    }
}
