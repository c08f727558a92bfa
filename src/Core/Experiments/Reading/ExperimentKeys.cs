using ChaosOpt.Files;
using ChaosOpt.Text;

namespace ChaosOpt.Experiments.Reading;

/// <summary>The keys of an experiment file. Each text has a key's usual spelling, and then its others.</summary>
internal static class ExperimentKeys
{
    /// <summary>What the top level says of all problems, and a problem's table of that one.</summary>
    private static readonly string[] Shared =
    [
        "dimensions dimension dims dim",
        "budget evaluations max_evaluations max_evals evals",
        "budget_per_variable budget_per_dimension budget_per_dim evaluations_per_variable evaluations_per_dimension "
        + "budget_multiplier",
        "instances instance",
        "shifts shift",
        "bounds",
        "functions function",
    ];

    public static TableKeySpellings Top { get; } = new(
        "at the top level, above the first [table]",
        [
            "name title",
            "algorithms algorithm solvers optimizers",
            "problems problem",
            "benchmarks benchmark",
            "suite suites",
            "studies study",
            "seeds seed runs repeats repetitions",
            "precision tolerance target_precision",
            "early_stop stop_early stop_at_target",
            .. Shared,
        ]);

    public static TableKeySpellings Algorithm { get; } =
        new("in an algorithm's table", ["algorithm", "name", "label", "options", "islands", "topology"]);

    public static TableKeySpellings Problem { get; } = new(
        "in a problem's table",
        [
            "benchmark benchmarks suite",
            "study studies file path",
            "name",
            "label",
            "optimum best best_known minimum maximum",
            "target",
            .. Shared,
        ],
        " An objective of your own goes in a study file, as in study = \"vessel.toml\".");

    public static TableKeySpellings Budget { get; } = new(
        "in the budget's table",
        [
            "evaluations total fixed",
            "per_variable per_dimension per_dim evaluations_per_variable evaluations_per_dimension",
        ]);

    private static Schema Schema { get; } =
        new(Vocabulary.Experiments, Top.Keys, Algorithm.Keys, Problem.Keys, Budget.Keys);

    /// <summary>What to say of a key that is none of that table's.</summary>
    public static string Explain(string key, TableKeySpellings keys) => keys == Top && key == "target"
        ? "A value to reach belongs in a problem's table. The error that counts as success is 'precision'."
        : Schema.Explain(Top.Usual(key) ?? Algorithm.Usual(key) ?? key, keys.Keys);
}
