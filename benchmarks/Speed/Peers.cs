using System.Diagnostics;
using System.Globalization;

namespace ChaosOpt.Measurements.Speed;

/// <summary>Builds and runs the drivers in peers/.</summary>
internal static class Peers
{
    private static readonly Lazy<Task<string>> PagmoDriver = new(() => BuildAsync(
        "pagmo_throughput.cpp", "g++", "-O2 -std=c++17 -I/usr/include/eigen3 -lpagmo -lboost_serialization -ltbb"));

    public static Contender Pagmo(string algorithm, int dimension, long evaluations, int population) => async seed =>
        Read(await RunAsync(await PagmoDriver.Value, $"{algorithm} rastrigin {dimension} {evaluations} {population} {seed}"));

    private static Sample Read(string output)
    {
        double[] numbers = [.. output.Split(' ').Select(each => double.Parse(each, CultureInfo.InvariantCulture))];
        return new Sample(numbers[0], numbers[1]);
    }

    private static async Task<string> BuildAsync(string file, string compiler, string flags)
    {
        string source = Path.Combine(AppContext.BaseDirectory, "peers", file);
        string program = Path.ChangeExtension(source, null);
        if (File.GetLastWriteTimeUtc(program) < File.GetLastWriteTimeUtc(source))
        {
            await RunAsync(compiler, $"\"{source}\" -o \"{program}\" {flags}");
        }

        return program;
    }

    private static async Task<string> RunAsync(string program, string arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException(
            $"{program} failed. On Debian, the peers need: apt-get install g++ libpagmo-dev libeigen3-dev");
    }
}
