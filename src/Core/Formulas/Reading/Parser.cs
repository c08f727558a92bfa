using System.Globalization;
using ChaosOpt.Text;

namespace ChaosOpt.Formulas.Reading;

/// <summary>Reads a formula into its syntax, by precedence climbing.</summary>
internal sealed class Parser
{
    private readonly FormulaSource source;
    private readonly Lexer lexer;
    private readonly List<NameSyntax> names = [];
    private readonly List<Syntax> parts = [];
    private readonly List<string> counters = [];
    private Token previous;
    private Token next;
    private int depth;

    private Parser(FormulaSource source, bool isFit)
    {
        this.source = source;
        lexer = new Lexer(source, isFit);
        next = lexer.Next();
        if (next.Kind == TokenKind.End)
        {
            throw new StudyException(source.Key, "The formula is empty.");
        }
    }

    private enum Precedence
    {
        None,
        Or,
        And,
        Comparison,
        Sum,
        Product,
        Power,
    }

    public static ParsedFormula Parse(FormulaSource source)
    {
        var parser = new Parser(source, isFit: false);
        Syntax root = parser.Expression();
        return parser.next.Kind == TokenKind.End
            ? new ParsedFormula(source, root, parser.names) { Parts = parser.parts }
            : throw parser.Leftover(null);
    }

    /// <summary>Reads <c>left ~ right</c>.</summary>
    public static (ParsedFormula Left, ParsedFormula Right) ParseFit(FormulaSource source)
    {
        var parser = new Parser(source, isFit: true);
        Syntax left = parser.Expression();
        if (!parser.TakeIf(TokenKind.Tilde))
        {
            throw parser.next.Kind == TokenKind.End
                ? source.Error(left.Start, $"A fit has two sides with '~' between them, as in y ~ a*x + b.")
                : parser.Leftover(null);
        }

        int onLeft = parser.names.Count;
        Syntax right = parser.Expression();
        return parser.next.Kind == TokenKind.End
            ? (new(source, left, parser.names[..onLeft]) { Parts = parser.parts },
                new(source, right, parser.names[onLeft..]) { Parts = parser.parts })
            : throw parser.Leftover(null);
    }

    private static Precedence PrecedenceOf(TokenKind kind) => kind switch
    {
        TokenKind.Or => Precedence.Or,
        TokenKind.And => Precedence.And,
        >= TokenKind.Less and <= TokenKind.NotEqual => Precedence.Comparison,
        TokenKind.Plus or TokenKind.Minus => Precedence.Sum,
        TokenKind.Times or TokenKind.Divide => Precedence.Product,
        _ => Precedence.None,
    };

    private Token Take()
    {
        previous = next;
        next = lexer.Next();
        return previous;
    }

    private bool TakeIf(TokenKind kind)
    {
        bool found = next.Kind == kind;
        if (found)
        {
            Take();
        }

        return found;
    }

    private Syntax Expression(Precedence loosest = Precedence.Or)
    {
        Syntax left = Operand();
        for (Precedence level; (level = PrecedenceOf(next.Kind)) >= loosest;)
        {
            List<Syntax> operands = [left];
            List<Token> signs = [];
            while (PrecedenceOf(next.Kind) == level)
            {
                signs.Add(Take());
                operands.Add(Expression(level + 1));
            }

            left = new ChainSyntax(left.Start, previous.End, operands, signs);
            parts.AddRange(level == Precedence.Comparison ? [left] : []);
        }

        return left;
    }

    /// <summary>Every way of nesting passes through here, so this one count bounds the depth of the tree.</summary>
    private Syntax Operand()
    {
        if (depth++ > FormulaLimits.Nesting)
        {
            throw source.Error(
                next.Start, $"This is nested more than {FormulaLimits.Nesting:N0} deep. Name its parts in 'let'.");
        }

        Syntax operand = next.Kind is TokenKind.Plus or TokenKind.Minus or TokenKind.Not ? Prefixed() : Power();
        depth--;
        return operand;
    }

    private PrefixSyntax Prefixed()
    {
        Token sign = Take();
        Syntax operand = sign.Kind == TokenKind.Not ? Expression(Precedence.Comparison) : Operand();
        return new PrefixSyntax(sign.Start, operand.End, sign.Kind, operand);
    }

    private Syntax Power()
    {
        Syntax left = Primary();
        if (!TakeIf(TokenKind.Power))
        {
            return left;
        }

        Syntax exponent = Operand();
        return new PowerSyntax(left.Start, exponent.End, left, exponent);
    }

    private Syntax Primary()
    {
        if (next.Kind is not (TokenKind.Number or TokenKind.Text or TokenKind.Name or TokenKind.Open))
        {
            throw MissingValue();
        }

        Token token = Take();
        switch (token.Kind)
        {
            case TokenKind.Number:
                double value = double.Parse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture);
                return double.IsFinite(value)
                    ? new NumberSyntax(token.Start, token.End, value)
                    : throw source.Error(token.Start, $"This number is too large: the largest is about 1.8e308.");
            case TokenKind.Text:
                return new TextSyntax(token.Start, token.End, token.Text);
            case TokenKind.Open:
                Syntax inner = Expression();
                return inner with { Start = token.Start, End = Close(token) };
            default:
                return Named(new NameSyntax(token.Start, token.End, token.Text));
        }
    }

    private Syntax Named(NameSyntax name)
    {
        Token open = next;
        int counter = counters.LastIndexOf(name.Name);
        if (counter >= 0)
        {
            return new CounterSyntax(name.Start, name.End, counter + 1);
        }

        if (TakeIf(TokenKind.Open))
        {
            return name.Name is "sum" or "prod" or "all" ? Loop(name, open) : Call(name, open);
        }

        names.Add(name);
        if (!TakeIf(TokenKind.OpenIndex))
        {
            return name;
        }

        Syntax index = Expression();
        return new ElementSyntax(name.Start, Close(open), name, index);
    }

    private CallSyntax Call(NameSyntax function, Token open)
    {
        List<Syntax> arguments = next.Kind == TokenKind.Close ? [] : [Expression()];
        while (TakeIf(TokenKind.Comma))
        {
            arguments.Add(Expression());
        }

        var call = new CallSyntax(function.Start, Close(open), function, arguments);
        parts.Add(call);
        return call;
    }

    private Syntax Loop(NameSyntax function, Token open)
    {
        if (counters.Count == FormulaLimits.LoopNesting)
        {
            throw source.Error(function.Start, $"Loops nest {FormulaLimits.LoopNesting} deep at most.");
        }

        string counter = Expect(TokenKind.Name).Text;
        Expect(TokenKind.Comma);
        Syntax from = Expression();
        Expect(TokenKind.Comma);
        Syntax to = Expression();
        Expect(TokenKind.Comma);
        counters.Add(counter);
        Syntax term = Expression();
        counters.RemoveAt(counters.Count - 1);
        return next.Kind == TokenKind.Comma ? throw Usage()
            : function.Name == "all" ? new AllSyntax(function.Start, Close(open), counter, from, to, term)
            : new LoopSyntax(function.Start, Close(open), function.Name == "sum", counter, from, to, term);

        Token Expect(TokenKind kind) => next.Kind == kind ? Take() : throw Usage();

        StudyException Usage() => source.Error(
            next.Start,
            $"'{function.Name}' takes a counter, two bounds and ",
            function.Name == "all"
                ? "a constraint: all(i, 1, 9, x[i] <= x[i + 1])."
                : $"a term: {function.Name}(i, 1, 9, x[i]).");
    }

    private int Close(Token open) =>
        TakeIf(open.Kind == TokenKind.Open ? TokenKind.Close : TokenKind.CloseIndex)
            ? previous.End
            : throw Leftover(open);

    private string Quote(Token token) => Wording.Quote(source.Text[token.Start..token.End]);

    private StudyException MissingValue() => next.Kind switch
    {
        TokenKind.End => source.Error(next.Start, $"A value is missing after {Quote(previous)}."),
        TokenKind.OpenIndex =>
            source.Error(next.Start, $"Square brackets only pick an element, as in x[1]. Group with round ones."),
        TokenKind.Divide when previous.Kind == TokenKind.Divide =>
            source.Error(previous.Start, $"'//' has no meaning in a formula. Write floor(a/b)."),
        _ => source.Error(next.Start, $"A value is missing before {Quote(next)}."),
    };

    /// <summary>Explains a token that follows a complete expression, inside that bracket or outside all.</summary>
    private StudyException Leftover(Token? open) => (next.Kind, open) switch
    {
        (TokenKind.End, { } bracket) => source.Error(bracket.Start, $"This {Quote(bracket)} is never closed."),
        (TokenKind.Close or TokenKind.CloseIndex, { } bracket) =>
            source.Error(next.Start, $"{Quote(next)} cannot close the {Quote(bracket)} before it."),
        (TokenKind.Close or TokenKind.CloseIndex, null) =>
            source.Error(next.Start, $"This {Quote(next)} closes no bracket."),
        (TokenKind.Comma, { Kind: TokenKind.OpenIndex }) => source.Error(next.Start, $"A vector takes one index."),
        (TokenKind.Comma, _) => source.Error(
            next.Start, $"A comma only separates a function's arguments.", Hints.DecimalComma(source.Text, next.Start)),
        (TokenKind.OpenIndex, _) => source.Error(next.Start, $"Only a vector's name can take an index, and only one."),
        (TokenKind.Tilde, _) => source.Error(next.Start, $"A fit has one '~', outside all brackets."),
        (TokenKind.Not, _) => source.Error(
            next.Start, $"{Quote(next)} goes before a condition. For a factorial, write prod(i, 1, n, i)."),
        _ => source.Error(
            next.Start,
            $"An operator is missing between {Quote(previous)} and {Quote(next)}.",
            Hints.MissingOperator(previous, next)),
    };
}
