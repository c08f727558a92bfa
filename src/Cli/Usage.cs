using System.CommandLine;
using System.CommandLine.Invocation;
using System.Text.RegularExpressions;
using ChaosOpt.Files.Sections;
using ChaosOpt.Text;

namespace ChaosOpt.Cli;

/// <summary>Puts what is wrong with a command line into one message.</summary>
internal static partial class Usage
{
    public static string? MistakeIn(ParseResult parsed, string[] args)
    {
        Command command = parsed.CommandResult.Command;
        if (parsed.Action is not ParseErrorAction && parsed.Action != command.Action)
        {
            // --help and --version answer whatever else the line holds.
            return null;
        }

        if (HasStrayDatabase(args))
        {
            return "An argument looks like a database's address or password, so it is not repeated here. It belongs "
                + "after --database, and a connection string needs quotes.";
        }

        string? mistake = UnknownCommand(parsed, command)
            ?? UnknownOption(args, command, parsed.Errors.Count > 0)
            ?? (parsed.Errors is [var first, ..] ? first.Message : null);
        string name = command is RootCommand ? command.Name : $"{parsed.RootCommandResult.Command.Name} {command.Name}";
        return mistake is null ? null : $"{mistake}\nSee '{name} --help'.";
    }

    // Whatever took it for a file, a number or a command would quote it in its error. The pattern is slow to start.
    private static bool HasStrayDatabase(string[] args) => args
        .TakeWhile(arg => arg != "--")
        .Where((arg, at) => (at == 0 || args[at - 1] != "--database") && arg.Split('=', ':')[0] != "--database")
        .Any(arg => arg.AsSpan().ContainsAny('=', ':') && Database().IsMatch(arg));

    [GeneratedRegex(@"(^|[=:])postgres(ql)?://|(^|[=:;\s])(password|pwd)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex Database();

    private static string? UnknownCommand(ParseResult parsed, Command command)
    {
        if (command.Subcommands.Count == 0 || parsed.UnmatchedTokens is not [[not '-', ..] typed, ..])
        {
            return null;
        }

        string advice = File.Exists(typed)
            ? $" To run that study, type 'chaosopt run {typed}'."
            : Vocabulary.Commands.For(typed, command.Subcommands.Select(each => each.Name));
        return $"There is no command {Wording.Quote(typed)}.{advice}";
    }

    // The parser would take a mistyped option for the name of a file.
    private static string? UnknownOption(string[] args, Command command, bool hasErrors)
    {
        string[] known = [.. command.Options.SelectMany(option => option.Aliases.Prepend(option.Name))];
        string? unknown = args
            .TakeWhile(arg => arg != "--")
            .Where(arg => arg.StartsWith("--", StringComparison.Ordinal) || (hasErrors && HasOneDash(arg)))
            .Select(arg => arg.Split('=', ':')[0])
            .FirstOrDefault(name => !known.Contains(name));
        if (unknown is null)
        {
            return null;
        }

        // A study's keys are of use only to the commands that start one.
        bool startsStudy = known.Contains("--algorithm");
        string advice = Vocabulary.Settings.Translate(unknown, known)
            ?? (startsStudy && unknown is ['-', '-', .. var key] && Vocabulary.Settings.Advise(key) is null
                && StudySection.Schema.HomeOf(key.Replace('-', '_')) is [_, ..] home
                    ? $"{home[..^1]}, in the study file."
                    : Vocabulary.Settings.For(unknown, known, startsStudy));
        return $"There is no option {Wording.Quote(unknown)}.{advice}";
    }

    private static bool HasOneDash(string arg) => arg is ['-', >= 'a' and <= 'z', ..] and not "-inf";
}
