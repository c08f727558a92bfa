using ChaosOpt.Formulas;
using ChaosOpt.Formulas.Derivatives;
using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Numerics;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Problems;

/// <summary>
/// How far apart the sides of each equality may be: the stated tolerance, or else one that shrinks with the terms that
/// the equality adds up. Their sizes come from a fixed sample of the box, so a tolerance is the same at every point.
/// </summary>
internal sealed class Tolerances
{
    private const int FewestSamples = 3, MostSamples = 15, MostTerms = 64;

    /// <summary>Roughly the operations that all samples together may take.</summary>
    private const double MostWork = 3e6;

    /// <summary>Terms that cancel cannot be brought nearer to each other than this share of their size.</summary>
    private const double Rounding = 1e-13;

    /// <summary>A tolerance of this share of the terms has swallowed its constraint.</summary>
    private const double Swallows = 0.1;

    private static readonly Dictionary<string, double> NoOutputs = [];

    private readonly CompiledFormulas formulas;
    private readonly WorkerFormulas? answers;
    private readonly List<Equality> equalities;
    private readonly double[] tolerances;

    public Tolerances(Objective objective, CompiledFormulas formulas, SearchSpace space, WorkerFormulas? answers)
    {
        (this.formulas, this.answers) = (formulas, answers);
        var outputs = formulas.Root.Instructions.OfType<OutputNode>().ToDictionary(output => output.Row);
        equalities =
        [
            .. from row in Enumerable.Range(0, formulas.Constraints.Count)
               where formulas.Constraints[row].IsEquality
               let difference = outputs[OutputRows.Constraint(row)].Operands[0]
               select new Equality(row, [.. TermsOf(difference)]),
        ];
        Sample(space);
        tolerances = new double[formulas.Constraints.Count];
        foreach (Equality each in equalities)
        {
            tolerances[each.Row] = objective.StatedTolerance
                ?? Math.Min(Objective.DefaultTolerance, Math.Max(Objective.DefaultTolerance * each.Size, each.Noise));
        }
    }

    public double this[int row] => tolerances[row];

    /// <summary>Names the first equality that a solution meets only because its terms are so small.</summary>
    public string? Warn(Solution best)
    {
        var interpreter = new Interpreter(formulas.Root, Slots(best.Variables, best.Outputs));
        interpreter.Run();

        // Terms that may vanish have not done so where they are as large as those of another equality.
        double least = Swallows * equalities.Select(each => each.Size).DefaultIfEmpty().Min();
        (Equality Equality, double Size)[] swallowed =
        [
            .. from each in equalities
               let gap = Math.Abs(interpreter.Output(OutputRows.Constraint(each.Row))!.Value[0])
               let here = each.Terms.Select(term => Math.Abs(term.In(interpreter))).DefaultIfEmpty().Max()
               let isLoose = (each.StaysOffZero || (each.Terms.Length > 1 && here > least)) && gap > Swallows * here
               let size = isLoose ? Math.Min(here, each.Size) : each.Size
               where gap > 0 && gap <= tolerances[each.Row] && tolerances[each.Row] > Swallows * size
               select (each, size),
        ];
        if (swallowed is not [var (first, terms), ..])
        {
            return null;
        }

        string text = Wording.Quote(formulas.Constraints[first.Row].Text.ReplaceLineEndings(" "));
        return FormattableString.Invariant(
            $"Warning: The tolerance of {tolerances[first.Row]:g2} swallows {text}, whose terms are about {terms:g2}")
            + (swallowed.Length > 1 ? FormattableString.Invariant($", and {swallowed.Length - 1:N0} more") : "")
            + ". State a smaller 'tolerance', or scale the constraint so that its terms are near 1.";
    }

    /// <summary>What a difference adds and subtracts, apart from zeros. Lets and brackets are multiplied out.</summary>
    private static IEnumerable<Term> TermsOf(Node difference)
    {
        Queue<Term> pending = new([new Term(difference, 1)]);
        for (int opened = 0; pending.TryDequeue(out Term? term);)
        {
            if (opened < MostTerms && PartsOf(term) is [_, ..] parts)
            {
                Array.ForEach(parts, pending.Enqueue);
                opened++;
            }
            else if (term is { Factor: not 0, Node: not ConstantNode { Value: 0 } })
            {
                yield return term;
            }
        }
    }

    private static Term[] PartsOf(Term term) =>
        term.Node is not ApplyNode { Operation: var by, Operands: var parts } ? []
        : by == Operation.Add || by == Operation.Subtract || by == Operation.Negate || by == Operation.Functions["abs"]
            ? [.. parts.Select((part, i) => new Term(
                part, by == Operation.Negate || (by == Operation.Subtract && i == 1) ? -term.Factor : term.Factor))]
        : by == Operation.Multiply && parts is [ConstantNode left, var right] ? [new(right, term.Factor * left.Value)]
        : by == Operation.Multiply && parts is [var rest, ConstantNode times] ? [new(rest, term.Factor * times.Value)]
        : by == Operation.Divide && parts is [var above, ConstantNode below] ? [new(above, term.Factor / below.Value)]
        : [];

    /// <summary>Whether it is a product or quotient of a few variables, in which no digits can cancel.</summary>
    private static bool IsProduct(Node node, int depth = 6) => node is not Instruction
        || (node is ApplyNode { Operation: var by } && (by == Operation.Multiply || by == Operation.Divide)
            && depth > 0 && node.Operands.All(operand => IsProduct(operand, depth - 1)));

    private double[] Slots(Point point, IReadOnlyDictionary<string, double>? outputs)
    {
        var answer = new Answer(double.NaN, [], failure: null) { Outputs = outputs ?? NoOutputs };
        return answers?.Extend(point.Slots, answer) ?? [.. point.Slots];
    }

    /// <summary>Computes the terms at the box's lowest corner, where they often vanish, and at random points.</summary>
    private void Sample(SearchSpace space)
    {
        var interpreter = new Interpreter(formulas.Root, Slots(space.Decode(space.Focus.Lower), null));
        var random = new RandomStream(0);
        for (int left = (int)Math.Clamp(MostWork / (formulas.Cost + 1), FewestSamples, MostSamples); left >= 0; left--)
        {
            interpreter.Run();
            foreach (Term term in equalities.SelectMany(each => each.Terms))
            {
                term.See(interpreter);
            }

            double[] position = [.. space.Focus.Lower.Zip(space.Focus.Upper, random.NextDouble)];
            space.Decode(position).Slots.CopyTo(interpreter.Point);
        }
    }

    /// <summary>One term's finite values in the sample. One that needs a worker's answer has none.</summary>
    private sealed record Term(Node Node, double Factor)
    {
        private readonly List<double> values = [];

        /// <summary>Its median size where it is not 0; infinite where that is unknown.</summary>
        public double Typical => values.Where(value => value != 0).Select(Math.Abs).Order().ToArray() is [_, ..] sizes
            ? sizes[sizes.Length / 2]
            : double.PositiveInfinity;

        public double Largest => values.Select(Math.Abs).DefaultIfEmpty(double.PositiveInfinity).Max();

        public bool IsConstant => Node.Sources == Sources.None && values is [not 0, ..];

        public bool ChangesSign => values.Exists(value => value < 0) && values.Exists(value => value > 0);

        /// <summary>1 or -1 where it is known to keep that sign, and otherwise 0.</summary>
        public int Sign => ChangesSign ? 0 : Math.Sign(values.Find(value => value != 0));

        public bool Cancels => ChangesSign && !IsProduct(Node);

        public bool MayVanish => ChangesSign || values.Contains(0);

        public double In(Interpreter interpreter) => Factor * interpreter[Node].Value[0];

        public void See(Interpreter interpreter)
        {
            double value = In(interpreter);
            if (double.IsFinite(value) && !Node.Sources.HasFlag(Sources.Outputs))
            {
                values.Add(value);
            }
        }
    }

    private sealed record Equality(int Row, Term[] Terms)
    {
        /// <summary>
        /// The size of its terms where it is met. There the largest is balanced by the others, so the second largest
        /// tells, unless a constant is larger, or is all that balances the others.
        /// </summary>
        public double Size => Math.Max(
            IsSplitConstant ? 0 : Second(term => term.Typical),
            Terms.Where(term => term.IsConstant).Select(term => term.Typical).DefaultIfEmpty().Max());

        /// <summary>The rounding error of terms that cancel each other, or cancel within themselves.</summary>
        public double Noise => Rounding * Math.Max(
            IsSplitConstant ? 0 : Second(term => term.Largest),
            Terms.Where(term => term.Cancels).Select(term => term.Largest).DefaultIfEmpty().Max());

        /// <summary>Whether its terms cannot all vanish at a solution, as those of <c>a == b</c> may.</summary>
        public bool StaysOffZero => Terms.Length > 1 && !Terms.All(term => term.MayVanish);

        /// <summary>Whether terms of one sign add up to a constant, which none of them can then exceed.</summary>
        private bool IsSplitConstant => Array.Find(Terms, term => term.IsConstant) is { } constant
            && Terms.All(term => ReferenceEquals(term, constant) || term.Sign == -constant.Sign);

        /// <summary>The second largest measure of a term, or the only one.</summary>
        private double Second(Func<Term, double> measure) =>
            Terms.Select(measure).OrderDescending().Take(2).LastOrDefault(double.PositiveInfinity);
    }
}
