using System.Collections.ObjectModel;
using System.ComponentModel;
using System.Text;

namespace ChaosOpt.Client.Programs.Processes;

/// <summary>
/// Kills a program's process group if this process dies first, even by kill -9. It is a small shell that waits for the
/// end of a pipe, which the system closes whatever happens here. Where there is no shell, nothing is watched.
/// It learns a program's id only after the start, but before the program is sent its point.
/// </summary>
internal sealed class Watchdog : IDisposable
{
    private const string Script = """while read -r id; do last=$id; done; [ -z "$last" ] || kill -s KILL -- -$last""";

    private readonly IChildProcess? shell;

    public Watchdog()
    {
        try
        {
            var launch = new Launch("/bin/sh", ["-c", Script], "/", ReadOnlyDictionary<string, string>.Empty);
            shell = OperatingSystem.IsWindows() ? null : launch.Start();
        }
        catch (Win32Exception)
        {
            shell = null;
        }
    }

    /// <summary>Watches this program in place of the one before; or none.</summary>
    public void Watch(IChildProcess? program)
    {
        try
        {
            shell?.Input.Write(Encoding.ASCII.GetBytes($"{program?.Id}\n"));
        }
        catch (IOException)
        {
            // Someone has killed the shell. Programs still end in every ordinary way.
        }
    }

    public void Dispose() => shell?.Dispose();
}
