using ChaosOpt;
using ChaosOpt.Measurements.Slow;

if (args is ["--help"])
{
    Console.WriteLine(Settings.Usage);
    return 0;
}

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
