using System.Diagnostics;
using System.Globalization;
using System.Reflection;

namespace ChaosOpt.Measurements.Speed;

/// <summary>The <c>chaosopt</c> command as its own project builds it, in a folder with the given files.</summary>
internal sealed class Command : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("chaosopt-benchmark-").FullName;

    public Command(params (string Name, string Text)[] files)
    {
        foreach ((string name, string text) in files)
        {
            File.WriteAllText(Path.Combine(folder, name), text);
        }
    }

    public static string Assembly { get; } = typeof(Command).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(each => each.Key == "Command").Value!;

    public static string Program => Path.ChangeExtension(Assembly, null);

    /// <summary>Times any program in the folder, from its start to its end. GNU time gives its memory.</summary>
    public async Task<Sample> TimeAsync(string program, string arguments, Func<string, double> readBest)
    {
        var start = new ProcessStartInfo("time", $"-f %M \"{program}\" {arguments}") { WorkingDirectory = folder };
        long started = Stopwatch.GetTimestamp();
        (int code, string output, string errors) = await Child.RunAsync(start);
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return code != 0 ? throw new IOException($"{program} {arguments} ended with {code}: {errors}") : new Sample(
            1 / seconds,
            readBest(output),
            1024 * double.Parse(errors.TrimEnd().Split('\n')[^1], CultureInfo.InvariantCulture));
    }

    /// <summary>Gives what it printed, if it ended with that code.</summary>
    public async Task<string> RunAsync(string arguments, int code, params (string Name, string Value)[] settings)
    {
        var start = new ProcessStartInfo("dotnet", $"\"{Assembly}\" {arguments}") { WorkingDirectory = folder };
        foreach ((string name, string value) in settings)
        {
            start.Environment[name] = value;
        }

        (int ended, string output, string errors) = await Child.RunAsync(start);
        return ended == code ? output : throw new IOException($"chaosopt {arguments} ended with {ended}: {errors}");
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);
}
