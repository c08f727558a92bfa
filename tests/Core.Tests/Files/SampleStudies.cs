namespace ChaosOpt.Tests.Files;

/// <summary>One study that uses every key of a formula objective, in both formats.</summary>
internal static class SampleStudies
{
    public const string Toml = """
        # Träger für 5 €
        name = "Träger"
        seed = 9223372036854775807

        [objective]
        formula = "k*r + n + sum(i, 1, 2, x[i]^2) + half"
        goal = "maximize"
        constraints = [
          "r <= 150",
          "n*r == 400",
        ]
        tolerance = 1e-4

        [objective.let]
        k = 2.5
        half = "rate/2"

        [variables]
        r = [10, 200]
        n = { min = 1, max = 99, type = "integer", start = 7 }
        rate = { min = 1e-6, max = 1, scale = "log" }
        x = { min = -5, max = 5, size = 2, start = [0.5, -0.0] }
        alloy = { choices = ["Stahl", "Güte €"], start = "Stahl" }

        [variables.gauge]
        choices = [0.5, 1, 4]

        [search]
        algorithm = "pso"
        islands = 4
        topology = "star"
        options = { particles = 50, inertia = 0.7, map = "skew-tent", restart = false }

        [stop]
        evaluations = 100_000
        target = 6059.72
        time = "1h30m"
        """;

    public const string Json = """
        // Träger für 5 €
        {
          "name": "Träger",
          "seed": 9223372036854775807,
          "objective": {
            "formula": "k*r + n + sum(i, 1, 2, x[i]^2) + half", /* a comment */
            "goal": "maximize",
            "constraints": ["r <= 150", "n*r == 400",],
            "tolerance": 0.0001,
            "let": { "half": "rate/2", "k": 2.5 },
            "benchmark": null
          },
          "variables": {
            "r": [10, 200],
            "n": { "min": 1, "max": 99.0, "type": "integer", "start": 7 },
            "rate": { "min": 1e-6, "max": 1, "scale": "log" },
            "x": { "min": -5, "max": 5, "size": 2, "start": [0.5, -0] },
            "alloy": { "choices": ["Stahl", "Güte €"], "start": "Stahl" },
            "gauge": { "choices": [0.5, 1, 4] }
          },
          "search": {
            "algorithm": "pso", "islands": 4, "topology": "star",
            "options": { "restart": false, "map": "skew-tent", "inertia": 0.7, "particles": 50.0 }
          },
          "stop": { "evaluations": 1e5, "target": 6059.72, "time": 5400 },
        }
        """;
}
