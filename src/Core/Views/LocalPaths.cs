using System.Text.RegularExpressions;

namespace ChaosOpt.Views;

/// <summary>Cuts full paths down to their last part. A report is passed on, and a path names its author.</summary>
internal static partial class LocalPaths
{
    /// <summary>For a message, such as a program's stack trace.</summary>
    public static string Hide(string text) => Folders().Replace(QuotedFolders().Replace(text, ""), "");

    /// <summary>For one argument of a command, where a path ends only with the argument.</summary>
    public static string HideInArgument(string argument) => Hide(ArgumentFolders().Replace(argument, ""));

    /// <summary>With no quotes to go by, a folder's name is taken to have two words at most.</summary>
    [GeneratedRegex("""(?<![\w.)\]}/\\])(~|[A-Za-z]:|\\|file://)?[/\\]([^\s/\\"':<>]+( [^\s/\\"':<>]+)?[/\\]+)+""")]
    private static partial Regex Folders();

    [GeneratedRegex("""(?<=["'])(~|[A-Za-z]:)?[/\\][^"'\r\n]*[/\\]""")]
    private static partial Regex QuotedFolders();

    [GeneratedRegex("""(?<=^|^[-\w]+=)(~|[A-Za-z]:)?[/\\].*[/\\](?=.)""")]
    private static partial Regex ArgumentFolders();
}
