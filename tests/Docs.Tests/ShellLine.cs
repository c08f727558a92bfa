using System.Text.RegularExpressions;

namespace ChaosOpt.Docs.Tests;

/// <summary>Finds the calls of <c>chaosopt</c> in what a reader types.</summary>
internal static partial class ShellLine
{
    /// <summary>The arguments of each call in a line of shell, without their quotes.</summary>
    public static IEnumerable<string[]> CallsIn(string line) => Call()
        .Matches(line.Split(" #")[0])
        .Select(call => call.Groups["word"].Captures.Select(word => word.Value.Trim('"', '\'')).ToArray());

    /// <summary>The lines that are typed: all of a script, and those behind the prompt in a transcript.</summary>
    public static IEnumerable<string> TypedIn(Block block)
    {
        string[] lines = block.Text.Replace("\\\n", "", StringComparison.Ordinal).Split('\n');
        return block.Language switch
        {
            "sh" => lines,
            "console" => lines.Where(line => line is ['$', ' ', ..]).Select(line => line[2..]),
            _ => [],
        };
    }

    // The command stands first, after a pipe or '--', or in $(...). Its words end where the shell's own signs begin.
    [GeneratedRegex("""
        ((^\s*|[|;&]\s+|\$\(|\s--\s)chaosopt|dotnet\ run\ --project\ src/Cli\ .*?\ --(?=\ ))
        (\ +(?<word>"[^"]*"|'[^']*'|[^\s|&;<>)]+))+
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Call();
}
