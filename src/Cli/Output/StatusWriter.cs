using System.Text;

namespace ChaosOpt.Cli.Output;

/// <summary>
/// Writes lines to a terminal above a status line, which it redraws in place. It moves the cursor by carriage returns
/// alone, so it can never erase another line. Threads share it.
/// </summary>
internal sealed class StatusWriter(TextWriter terminal) : TextWriter
{
    private readonly Lock gate = new();
    private string status = "";
    private int drawn;
    private bool isInLine;

    public override Encoding Encoding => terminal.Encoding;

    /// <summary>Replaces the status, which must be narrower than the terminal. An empty one clears it.</summary>
    public void Show(string line)
    {
        lock (gate)
        {
            if (line != status)
            {
                status = line;
                terminal.Write(Draw(isInLine ? "" : status));
            }
        }
    }

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        if (string.IsNullOrEmpty(value))
        {
            return;
        }

        lock (gate)
        {
            isInLine = !value.EndsWith('\n');
            terminal.Write(Draw("") + value + Draw(isInLine ? "" : status));
        }
    }

    /// <summary>What puts a line in the place of the drawn one, and leaves the cursor at its start.</summary>
    private string Draw(string line)
    {
        string padded = line.PadRight(drawn);
        drawn = line.Length;
        return padded == "" ? "" : $"\r{padded}\r";
    }
}
