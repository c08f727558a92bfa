using ChaosOpt;
using ChaosOpt.Measurements.Slow;

try
{
    await new SlowSuite(Settings.Parse(args)).RunAsync();
    return 0;
}
catch (Exception error) when (error is FormatException or StudyException)
{
    Console.Error.WriteLine($"{error.Message}\n\n{Settings.Usage}");
    return 2;
}
