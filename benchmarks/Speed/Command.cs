using System.Diagnostics;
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
