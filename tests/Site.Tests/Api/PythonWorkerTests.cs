using System.Diagnostics;

namespace ChaosOpt.Site.Tests.Api;

public sealed class PythonWorkerTests(SharedSilo silo)
{
    [Fact]
    public async Task The_example_gives_the_result_of_a_delegate_in_process()
    {
        string study = File.ReadAllText(Workspace.Example("worker.toml"));
        string id = await silo.Api.SubmitAsync(study, "?seed=1");

        await WorkAsync(Workspace.Example("worker.py"), id);

        StudyResult result = await silo.Api.ResultAsync(id);
        StudyResult expected = await Optimizer.RunAsync(
            StudyFile.Parse(study) with { Seed = 1 },
            (point, _) => Task.FromResult(Simulate(point["radius"], point["height"])),
            cancellationToken: TestContext.Current.CancellationToken);
        Samples.AssertSame(expected, result);

        // A can of a litre has the least surface where it is as high as wide.
        Assert.InRange(result.Best!.Value, 553.58, 560);

        static Answer Simulate(double radius, double height)
        {
            double lid = Math.PI * radius * radius;
            return new Answer((2 * lid) + (2 * Math.PI * radius * height), 1000 - (lid * height));
        }
    }

    [Fact]
    public async Task A_call_that_outlasts_a_lease_keeps_its_trial_and_an_exception_is_a_failure()
    {
        string slow = File.ReadAllText(Workspace.Example("worker.py"))
            .Replace("    lid = ", "    time.sleep(13)\n    lid = 1 / 0 + ", StringComparison.Ordinal);
        silo.Workspace.Write("slow.py", slow);
        string id = await silo.Api.SubmitAsync(File.ReadAllText(Workspace.Example("worker.toml")), "?evaluations=1");

        await WorkAsync(silo.Workspace.PathOf("slow.py"), $"{id}/");

        StudyResult result = await silo.Api.ResultAsync(id);
        Assert.Equal((1, 0), (result.FailedEvaluations, result.LostTrials));
        Assert.Contains("ZeroDivisionError", result.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_answer_may_hold_arrays_as_NumPy_makes_them()
    {
        // The standard library's arrays have NumPy's tolist, and are no JSON either.
        string arrays = File.ReadAllText(Workspace.Example("worker.py"))
            .Replace("[1000 - lid * height]", "__import__('array').array('d', [-1, -2])", StringComparison.Ordinal);
        silo.Workspace.Write("arrays.py", arrays);
        string id = await silo.Api.SubmitAsync(File.ReadAllText(Workspace.Example("worker.toml")), "?evaluations=1");

        await WorkAsync(silo.Workspace.PathOf("arrays.py"), id);

        Assert.Equal([1, 2], (await silo.Api.ResultAsync(id)).Best!.Constraints.Select(each => each.Margin));
    }

    private async Task WorkAsync(string script, string id)
    {
        string study = $"{silo.Api.Http.BaseAddress}{id}";
        using Process python = Process.Start(new ProcessStartInfo("python3", [script, study])
        {
            RedirectStandardError = true,
            Environment = { ["no_proxy"] = "*" },
        })!;
        try
        {
            Assert.Empty(await python.StandardError.ReadToEndAsync().WaitAsync(TimeSpan.FromMinutes(3)));
            await python.WaitForExitAsync();
            Assert.Equal(0, python.ExitCode);
        }
        finally
        {
            python.Kill();
        }
    }
}
