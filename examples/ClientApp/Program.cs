// Has a cluster find the largest can that a sheet of metal makes. Start `chaosopt silo`, and then:
//   dotnet run --project examples/ClientApp -- [HOST:PORT]
using ChaosOpt;
using ChaosOpt.Client;

var study = new Study
{
    Name = "can",
    Seed = 1,
    Objective = new FormulaObjective("pi*r^2*h") { Goal = Goal.Maximize, Constraints = ["2*pi*r*(r + h) <= 600"] },
    Variables = [Variable.Real("r", 1, 20), Variable.Real("h", 1, 50)],
    Stop = new StopRules { Evaluations = 500_000 },
};

try
{
    await using var client = new ChaosOptClient(new ChaosOptClientOptions { Gateway = args.FirstOrDefault() });

    // The study has a seed, so a second run of this program finds the same study and does not start another.
    StudyState submitted = await client.SubmitAsync(study);
    await foreach (StudyState state in client.WatchAsync(submitted.Id))
    {
        Console.WriteLine($"{state.Id}: {state.Result.Status}, {state.Result.Evaluations} evaluations");
    }

    Solution best = (await client.WaitForResultAsync(submitted.Id)).Best!;
    Console.WriteLine(FormattableString.Invariant(
        $"The can holds {best.Value:F0} ml, with r = {best.Variables["r"]:F1} and h = {best.Variables["h"]:F1} cm."));
    return 0;
}
catch (Exception error) when (error is ClusterException or StudyException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
