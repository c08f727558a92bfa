using System.Diagnostics;
using System.Globalization;

namespace ChaosOpt.Measurements.Speed;

/// <summary>Builds and runs the drivers in peers/.</summary>
internal static class Peers
{
    private static readonly Lazy<Task<string>> PagmoDriver = new(() => BuildAsync(
        "pagmo_throughput.cpp", "g++", "-O2 -std=c++17 -I/usr/include/eigen3 -lpagmo -lboost_serialization -ltbb"));

    private static readonly Lazy<Task<string>> BareDriver =
        new(() => BuildAsync("bare_objective.c", "gcc", "-O3 -march=native -ffast-math -lm"));

    public static TimedSolver Pagmo(string algorithm, int dimension, long evaluations, int population) => async seed =>
    {
        string arguments = $"{algorithm} rastrigin {dimension} {evaluations} {population} {seed}";
        double[] numbers = Read(await RunAsync(await PagmoDriver.Value, arguments));
        return new Sample(numbers[0], numbers[1]);
    };

    /// <summary>Rastrigin's function in a vectorized C loop, with no search around it.</summary>
    public static TimedSolver BareObjective(int dimension) => async _ => new Sample(
        Read(await RunAsync(await BareDriver.Value, $"rastrigin {dimension} {200_000_000 / dimension}"))[0],
        double.NaN);

    private static double[] Read(string output) =>
        [.. output.Split(' ').Select(each => double.Parse(each, CultureInfo.InvariantCulture))];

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
        (int code, string output, string errors) = await Child.RunAsync(new ProcessStartInfo(program, arguments));
        return code == 0 ? output : throw new InvalidOperationException(
            $"{program} failed. On Debian, the peers need: apt-get install g++ libpagmo-dev libeigen3-dev\n{errors}");
    }
}
