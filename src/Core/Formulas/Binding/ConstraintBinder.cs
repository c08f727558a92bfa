using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Formulas.Reading;
using ChaosOpt.Space;

namespace ChaosOpt.Formulas.Binding;

/// <summary>Turns one constraint into output rows, which it adds to the study's.</summary>
internal sealed class ConstraintBinder(
    FormulaSource source, Scope scope, ProgramBuilder program, List<ConstraintRow> rows)
{
    /// <summary>By how much equal sides miss a strict inequality: next to nothing, yet its square is above 0.</summary>
    private const double Tie = 1e-150;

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
            case ChainSyntax { Signs: [{ Kind: TokenKind.Or }, ..] } or PrefixSyntax { Sign: TokenKind.Not }:
                Add(syntax, syntax, program.Apply(Operation.Not, binder.Number(syntax)));
                break;
            default:
                binder.Bind(syntax);
                throw source.Error(
                    syntax.End, $"A constraint needs a comparison, such as '<= 0', '>= 0' or '== 0', after this.");
        }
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
        rows.Add(new ConstraintRow(source.Text[first.Start..last.End], isEquality, usesOutputs));
    }
}
