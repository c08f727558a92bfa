using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Formulas.Reading;
using ChaosOpt.Space;
using ChaosOpt.Text;
using static ChaosOpt.Text.Wording;

namespace ChaosOpt.Formulas.Binding;

/// <summary>Gives one formula's syntax its meaning, as instructions of the study's program.</summary>
internal sealed class Binder(FormulaSource source, Scope scope, ProgramBuilder program)
{
    private Guard? guard;

    /// <summary>The counters of the <c>all</c>s around what is bound, from the outermost, at their values.</summary>
    public List<CounterNode> Fixed { get; } = [];

    public Term Bind(Syntax syntax)
    {
        Excerpt? outer = program.Origin;
        program.Origin = new Excerpt(source, syntax.Start, syntax.End);
        Term term = syntax switch
        {
            NumberSyntax number => new Term(ProgramBuilder.Constant(number.Value)),
            TextSyntax text => new Term(null, text.Text),
            NameSyntax name => scope.Find(source, name, Fixed.Concat(program.Counters).Select(each => each.Name)),
            CounterSyntax counter => new Term(counter.Depth <= Fixed.Count
                ? ProgramBuilder.Constant(Fixed[counter.Depth - 1].Value)
                : program.Counters[counter.Depth - 1 - Fixed.Count]),
            AllSyntax => throw source.Error(
                syntax.Start, $"'all' lists constraints and has no value. Write all(i, 1, 9, x[i] <= 1)."),
            ElementSyntax element => Element(element),
            CallSyntax call => new Term(Call(call)),
            LoopSyntax loop => new Term(program.Loop(loop, Bound(loop.From), Bound(loop.To), () => Number(loop.Term))),
            PrefixSyntax prefix => new Term(Prefixed(prefix)),
            PowerSyntax power => new Term(program.Power(Number(power.Base), Number(power.Exponent))),
            ChainSyntax { IsComparison: true } chain => new Term(Comparisons(chain)),
            _ => new Term(Chain((ChainSyntax)syntax)),
        };
        program.Origin = outer;
        CheckSize(syntax.Start);
        return term;
    }

    public Node Number(Syntax syntax) => Number(syntax, Bind(syntax));

    public Node Bound(Syntax syntax) => Number(syntax) is { IsKnown: true } bound
        ? bound
        : throw source.Error(
            syntax.Start,
            $"A counter's first and last value cannot depend on a variable, a sum or a product.",
            " Run to the largest value, and drop terms with if(i <= n, term, 0).");

    /// <summary>The truth of the comparison at that place in a chain.</summary>
    public Node Compare(ChainSyntax chain, int place, Term left, Term right)
    {
        Token sign = chain.Signs[place];
        if (sign.Kind is TokenKind.Equal or TokenKind.NotEqual)
        {
            Node equal = left.IsNumber && right.IsNumber
                ? program.Apply(Operation.Equal, left.Node!, right.Node!)
                : SameText(chain.Operands[place], left, chain.Operands[place + 1], right);
            return sign.Kind == TokenKind.Equal ? equal : program.Apply(Operation.Not, equal);
        }

        Node a = Number(chain.Operands[place], left);
        Node b = Number(chain.Operands[place + 1], right);
        Operation order = sign.Kind is TokenKind.Less or TokenKind.Greater ? Operation.Less : Operation.LessOrEqual;
        return sign.Kind is TokenKind.Less or TokenKind.LessOrEqual
            ? program.Apply(order, a, b)
            : program.Apply(order, b, a);
    }

    private void CheckSize(int position)
    {
        if (program.InstructionCount > FormulaLimits.Instructions)
        {
            throw source.Error(
                position, $"The formulas hold more than {FormulaLimits.Instructions:N0} operations. Use sum(...).");
        }
    }

    private Node Number(Syntax syntax, Term term)
    {
        if (term.IsNumber)
        {
            return term.Node!;
        }

        string hint = term.Choice is { Texts: [string first, ..] }
            ? $" Compare it instead: if({source.Quote(syntax)[1..^1]} == {Quote(first)}, 1, 2)."
            : " A name that needs quotes takes backquotes.";
        throw source.Error(syntax.Start, $"This is a text, where a number is needed.", hint);
    }

    private Term Element(ElementSyntax element)
    {
        Field field = scope.FindVector(source, element.Vector);
        Node node = program.Element(new ElementUse(element, field, Number(element.Index), guard));
        return Term.Of(node, field);
    }

    private Node Prefixed(PrefixSyntax prefix) => prefix.Sign switch
    {
        TokenKind.Minus => program.Apply(Operation.Negate, Number(prefix.Operand)),
        TokenKind.Not => program.Apply(Operation.Not, Number(prefix.Operand)),
        _ => Number(prefix.Operand),
    };

    private Node Chain(ChainSyntax chain)
    {
        Node result = Number(chain.Operands[0]);
        for (int place = 0; place < chain.Signs.Count; place++)
        {
            Operation operation = chain.Signs[place].Kind switch
            {
                TokenKind.Plus => Operation.Add,
                TokenKind.Minus => Operation.Subtract,
                TokenKind.Times => Operation.Multiply,
                TokenKind.Divide => Operation.Divide,
                TokenKind.And => Operation.And,
                _ => Operation.Or,
            };
            Syntax operand = chain.Operands[place + 1];
            Node right = operation == Operation.And || operation == Operation.Or
                ? Branch(operand, result, operation == Operation.And)
                : Number(operand);
            result = program.Apply(operation, result, right);
        }

        return result;
    }

    private Node Comparisons(ChainSyntax chain)
    {
        Node? all = null;
        Term left = Bind(chain.Operands[0]);
        for (int place = 0; place < chain.Signs.Count; place++)
        {
            Term right = Bind(chain.Operands[place + 1]);
            Node holds = Compare(chain, place, left, right);
            all = all is null ? holds : program.Apply(Operation.And, all, holds);
            left = right;
        }

        return all!;
    }

    private Node SameText(Syntax leftSyntax, Term left, Syntax rightSyntax, Term right)
    {
        if (left.IsNumber || right.IsNumber)
        {
            throw source.Error(
                (left.IsNumber ? leftSyntax : rightSyntax).Start,
                $"This is a number, but it is compared with a text. A text goes in quotes.");
        }

        return (left.Choice?.Texts, right.Choice?.Texts) switch
        {
            (null, null) => throw source.Error(
                leftSyntax.Start, $"Both sides are fixed texts. A variable's name takes no quotes, or backquotes."),
            (_, null) => IsChoice(left, rightSyntax, right.Text!),
            (null, _) => IsChoice(right, leftSyntax, left.Text!),
            var (a, b) when a == b || a.SequenceEqual(b) => program.Apply(Operation.Equal, left.Node!, right.Node!),
            var (a, b) => a.Index()
                .Join(b.Index(), each => each.Item, each => each.Item, (x, y) =>
                    program.Apply(Operation.And, IsAt(left, x.Index), IsAt(right, y.Index)))
                .Aggregate((Node)ProgramBuilder.Constant(0), (any, both) => program.Apply(Operation.Or, any, both)),
        };
    }

    private Node IsChoice(Term variable, Syntax syntax, string text)
    {
        IReadOnlyList<string> texts = variable.Choice!.Texts;
        for (int place = 0; place < texts.Count; place++)
        {
            if (texts[place] == text)
            {
                return IsAt(variable, place);
            }
        }

        string listed = string.Join(", ", texts.Take(8).Select(Quote)) + (texts.Count > 8 ? ", ..." : "");
        string fault = variable.Choice.IsColumn ? "is not among the texts of the column" : "is not a choice of";
        throw source.Error(
            syntax.Start,
            $"{Quote(text)} {fault} {Quote(variable.Choice.Name)}: {listed}.",
            Suggestion.For(text, texts));
    }

    private Node IsAt(Term variable, int place) =>
        program.Apply(Operation.Equal, variable.Node!, ProgramBuilder.Constant(place));

    private Node Call(CallSyntax call)
    {
        if (!Operation.Functions.TryGetValue(call.Function.Name, out Operation? function))
        {
            return ColumnScope.SecondsIn(call.Function.Name) is null
                ? throw scope.UnknownFunction(source, call.Function)
                : scope.FindElapsed(source, call);
        }

        List<Syntax> arguments = call.Arguments;
        if (arguments.Count < function.Arity || (arguments.Count > function.Arity && !function.TakesMore))
        {
            string wanted = function.TakesMore ? "2 or more arguments"
                : function.Arity == 1 ? "1 argument"
                : $"{function.Arity} arguments";
            throw source.Error(
                call.Function.Start,
                $"'{call.Function.Name}' takes {wanted}, not {arguments.Count}.",
                Hints.Arguments(source, call));
        }

        if (function == Operation.Cos && arguments[0] is ChainSyntax { IsProduct: true } angle)
        {
            return CosOfProduct(angle);
        }

        Node first = Number(arguments[0]);
        if (function == Operation.If)
        {
            Node then = Branch(arguments[1], first, true);
            return program.Apply(function, first, then, Branch(arguments[2], first, false));
        }

        if (function == Operation.Power)
        {
            return program.Power(first, Number(arguments[1]));
        }

        return function.TakesMore
            ? arguments.Skip(1).Aggregate(first, (result, next) => program.Apply(function, result, Number(next)))
            : program.Apply(function, [first, .. arguments.Skip(1).Select(Number)]);
    }

    /// <summary>
    /// Takes the cosine of a product with the factors 2 and π, in any places, from the rest of it. That is faster, and
    /// spares the rounding of the angle.
    /// </summary>
    private Node CosOfProduct(ChainSyntax angle)
    {
        List<(Operation By, Node Value)> factors = [(Operation.Multiply, Number(angle.Operands[0]))];
        foreach ((Token sign, Syntax operand) in angle.Signs.Zip(angle.Operands.Skip(1)))
        {
            factors.Add((sign.Kind == TokenKind.Times ? Operation.Multiply : Operation.Divide, Number(operand)));
        }

        int[] turn = PlaceOf(Math.Tau) is >= 0 and int whole ? [whole] : [PlaceOf(2), PlaceOf(Math.PI)];
        bool inTurns = !turn.Contains(-1);
        Node? product = null;
        foreach ((Operation by, Node value) in factors.Where((_, place) => !(inTurns && turn.Contains(place))))
        {
            product = product is null && by == Operation.Multiply
                ? value
                : program.Apply(by, product ?? ProgramBuilder.Constant(1), value);
        }

        return program.Apply(inTurns ? Operation.CosTwoPi : Operation.Cos, product ?? ProgramBuilder.Constant(1));

        int PlaceOf(double number) => factors.FindIndex(
            each => each.By == Operation.Multiply && each.Value is ConstantNode constant && constant.Value == number);
    }

    /// <summary>Binds what counts only where a condition has that truth, as in <c>if(i > 1, x[i - 1], 0)</c>.</summary>
    private Node Branch(Syntax syntax, Node condition, bool when)
    {
        Guard? outer = guard;
        guard = condition.IsKnown ? new Guard(condition, when, outer) : outer;
        Node value = Number(syntax);
        guard = outer;
        return value;
    }
}
