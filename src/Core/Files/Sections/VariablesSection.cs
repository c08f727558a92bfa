using System.Text.Json;
using ChaosOpt.Files.Writing;

namespace ChaosOpt.Files.Sections;

/// <summary>Reads and writes <c>[variables]</c>.</summary>
internal static class VariablesSection
{
    public static TableKeys Keys { get; } = new(
        "to a variable, as in x = { min = 0, max = 1 }",
        ["min", "max", "step", "type", "scale", "size", "start", "choices"]);

    public static Variable[] Read(Node table) => [.. table.AsTable().Children.Select(ReadVariable)];

    public static void Write(Utf8JsonWriter json, IReadOnlyList<Variable> variables)
    {
        json.WriteStartObject("variables");
        foreach (Variable variable in variables)
        {
            json.WriteStartObject(variable.Name);
            if (variable.Kind == VariableKind.Choice)
            {
                WriteValues(json, variable, "choices", variable.Choices);
            }
            else
            {
                json.WriteReal("min", double.IsNegativeInfinity(variable.Min) ? null : variable.Min);
                json.WriteReal("max", double.IsPositiveInfinity(variable.Max) ? null : variable.Max);
                json.WriteString("type", variable.Kind == VariableKind.Whole ? "integer" : "real");
                json.WriteWord<Scale>("scale", variable.Scale);
            }

            json.WriteReal("step", variable.Step);
            json.WriteWhole("size", variable.Size);
            WriteValues(json, variable, "start", variable.Start);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteValues(Utf8JsonWriter json, Variable variable, string name, IReadOnlyList<Value> values)
    {
        string key = $"variables.{variable.Name}.{name}";
        json.WriteList(name, values, value => json.WriteScalar(value.Boxed, key));
    }

    private static Variable ReadVariable(Node node)
    {
        if (node.Kind != NodeKind.Table)
        {
            return ReadShortForm(node);
        }

        StudySection.Schema.Check(node, Keys);
        Variable variable = node["choices"] is { } choices ? ReadChoice(node, choices) : ReadRange(node);
        return variable with
        {
            Size = node["size"]?.AsInt(),
            Start = [.. node["start"]?.AsOneOrMany().Select(each => ReadValue(each, variable)) ?? []],
        };
    }

    private static Variable ReadShortForm(Node node)
    {
        const string Forms = "[min, max] or a table such as { min = 0, max = 1 }";
        const string ChoiceAdvice = " For a choice among values, write { choices = [...] }.";
        if (node.Kind != NodeKind.List)
        {
            string home = StudySection.Schema.HomeOf(node.Name);
            throw node.Expected(Forms, home.Length > 0 ? home : " A constant goes under [objective.let].");
        }

        // Two texts are more likely a choice than bounds in quotes, so neither is assumed.
        return node.Children is [var min, var max]
            && (min.Kind, max.Kind) is not ((NodeKind.Text, NodeKind.Text) or (NodeKind.Boolean, _))
            ? Variable.Real(node.Name, min.AsNumber(), max.AsNumber())
            : throw node.Error($"Expected two numbers, [min, max].{ChoiceAdvice}");
    }

    private static Variable ReadChoice(Node table, Node choices) =>
        (table["min"] ?? table["max"] ?? table["step"] ?? table["type"] ?? table["scale"]) is { } stray
            ? throw stray.Error("This key does not go with 'choices', which lists every value of the variable.")
            : Variable.Choice(table.Name, choices.AsList().Select(choice => choice.AsValue()));

    private static Variable ReadRange(Node table)
    {
        bool isWhole = table["type"]?.AsWord("real", "integer") == "integer";
        double min = table["min"]?.AsNumber() ?? double.NegativeInfinity;
        double max = table["max"]?.AsNumber() ?? double.PositiveInfinity;
        Variable variable = !isWhole ? Variable.Real(table.Name, min, max) : Variable.Whole(
            table.Name,
            double.IsNegativeInfinity(min) ? long.MinValue : table["min"]!.AsLong(),
            double.IsPositiveInfinity(max) ? long.MaxValue : table["max"]!.AsLong());
        return variable with
        {
            Scale = table["scale"]?.AsEnum<Scale>() ?? Scale.Linear,
            Step = table["step"] is { } step ? ReadValue(step, variable).Number : null,
        };
    }

    private static Value ReadValue(Node value, Variable variable) => variable.Kind switch
    {
        VariableKind.Choice when variable.Choices is [{ Flag: not null }, ..] => value.AsFlag(),
        VariableKind.Choice => value.AsValue(),
        VariableKind.Whole when value.HasThreeZeros => (double)value.AsLong(),
        _ => value.AsNumber(),
    };
}
