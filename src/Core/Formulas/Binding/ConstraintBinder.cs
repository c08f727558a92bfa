using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Formulas.Reading;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Formulas.Binding;

/// <summary>Turns one constraint into output rows, which it adds to the study's.</summary>
internal sealed class ConstraintBinder(
    FormulaSource source,
    Scope scope,
    ProgramBuilder program,
    FormulaReader reader,
    RangeCheck ranges,
    List<ConstraintRow> rows)
{
    /// <summary>By how much equal sides miss a strict inequality: next to nothing, yet its square is above 0.</summary>
    private const double Tie = 1e-150;

    /// <summary>How much of a repeated comparison each of its rows has in its name.</summary>
    private const int LongestName = 200;

    private readonly Binder binder = new(source, scope, program);

    public void Bind(Syntax syntax)
    {
        switch (syntax)
        {
            case ChainSyntax { IsComparison: true } chain:
                Comparisons(chain);
                break;
            case ChainSyntax { Signs: [{ Kind: TokenKind.And }, ..] } chain:
                chain.Operands.ForEach(Bind);
                break;
            case AllSyntax loop:
                Repeat(loop);
                break;
            case ChainSyntax { Signs: [{ Kind: TokenKind.Or }], Operands: [var exception, var constraint] }
                when binder.Fixed is not [] && binder.Number(exception) is ConstantNode { Value: 0 or 1 } excepted:
                // As in 'i == j or ...': the constraint keeps its measure, or has no row.
                if (excepted.Value == 0)
                {
                    Bind(constraint);
                }

                break;
            case ChainSyntax { Signs: [{ Kind: TokenKind.Or }, ..] } or PrefixSyntax { Sign: TokenKind.Not }:
                Add(syntax, syntax, program.Apply(Operation.Not, binder.Number(syntax)));
                break;
            default:
                binder.Bind(syntax);
                throw source.Error(
                    syntax.End, $"A constraint needs a comparison, such as '<= 0', '>= 0' or '== 0', after this.");
        }
    }

    /// <summary>Binds the constraint once for each value, so that every row is as if it had been written out.</summary>
    private void Repeat(AllSyntax loop)
    {
        long from = ranges.Bound(source, loop.From, binder.Bound(loop.From));
        long to = ranges.Bound(source, loop.To, binder.Bound(loop.To));
        reader.Repeat(source, loop, Math.Max(0, to - from + 1));
        ranges.Run(source, program.Root);
        var counter = new CounterNode(loop.Counter);
        binder.Fixed.Add(counter);
        ranges.Counters.Add(counter);
        for (long value = from; value <= to; value++)
        {
            counter.Value = value;
            Bind(loop.Constraint);
            ranges.Run(source, program.Root);
            if (rows.Count > FormulaLimits.Constraints)
            {
                throw source.Error(loop.Start, $"This makes more than {FormulaLimits.Constraints:N0} constraints.");
            }
        }

        binder.Fixed.Remove(counter);
        ranges.Counters.Remove(counter);
    }

    private void Comparisons(ChainSyntax chain)
    {
        Term left = binder.Bind(chain.Operands[0]);
        for (int place = 0; place < chain.Signs.Count; place++)
        {
            Term right = binder.Bind(chain.Operands[place + 1]);
            TokenKind sign = chain.Signs[place].Kind;
            bool measurable = left.IsNumber && right.IsNumber && sign != TokenKind.NotEqual;
            Node excess = measurable
                ? Excess(sign, left.Node!, right.Node!)
                : program.Apply(Operation.Not, binder.Compare(chain, place, left, right));
            Add(chain.Operands[place], chain.Operands[place + 1], excess, measurable && sign == TokenKind.Equal);
            left = right;
        }
    }

    private Node Excess(TokenKind sign, Node left, Node right)
    {
        Node excess = sign is TokenKind.Greater or TokenKind.GreaterOrEqual
            ? program.Apply(Operation.Subtract, right, left)
            : program.Apply(Operation.Subtract, left, right);
        return sign is TokenKind.Less or TokenKind.Greater
            ? program.Apply(Operation.If, excess, excess, ProgramBuilder.Constant(Tie))
            : excess;
    }

    private void Add(Syntax first, Syntax last, Node excess, bool isEquality = false)
    {
        if (excess.Sources.HasFlag(Sources.Columns))
        {
            throw source.Error(
                first.Start, $"A constraint is on the variables alone, but this depends on a column of the data.");
        }

        program.Output(OutputRows.Constraint(rows.Count), excess);
        bool usesOutputs = excess.Sources.HasFlag(Sources.Outputs);
        string text = source.Text[first.Start..last.End];
        string name = binder.Fixed is [] ? text : $"{ranges.Pass}: {Wording.Abridge(text, LongestName)}";
        rows.Add(new ConstraintRow(name, isEquality, usesOutputs));
    }
}
