using System.CommandLine;
using ChaosOpt.Silo.Embedded;

namespace ChaosOpt.Cli.Commands;

/// <summary>The options of a command that has an embedded silo.</summary>
internal sealed class StoreArguments
{
    private readonly Option<int?> threads = Flags.Count("--threads", "Threads that compute. Default: all processors.");
    private readonly Option<string> store = Store();
    private readonly Option<bool> fresh = new("--fresh") { Description = "Start over instead of resuming." };

    public StoreArguments(Command command) => Array.ForEach<Option>([threads, store, fresh], command.Add);

    public static Option<string> Store() => Flags.Path("--store", "DIR", "Where runs are kept. Default: .chaosopt");

    public EmbeddedRunOptions Read(ParseResult parsed)
    {
        var defaults = new EmbeddedRunOptions();
        return new EmbeddedRunOptions
        {
            Threads = parsed.GetValue(threads) ?? defaults.Threads,
            Store = parsed.GetValue(store) ?? defaults.Store,
            Fresh = parsed.GetValue(fresh),
        };
    }

    /// <exception cref="StudyException">An option is given that means nothing on a cluster.</exception>
    public void RefuseLocalOptions(ParseResult parsed)
    {
        if (Array.Find<Option>([threads, store], option => parsed.GetResult(option) is not null) is { } given)
        {
            throw new StudyException(given.Name, "A cluster's silos have their own. Give it to 'chaosopt silo'.");
        }
    }
}
