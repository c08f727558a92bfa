using System.Collections;
using System.ComponentModel;
using System.Globalization;
using ChaosOpt.Client.Programs.Folders;
using ChaosOpt.Client.Programs.Processes;
using ChaosOpt.Problems;
using ChaosOpt.Space;

namespace ChaosOpt.Client.Programs;

/// <summary>Starts a program for a call, with its arguments and its environment.</summary>
internal sealed class ProgramLauncher
{
    private const string TrialVariable = "CHAOSOPT_TRIAL";
    private const string SlotVariable = "CHAOSOPT_SLOT";
    private const int TextFileBusy = 26;
    private const int MostStarts = 50;

    private readonly bool persistent;
    private readonly string home;
    private readonly CommandTemplate command;
    private readonly Dictionary<string, string> environment;
    private string? file;

    /// <exception cref="StudyException">The command or a template does not suit the variables.</exception>
    public ProgramLauncher(CommandObjective objective, string home, string store, PointLayout layout)
    {
        (persistent, this.home) = (objective.Persistent, home);
        command = new CommandTemplate(objective, layout);
        Inputs = objective.HasCallFolders ? new CallInputs(objective, home, store, layout) : null;
        environment = Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .ToDictionary(each => (string)each.Key, each => (string?)each.Value ?? "");
        environment.Remove(TrialVariable);
        if (persistent)
        {
            // Into a pipe, Python would hold its answers back, and both sides would wait for ever.
            environment.TryAdd("PYTHONUNBUFFERED", "1");
        }
    }

    /// <summary>What a call's own folder starts with; null where calls have none.</summary>
    public CallInputs? Inputs { get; }

    public IEnumerable<string> Warnings => command.Warnings.Concat(Inputs?.Warnings ?? []);

    /// <exception cref="ProgramException">The program cannot be started.</exception>
    public IChildProcess Start(ProgramCall call, int slot)
    {
        file ??= ProgramFile.Find(command.Program, home);
        string[] arguments = [.. command.Arguments(call.Point)];
        if (Array.Exists(arguments, argument => argument.Contains('\0', StringComparison.Ordinal)))
        {
            throw new ProgramException("A choice holds the character U+0000, which no argument can.");
        }

        Dictionary<string, string> own = new(environment)
        {
            ["PWD"] = call.Folder,
            [SlotVariable] = slot.ToString(CultureInfo.InvariantCulture),
        };
        if (!persistent)
        {
            own[TrialVariable] = call.Trial.ToString(CultureInfo.InvariantCulture);
        }

        // A program that is copied runs as its copy: it may be a template, or work in the folder where it lies.
        string program = Inputs?.CopyOf(file) is { } copy ? Path.Combine(call.Folder, copy) : file;
        for (int start = 1; ; start++)
        {
            try
            {
                return new Launch(program, arguments, call.Folder, own).Start();
            }
            catch (Win32Exception error) when (error.NativeErrorCode == TextFileBusy && start < MostStarts)
            {
                // A process that another call was starting while the copy was written still holds it open.
                Thread.Sleep(start);
            }
            catch (Win32Exception error)
            {
                throw ProgramFile.CannotStart(file, error);
            }
            catch (IOException error)
            {
                throw new ProgramException($"The program {file} cannot be started: {error.Message}");
            }
        }
    }
}

/// <summary>One try at a trial.</summary>
/// <param name="Point">The variables' values.</param>
/// <param name="Trial">The trial's number.</param>
/// <param name="Folder">Where the program runs.</param>
/// <param name="Outputs">The files that it is to write; null where it only prints its answer.</param>
internal sealed record ProgramCall(Point Point, long Trial, string Folder, OutputFiles? Outputs);
