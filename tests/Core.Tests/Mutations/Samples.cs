using System.Text.Json;
using ChaosOpt.Algorithms;
using ChaosOpt.Tests.Data;
using ChaosOpt.Tests.Files;

namespace ChaosOpt.Tests.Mutations;

/// <summary>Sound inputs for each reader, which between them use every key and form.</summary>
internal static class Samples
{
    public const string Fit = """
        seed = 1
        objective = { fit = "y ~ a*x + b", data = "rows", weights = "1/(1 + abs(x))" }
        variables = { a = [-10, 10], b = [-10, 10] }
        """;

    /// <summary>A fit with named columns, dates, groups of text and an index from a column.</summary>
    public const string LogFit = """
        seed = 1
        [objective]
        fit = "level.mm ~ (k[g + 1] + gain*(arm == 'drug'))*exp(-days(date)/tau) + hours(clock)"
        data = "log"
        columns = ["date", "clock", "arm", "g", "level.mm"]
        [variables]
        k = { min = 0, max = 9, size = 2 }
        gain = [-9, 9]
        tau = [1, 9]
        """;

    public static readonly string[] Logs =
    [
        "2025-03-10T08:00:00.5+01:00,23:59,drug,0,5\n2025-03-11T08:00Z,00:01,NA,1,4\n2025-03-12 09:30Z,0:02,none,1,3\n",
        "Logger 7\n\n12/03/2025\t11:59:58 PM\tdrug\t0\t5,5\n13/03/2025\t12:00:01 AM\tcontrol\t1\t4\nEND OF LOG\n",
        "# a b c d e\n10-Mar-25 01:30.5 drug 0 5\n\n# a b c d e\n20250311 25:00:00 'x' 1 4\n",
    ];

    public const string Known = """
        seed = 1
        objective = { external = true, constraints = "r <= 9" }
        search.known = "known.csv"
        [variables]
        r = { min = 1e-3, max = 10, scale = "log" }
        n = { min = 1, max = 5, type = "integer", size = 2 }
        alloy = { choices = ["steel", "Brass"] }
        """;

    public static readonly string[] KnownTables =
    [
        "evaluation,island,r,n[1],n[2],alloy,value,violation\n1,1,0.5,1,2,steel,3.25,0\n2,1,10,5,5,Brass,-1,0.5\n",
        "Alloy;Value;n[2];n[1];r\nbrass;1,5;3;4;0,001\nsteel;;1;1;2\n\"steel\";7e2;2;2;9,5\n",
    ];

    /// <summary>They use the variables of <see cref="Formulas.SampleStudy"/>.</summary>
    public static readonly string[] Formulas =
    [
        "10*4 + sum(i, 1, 4, x[i]^2 - 10*cos(2*pi*x[i]))",
        "if(alloy == \"steel\" and a >= 1.5e-3, hypot(a, b), -`flow rate`**2) < 7",
        "0 <= prod(i, 1, 3, sum(j, i, 3, x[j + 1]/größe)) <= max(a, 2, b)",
        "not layers[1] != 'wood' or x[round(a)] == 3",
        "sum(i, 1, 4, if(i > 1, x[i - 1], x[mod(2*i, 4) + 1])*pow(radius, i)) >= atan2(b, 2)/log(3)",
        "layers[2] == alloy and sum(k, -2, 2, sum(m, 1, abs(k), x[2*m - 1]^-3)) > exp(sqrt(0.5))",
        "voigt(a - 1, radius, gamma(b)) + erf(a)*erfc(-b)/lgamma(x[1]) == sinc(a)*besselj0(b) - besselj1(x[2])",
        "expm1(log1p(radius)) - asinh(a)*acosh(b) + atanh(1/größe) == 2.5e-17",
    ];

    /// <summary>Loops, which are constraints and no formulas.</summary>
    public static readonly string[] Constraints =
    [
        "all(i, 1, 3, 0 <= x[i + 1] - x[i] <= max(a, 2*b)) and a < b",
        "all(i, 1, 4, all(j, i, 4, i == j or abs(x[i] - x[j]) >= sum(k, i, j, x[k]/größe)))",
        "all(k, 1, 2, layers[k] != 'wood' and sqrt(max(abs(a - k), b)) == radius^k)",
    ];

    public static readonly string[] Points =
    [
        """
        {"a": 1, "b": -3e2, "x": [1, 2, 3, 4.5], "radius": "inf", "größe": 0, "flow rate": 7, "alloy": "steel",
        """ + """ "layers": ["wood", "it's"]}""" + "\n",
    ];

    public static readonly string[] Tables =
    [
        "x,y\n1,3\n2,5\n3,7.3\n4,9\n5,11.1\n6,12.9\n",
        "sep=;\nRun 2\n\nx;y;note\n[s];[m]\n1.234,5;2,5;\"a;\nb\"\n2;NA;\n3;-4,25;ok\n",
        "# x y\n  1.0D+00  2.500-101\n  2   4 # why\n  3   6\n",
        "x    y  the note\n1  2.5  none\n2  3.5  run 2\n",
        "     x    y\n0    1  2.5\n1    2  3.5\n",
        "| x | y |\n|---|---|\n| 1 | 2 |\n| 3 | 5 |\n",
        "Data:  y (m)  x (s)\n  2  1\n  4  2\n\nPoints: 2\n",
        "# 'x' 'y' note\n1,2,a\n2,4\n\n# 'x' 'y' note\n3,6\n>>>End<<<\n",
        "x,y\n" + string.Concat(Enumerable.Range(0, 110).Select(i => $"{i},{i}.5e-1\n")),
        .. Enumerable.Range(0, 8).Select(seed => new RandomTable(seed).Text),
    ];

    public static readonly string[] Studies =
    [
        SampleStudies.Toml.Replace("map = \"skew-tent\", ", ""),
        SampleStudies.Json.Replace("\"map\": \"skew-tent\", ", ""),
        Fit,
        LogFit,
        """
        objective.fit = "y ~ a*minutes(t) + (arm != 'a')"
        objective.data = { t = ["10:00", "10:30", "11:15:20"], arm = ["a", "b", "a"], y = [1, 2, 3] }
        variables.a = [0, 1]
        """,
        Known,
        .. ((string[])["beam", "cooling", "egg-holder", "parking", "spring", "suspension", "worker"]).Select(
            name => Example($"{name}.toml")),
        """
        [objective]
        benchmark = "rastrigin"
        dimension = 3
        shift = 7
        bounds = [-5, 10]
        constraints = ["x[1] >= 1"]
        """,
        """{"objective": {"benchmark": "bbob-f21", "dimension": 2, "instance": 3}, "stop": {"time": "2.5 s"}}""",
        """
        [objective]
        fit = "log(y) ~ p[1]*x^p[2] + k"
        data = { x = [1, 2, 3, 4, 5], y = [2, 4.5, 5, nan, 9] }
        weights = "x - 1"
        loss = "soft_l1"
        loss_scale = 0.5
        let = { k = "n/2" }
        [variables]
        p = { min = -3, max = 3, size = 2, start = 1 }
        n = { min = 1, max = 9, type = "integer", scale = "log" }
        [search.known]
        "p[1]" = [1, 2]
        "p[2]" = [0.5, 0]
        n = [1, 3]
        value = [4, 2]
        """,
        """
        {"objective": {"command": ["sim", "{x}", 3], "timeout": 5, "noisy": true}, "variables": {"x": [0, 1]},
        "search": {"islands": 2, "known": {"columns": ["x", "value"], "rows": [[0.5, 1], [1, "nan"]], "leftOut": 1}}}
        """,
        """
        objective.formula = "if(on, t[1], t[2]) + n"
        stop.patience = 20
        [variables]
        t = { min = 0.1, max = 2, step = 0.25, size = 2, start = 0.35 }
        n = { min = -4, max = 9, step = 3, type = "integer" }
        on = { choices = [true, false], start = true }
        [search]
        known = { a = [0.1, 0.6], b = [1.1, 0.2], n = [2, 5], on = [true, "FALSE"], f = [2.1, 3] }
        known_columns = { t = ["a", "b"], value = "f" }
        """,
        """
        variables = { x = { min = 0, max = 1, size = 2 }, alloy.choices = ["tin", "zinc"] }
        [objective]
        command = ["sim", "{x[2]:+012.5e}", "{x:.3f}", "{alloy:>8}", "{{x}}"]
        files = "mesh"
        keep = "all"
        retries = 2
        outputs = ["time"]
        read = { value = { file = "out/a.txt" }, mass = { file = "b", after = "M =" } }
        """,
        StudyFile.ToJson(new Study
        {
            Objective = new FitObjective("y ~ a*x + b", Fits.SampleFits.Five),
            Variables = Fits.SampleFits.AAndB,
        }),
    ];

    /// <summary>A study for each algorithm, which states all of its options that have a fixed default.</summary>
    public static readonly string[] Searches =
    [
        .. AlgorithmCatalogue.All.Select(algorithm => $$"""
            objective.formula = "(x - 1)^2 + n*y"
            variables = { x = [-5, 5], y = [1, 2], n = { min = 0, max = 3, type = "integer" } }
            [search]
            algorithm = "{{algorithm.Name}}"
            islands = 2
            [search.options]
            {{string.Concat(algorithm.Options.Select(Line))}}
            """),
    ];

    public static readonly string[] Experiments =
    [
        """
        name = "all keys"
        problems = ["sphere", "six-hump-camel", { study = "fit.toml", optimum = 0.015, target = 1 }]
        dimensions = [2, 3]
        shifts = 2
        seeds = "1-3, 7"
        budget = "20 * D"
        precision = 1e-3
        early_stop = false
        [[algorithms]]
        name = "chaos"
        options = { map = ["uniform", "sine"] }
        [[algorithms]]
        name = "pso"
        label = "few"
        particles = 9
        islands = 2
        topology = "star"
        """,
        """
        {"algorithms": {"de": {}, "usual": {"name": "auto"}}, "dimension": 2, "seed": 5, "budget": {"per_dim": 50},
        "problems": [{"benchmark": "bbob", "functions": "1-2", "instances": [1, 4]},
        {"name": "step", "shift": 3, "bounds": [-1, 3], "budget": 70},
        {"study": {"name": "hill", "objective": {"formula": "x^2", "goal": "max"}, "variables": {"x": [0, 1]}}}]}
        """,
        """
        algorithms = "random"
        evaluations = 30
        [problems."near"]
        benchmark = "ackley"
        dimensions = "2..3"
        bounds = [-1, 1]
        shifts = [4, 5]
        """,
    ];

    public static string Example(string name)
    {
        using var reader = new StreamReader(typeof(Samples).Assembly.GetManifestResourceStream($"examples/{name}")!);
        return reader.ReadToEnd();
    }

    private static string Line(Option option) =>
        option.Default is null ? "" : $"{option.Name} = {JsonSerializer.Serialize(option.Default)}\n";
}
