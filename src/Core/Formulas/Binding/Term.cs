using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Space;

namespace ChaosOpt.Formulas.Binding;

/// <summary>What an expression stands for: a number, a text in quotes, or a variable or column of texts.</summary>
/// <param name="Node">The number, or the place of the text among the choices.</param>
/// <param name="Text">The text in quotes.</param>
/// <param name="Choice">The variable or column.</param>
internal readonly record struct Term(Node? Node, string? Text = null, TextChoice? Choice = null)
{
    public bool IsNumber => Text is null && Choice is null;

    public static Term Of(Node node, Field field) =>
        new(node, Choice: field.Texts is { } texts ? new TextChoice(field.Name, texts, IsColumn: false) : null);
}

/// <summary>A variable or a column, and the texts that it may hold.</summary>
internal sealed record TextChoice(string Name, IReadOnlyList<string> Texts, bool IsColumn);
