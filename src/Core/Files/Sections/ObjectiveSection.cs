using System.Text.Json;
using ChaosOpt.Files.Writing;
using ChaosOpt.Fits;
using ChaosOpt.Text;

namespace ChaosOpt.Files.Sections;

/// <summary>
/// Reads and writes <c>[objective]</c>. A new kind of objective is a line in <see cref="Kinds"/> and a case in
/// <see cref="WriteKind"/>.
/// </summary>
internal static class ObjectiveSection
{
    private static readonly Kind[] Kinds =
    [
        new("formula", [], table => new FormulaObjective(table["formula"]!.AsText())),
        new("benchmark", ["dimension", "shift", "instance", "bounds"], ReadBenchmark),
        new("fit", ["data", "sheet", "columns", "weights", "loss", "loss_scale"], FitSection.Read),
        new("command", [.. CommandSection.Keys, "noisy", "outputs", "value"], CommandSection.Read),
        new("external", ["noisy", "outputs", "value"], ReadExternal),
    ];

    private static readonly string[] CommonKeys = ["goal", "constraints", "let", "tolerance"];

    public static TableKeys Keys { get; } = new(
        "under [objective]",
        [.. Kinds.Select(kind => kind.Key), .. CommonKeys, .. Kinds.SelectMany(kind => kind.OwnKeys).Distinct()]);

    public static Objective Read(Node table, string? folder)
    {
        if (table.Kind == NodeKind.Text)
        {
            throw table.Expected("a table", " Put formula = \"...\" under [objective].");
        }

        string? guest = folder is null && table["command"] is not null ? CommandSection.FilesLeftOut : null;
        Objective objective = KindOf(StudySection.Schema.Check(table, Keys, guest)).Read(table, folder);
        if (objective is WorkerObjective workers)
        {
            objective = workers with
            {
                Outputs = [.. table["outputs"]?.AsOneOrMany().Select(each => each.AsText()) ?? []],
                Value = table["value"]?.AsText(),
            };
        }

        return objective with
        {
            Goal = table["goal"] is { } goal ? ReadGoal(goal) : objective.Goal,
            Constraints = [.. table["constraints"]?.AsOneOrMany().Select(each => each.AsText()) ?? []],
            Let = table["let"]?.AsEntries().ToDictionary(each => each.Name, ReadLet) ?? objective.Let,
            StatedTolerance = table["tolerance"]?.AsNumber(),
        };
    }

    /// <summary>Reads <c>noisy</c>, also from places outside <c>[objective]</c> where it is as plain.</summary>
    public static Objective WithNoise(Objective objective, Node table, Node?[] strays)
    {
        Node[] given = [.. strays.Prepend(table["noisy"]).OfType<Node>()];
        return given switch
        {
            [] => objective,
            [_, var second, ..] => throw second.Error("This key is given twice. Keep the one under [objective]."),
            [var noisy] => objective is WorkerObjective worker
                ? worker with { Noisy = noisy.AsFlag() }
                : throw noisy.Error("This key goes with 'command' or 'external', under [objective]."),
        };
    }

    public static void Write(Utf8JsonWriter json, Objective objective, IReadOnlyList<Variable> variables, FitRows? rows)
    {
        json.WriteStartObject("objective");
        WriteKind(json, objective, variables, rows);
        if (objective is WorkerObjective workers)
        {
            json.WriteList("outputs", workers.AllOutputs, json.WriteStringValue);
            if (workers.Value is not null)
            {
                json.WriteString("value", workers.Value);
            }
        }

        json.WriteWord<Goal>("goal", objective.Goal);
        json.WriteList("constraints", objective.Constraints, json.WriteStringValue);
        json.WriteSorted("let", objective.Let, "objective.let");
        if (objective.HasScaledTolerance)
        {
            json.WriteNull("tolerance");
        }
        else
        {
            json.WriteReal("tolerance", objective.Tolerance);
        }

        json.WriteEndObject();
    }

    private static void WriteKind(
        Utf8JsonWriter json, Objective objective, IReadOnlyList<Variable> variables, FitRows? rows)
    {
        switch (objective)
        {
            case FormulaObjective formula:
                json.WriteString("formula", formula.Formula);
                break;
            case BenchmarkObjective benchmark:
                json.WriteString("benchmark", benchmark.Name);
                json.WriteWhole("dimension", benchmark.Dimension);
                json.WriteWhole("shift", benchmark.Shift);
                json.WriteWhole("instance", benchmark.Instance);
                json.WriteList<double>("bounds", benchmark.Bounds is var (min, max) ? [min, max] : [], json.WriteReal);
                break;
            case FitObjective fit:
                FitSection.Write(json, fit, variables, rows);
                break;
            case CommandObjective command:
                CommandSection.Write(json, command);
                break;
            case ExternalObjective external:
                json.WriteFlag("external", true);
                json.WriteFlag("noisy", external.Noisy);
                break;
            default:
                throw new StudyException("objective", "A C# function cannot be stored in a file or sent to a silo.");
        }
    }

    private static Kind KindOf(Node table)
    {
        Kind[] given = [.. Kinds.Where(kind => table[kind.Key] is not null).OrderBy(kind => table[kind.Key]!.Line)];
        if (given is not [Kind kind])
        {
            throw given is [var first, var second, ..]
                ? table[second.Key]!.Error($"A study has one objective. Keep '{first.Key}' or '{second.Key}'.")
                : table.Error($"It needs one of {Wording.List([.. Kinds.Select(each => each.Key)], "or")}.");
        }

        foreach (Node entry in table.AsEntries().Where(entry => !kind.OwnKeys.Contains(entry.Name)))
        {
            string[] owners = [.. Kinds.Where(each => each.OwnKeys.Contains(entry.Name)).Select(each => each.Key)];
            if (owners.Length > 0)
            {
                throw entry.Error($"This key goes with {Wording.List(owners, "or")}, not with '{kind.Key}'.");
            }
        }

        return kind;
    }

    private static BenchmarkObjective ReadBenchmark(Node table) => new(table["benchmark"]!.AsName())
    {
        Dimension = table["dimension"]?.AsInt(),
        Shift = table["shift"]?.AsLong(),
        Instance = table["instance"]?.AsInt(),
        Bounds = table["bounds"]?.AsRange() is var (min, max) ? (min.AsNumber(), max.AsNumber()) : null,
    };

    private static ExternalObjective ReadExternal(Node table) => table["external"]!.AsFlag()
        ? new()
        : throw table["external"]!.Expected("true", " Leave it out, and give another kind of objective.");

    private static Goal ReadGoal(Node goal) => goal.Text.ToLowerInvariant() switch
    {
        "min" or "minimise" => Goal.Minimize,
        "max" or "maximise" => Goal.Maximize,
        _ => goal.AsEnum<Goal>(),
    };

    private static string ReadLet(Node let) => let.Kind switch
    {
        NodeKind.Text => let.Text,
        NodeKind.Whole or NodeKind.Real when double.IsFinite(let.AsNumber()) => let.AsValue().ToString(),
        _ => throw let.Expected("a finite number or a formula in quotes", StudySection.Schema.HomeOf(let.Name)),
    };

    /// <summary>One kind of objective: the key that selects it, the keys that only it takes, and its reader.</summary>
    private sealed record Kind(string Key, string[] OwnKeys, Func<Node, string?, Objective> Read)
    {
        /// <summary>A kind that names no file, and so needs no folder.</summary>
        public Kind(string key, string[] ownKeys, Func<Node, Objective> read)
            : this(key, ownKeys, (table, _) => read(table))
        {
        }
    }
}
