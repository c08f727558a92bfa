using ChaosOpt.Formulas.Reading;
using ChaosOpt.Space;

namespace ChaosOpt.Formulas.Instructions;

/// <summary>A value in a compiled program. It is computed once, and may be the operand of many others.</summary>
internal abstract class Node(params Node[] operands)
{
    public Node[] Operands { get; } = operands;

    /// <summary>The depth of the innermost loop in which it changes; 0 outside all loops.</summary>
    public int Depth { get; init; }

    /// <summary>Whether it follows from constants and counters alone, so that the compiler can work it out.</summary>
    public bool IsKnown { get; init; }

    /// <summary>What its value depends on, directly or through its operands.</summary>
    public Sources Sources { get; init; } = operands.Aggregate(Sources.None, (all, operand) => all | operand.Sources);

    /// <summary>Its form as whole multiples of counters, where it has one.</summary>
    public LinearIndex? Linear { get; set; }

    /// <summary>A constant's value, or the value that the range check last gave a known node.</summary>
    public double Value { get; set; }
}

[Flags]
internal enum Sources
{
    None = 0,
    Variables = 1,
    Columns = 2,
    Outputs = 4,
}

internal sealed class ConstantNode : Node;

/// <summary>A column of a fit's <see cref="RowTable"/>.</summary>
internal sealed class ColumnNode(int column) : Node
{
    public int Column => column;
}

internal sealed class CounterNode(string name) : Node
{
    public string Name => name;
}

/// <summary>A variable, or an element that is in the same place, counted from 1, for all points.</summary>
internal sealed class InputNode(Field input, LinearIndex index) : Node
{
    public Field Field => input;

    public LinearIndex Index => index;
}

/// <summary>
/// A node that takes a step of a <see cref="Block"/>. The others are cheap enough to be read wherever they are used.
/// </summary>
internal abstract class Instruction(params Node[] operands) : Node(operands)
{
    /// <summary>The part of a formula that it computes, or helps to.</summary>
    public Excerpt? Origin { get; set; }

    /// <summary>Roughly its arithmetic operations, without those of a loop's body.</summary>
    public virtual int Cost => 1;
}

internal sealed class ApplyNode(Operation operation, Node[] operands) : Instruction(operands)
{
    public Operation Operation => operation;

    public override int Cost => operation.Cost;
}

/// <summary>An element whose index, the operand, is computed in each lane.</summary>
internal sealed class GatherNode(Field input, Node index) : Instruction(index)
{
    public Field Field => input;

    public override int Cost => 30;
}

/// <summary>A sum or product. Its term, the last operand, is read at the end of each pass through its body.</summary>
internal sealed class LoopNode(LoopSyntax syntax, CounterNode counter, Block body, Node from, Node to, Node term)
    : Instruction(from, to, term)
{
    public LoopSyntax Syntax => syntax;

    public CounterNode Counter => counter;

    public Block Body => body;
}

/// <summary>
/// The end of a fit's program, which runs for each vector of rows. There the lanes are rows, and share one point.
/// </summary>
internal sealed class RowLoopNode(Block body, int columns) : Instruction
{
    public Block Body => body;

    /// <summary>How many columns its <see cref="RowTable"/> has.</summary>
    public int Columns => columns;
}

internal sealed class OutputNode(int row, Node value) : Instruction(value)
{
    public int Row => row;
}
