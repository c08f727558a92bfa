using ChaosOpt.Formulas.Reading;
using ChaosOpt.Space;

namespace ChaosOpt.Formulas.Instructions;

/// <summary>Instructions that run in order: the whole program, or the body of a loop.</summary>
internal sealed class Block
{
    public List<Instruction> Instructions { get; } = [];

    /// <summary>The elements written in it whose indices are known, and so can be checked.</summary>
    public List<ElementUse> Elements { get; } = [];

    /// <summary>The loops directly in it.</summary>
    public List<LoopNode> Loops { get; } = [];

    /// <summary>How often it runs for one point, as the range check counts.</summary>
    public long Passes { get; set; }
}

/// <summary>An element as written, with the known conditions of the <c>if</c>s around it.</summary>
internal sealed record ElementUse(ElementSyntax Syntax, Field Field, Node Index, Guard? Guard);

/// <summary>A branch of an <c>if</c>, which is taken where the condition's truth is <c>When</c>.</summary>
internal sealed record Guard(Node Condition, bool When, Guard? Outer);
