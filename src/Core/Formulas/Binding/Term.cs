using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Space;

namespace ChaosOpt.Formulas.Binding;

/// <summary>What an expression stands for: a number, a text in quotes, or a variable whose choices are texts.</summary>
/// <param name="Node">The number, or the place of the variable's text among its choices.</param>
/// <param name="Text">The text in quotes.</param>
/// <param name="Choice">The variable.</param>
internal readonly record struct Term(Node? Node, string? Text = null, Field? Choice = null)
{
    public bool IsNumber => Text is null && Choice is null;
}
