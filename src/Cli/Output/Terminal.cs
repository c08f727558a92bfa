using System.Globalization;
using System.Text;
using System.Text.Json;
using Microsoft.Win32.SafeHandles;

namespace ChaosOpt.Cli.Output;

/// <summary>
/// Standard output for results and standard error for the rest, both in UTF-8. Whatever is printed as a line has its
/// control characters spelled out, so that a user's text cannot steer the terminal.
/// </summary>
internal static class Terminal
{
    private const int BrokenPipe = 32;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    static Terminal()
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = Utf8;
        }
    }

    /// <summary>Standard output, for text that is not the user's. It is flushed when the command ends.</summary>
    public static TextWriter Out { get; } = new StreamWriter(Console.OpenStandardOutput(), Utf8);

    /// <summary>Standard error, for text that is not the user's.</summary>
    public static StatusWriter Err { get; } =
        new(new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true });

    /// <summary>The columns of standard output; null where it is not a terminal.</summary>
    public static int? Width => !Console.IsOutputRedirected && Console.WindowWidth is > 0 and var width ? width : null;

    public static void Print(string line) => Out.WriteLine(Safe(line));

    public static void PrintJson<T>(T value) =>
        Out.WriteLine(JsonSerializer.Serialize(value, JsonSerializerOptions.Web));

    /// <summary>Prints lines as they are made, and stops making them once nobody reads them.</summary>
    public static void Stream(IEnumerable<string> lines, bool flushEach)
    {
        try
        {
            using var output = new StreamWriter(OpenOutputThatBreaks(), Utf8) { AutoFlush = flushEach };
            foreach (string line in lines)
            {
                output.WriteLine(Safe(line));
            }
        }
        catch (IOException error) when (error.HResult == BrokenPipe)
        {
            // As in `chaosopt eval ... | head`: the reader has all that it wants.
        }
    }

    /// <summary>Tells the user something that is not the result.</summary>
    public static void Note(string line) => Err.WriteLine(Safe(line));

    /// <summary>A note that may have several lines.</summary>
    public static void Notes(string text) => Array.ForEach(text.Split(["\r\n", "\n"], StringSplitOptions.None), Note);

    public static void Error(string message) => Notes($"error: {message}");

    /// <summary>The text, with an escape for each character that would move the cursor or reorder a line.</summary>
    public static string Safe(string text) => !text.Any(Steers)
        ? text
        : string.Concat(text.Select(each =>
            Steers(each) ? "\\u" + ((int)each).ToString("X4", CultureInfo.InvariantCulture) : each.ToString()));

    private static bool Steers(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    // The console's own stream hides a closed pipe. A file keeps to it, since it shares its position with the shell.
    private static Stream OpenOutputThatBreaks()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var pipe = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!pipe.CanSeek)
            {
                return pipe;
            }

            pipe.Dispose();
        }

        return Console.OpenStandardOutput();
    }
}
