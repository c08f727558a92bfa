using ChaosOpt.Measurements.Cluster;
using ChaosOpt.Measurements.Speed;
using ChaosOpt.Measurements.Workers;

Dictionary<string, Func<string[], Task>> suites = new()
{
    ["speed"] = SpeedSuite.RunAsync,
    ["cluster"] = ClusterSuite.RunAsync,
    ["faults"] = FaultsSuite.RunAsync,
    ["workers"] = WorkersSuite.RunAsync,
    ["trials"] = TrialsSuite.RunAsync,
};

if (args is not [var name, .. var rest] || !suites.TryGetValue(name, out Func<string[], Task>? suite))
{
    Console.Error.WriteLine($"Name a suite: {string.Join(", ", suites.Keys)}. See docs/measurements.md.");
    return 2;
}

await suite(rest);
return Environment.ExitCode;
