using ChaosOpt.Algorithms;

namespace ChaosOpt.Files;

/// <summary>What a command's options or a request's parameters put in the place of a study's own keys.</summary>
internal sealed record StudyOverrides
{
    public long? Seed { get; init; }

    public long? Evaluations { get; init; }

    public double? Target { get; init; }

    public TimeSpan? Time { get; init; }

    public long? Patience { get; init; }

    public string? Algorithm { get; init; }

    public int? Islands { get; init; }

    public int? Concurrency { get; init; }

    public AnswerOrder? Order { get; init; }

    /// <exception cref="StudyException">There is no such algorithm.</exception>
    public Study Apply(Study study)
    {
        SearchSettings search = Algorithm is null ? study.Search : WithAlgorithm(study.Search, Algorithm);
        return study with
        {
            Seed = Seed ?? study.Seed,
            Search = search with
            {
                Islands = Islands ?? search.Islands,
                Concurrency = Concurrency ?? search.Concurrency,
                Order = Order ?? search.Order,
            },
            Stop = study.Stop with
            {
                Evaluations = Evaluations ?? study.Stop.Evaluations,
                Target = Target ?? study.Stop.Target,
                Time = Time ?? study.Stop.Time,
                Patience = Patience ?? study.Stop.Patience,
            },
        };
    }

    /// <summary>The name of the override that set a key, and so is to blame for it; null where none did.</summary>
    public string? NameOf(string? key) => key switch
    {
        "seed" when Seed is not null => "seed",
        "stop.evaluations" when Evaluations is not null => "evaluations",
        "stop.target" when Target is not null => "target",
        "stop.time" when Time is not null => "time",
        "stop.patience" when Patience is not null => "patience",
        "search.algorithm" when Algorithm is not null => "algorithm",
        "search.islands" when Islands is not null => "islands",
        "search.concurrency" when Concurrency is not null => "concurrency",
        _ => null,
    };

    private static SearchSettings WithAlgorithm(SearchSettings search, string name)
    {
        Algorithm chosen = AlgorithmCatalogue.Find(name);

        // The file's options were written for another algorithm, and should not stand in the way of trying this one.
        return chosen.Name.Equals(search.Algorithm, StringComparison.OrdinalIgnoreCase) ? search : search with
        {
            Algorithm = chosen.Name,
            Options = search.Options.Where(given => chosen.Options.Any(own => own.Name == given.Key)).ToDictionary(),
        };
    }
}
