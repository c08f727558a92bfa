namespace ChaosOpt.Measurements.Slow;

/// <summary>Runs the problems as workers' studies in this process, and prints the scores as Markdown tables.</summary>
internal sealed class SlowSuite(Settings settings)
{
    public async Task RunAsync()
    {
        List<Run> runs = [];
        foreach (string algorithm in settings.Algorithms)
        {
            foreach (Simulator simulator in settings.Problems)
            {
                foreach (int number in settings.Instances)
                {
                    runs.Add(await RunAsync(algorithm, simulator, number));
                }
            }
        }

        PrintProblems(runs);
        Console.WriteLine();
        PrintFamilies(runs);
    }

    private static void PrintRow(IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    private static void PrintHead(string[] cells)
    {
        PrintRow(cells);
        PrintRow(cells.Select(_ => "---"));
    }

    private static string Mean(IEnumerable<Run> runs) => $"{runs.Average(run => Instance.Score(run.Regret)):F3}";

    private static void PrintFamilies(List<Run> runs)
    {
        PrintHead(["algorithm", .. runs.Select(run => run.Simulator.Family).Distinct(), "mean", "ms a call"]);
        foreach (IGrouping<string, Run> own in runs.GroupBy(run => run.Algorithm))
        {
            string time = $"{own.Sum(run => run.Time.TotalMilliseconds) / own.Sum(run => run.Calls):F2}";
            PrintRow([own.Key, .. own.GroupBy(run => run.Simulator.Family).Select(Mean), Mean(own), time]);
        }
    }

    private void PrintProblems(List<Run> runs)
    {
        PrintHead(["family", "problem", .. settings.Algorithms.Distinct()]);
        foreach (IGrouping<(string Family, string Name), Run> own in
            runs.GroupBy(run => (run.Simulator.Family, run.Simulator.Name)))
        {
            PrintRow([own.Key.Family, own.Key.Name, .. own.GroupBy(run => run.Algorithm).Select(Mean)]);
        }
    }

    private async Task<Run> RunAsync(string algorithm, Simulator simulator, int number)
    {
        var instance = new Instance(simulator, number);
        var study = new Study
        {
            Seed = (1000 * number) + 1,
            Objective = new ExternalObjective { Noisy = simulator.IsNoisy },
            Variables = instance.Variables,
            Search = new() { Algorithm = algorithm, Options = settings.Options, Concurrency = settings.Concurrency },
            Stop = new StopRules { Evaluations = (long)Math.Round(simulator.Budget * settings.BudgetFactor) },
        };
        TimeSpan start = Environment.CpuUsage.TotalTime;
        StudyResult result = await Optimizer.RunAsync(study, (point, _) => Task.FromResult(Call(instance, point)));
        TimeSpan time = Environment.CpuUsage.TotalTime - start;
        double regret = instance.Regret(result.Best?.Variables);
        if (settings.Show is not null || regret < -1e-6)
        {
            Console.WriteLine(
                $"{algorithm} {simulator.Name}/{number}: regret {regret:G3}, {result.Evaluations} calls, "
                + $"{result.FailedEvaluations} failed, {result.Status}");
        }

        return new Run(algorithm, simulator, regret, result.Evaluations, time);
    }

    private Answer Call(Instance instance, Point point)
    {
        Answer answer = instance.Call(point);
        if (settings.Show == "calls")
        {
            Console.WriteLine($"{answer.Value,12:G7} regret {instance.Regret(point),9:G3}  {point}");
        }

        return answer;
    }

    /// <summary>One study. Its time is all that the process spent, of which the problem takes little.</summary>
    private sealed record Run(string Algorithm, Simulator Simulator, double Regret, long Calls, TimeSpan Time);
}
