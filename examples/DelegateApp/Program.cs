// Tunes a PID controller with a simulation that is a C# method, in this process or as the worker of a cluster:
//   dotnet run --project examples/DelegateApp -- [HOST:PORT]
using ChaosOpt;
using ChaosOpt.Client;

var study = new Study
{
    Name = "pid",
    Seed = 1,
    Objective = new ExternalObjective(),
    Variables =
    [
        Variable.Real("kp", 0.1, 10) with { Scale = Scale.Log },
        Variable.Real("ki", 0.01, 10) with { Scale = Scale.Log },
        Variable.Real("kd", 0, 10),
    ],
    Stop = new StopRules { Evaluations = 600 },
};

StudyResult result;
if (args is [var gateway])
{
    await using var client = new ChaosOptClient(new ChaosOptClientOptions { Gateway = gateway });
    result = await client.RunAsync(study, Simulate, parallelism: 4);
}
else
{
    result = await Optimizer.RunAsync(study, Simulate, parallelism: 4);
}

Console.WriteLine(FormattableString.Invariant(
    $"After {result.Evaluations} simulations the error is {result.Best!.Value:F4}, with {result.Best.Variables}."));
return result.Best.Feasible ? 0 : 1;

// The response of three lags in a row to a step: its summed error, and an overshoot that may be 5% at most.
static Answer Simulate(Point gains)
{
    const double Dt = 0.01;
    (double kp, double ki, double kd) = (gains["kp"], gains["ki"], gains["kd"]);
    double first = 0, second = 0, output = 0, integral = 0, error = 0, peak = 0;
    for (int step = 0; step < 2000; step++)
    {
        double miss = 1 - output, slope = second - output;
        double drive = (kp * miss) + (ki * integral) - (kd * slope);
        output += Dt * slope;
        second += Dt * (first - second);
        first += Dt * (drive - first);
        integral += Dt * miss;
        error += Dt * Math.Abs(miss);
        peak = Math.Max(peak, output);
    }

    return peak > 100 ? Answer.Failed("The loop is unstable.") : new Answer(error, peak - 1.05);
}
