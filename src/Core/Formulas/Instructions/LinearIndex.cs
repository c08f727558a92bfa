namespace ChaosOpt.Formulas.Instructions;

/// <summary>
/// A whole number plus whole multiples of counters, such as <c>3*(i - 1) + j</c>. Nearly every index has this form,
/// which takes a few integer instructions, and is in range throughout a loop if it is at both ends.
/// </summary>
internal sealed record LinearIndex(long Constant, (CounterNode Counter, long Factor)[] Terms)
{
    /// <summary>Keeps all sums of products far from overflow.</summary>
    private const long Largest = 1_000_000;

    public static LinearIndex? Of(double value) =>
        double.IsInteger(value) && Math.Abs(value) <= Largest ? new LinearIndex((long)value, []) : null;

    public static LinearIndex? Of(Operation operation, Node[] operands) => operands switch
    {
        [{ Linear: { } a }] when operation == Operation.Negate => a.Plus(-2, a),
        [{ Linear: { } a }, { Linear: { } b }] when operation == Operation.Add => a.Plus(1, b),
        [{ Linear: { } a }, { Linear: { } b }] when operation == Operation.Subtract => a.Plus(-1, b),
        [{ Linear: { Terms: [] } a }, { Linear: { } b }] when operation == Operation.Multiply => b.Times(a.Constant),
        [{ Linear: { } a }, { Linear: { Terms: [] } b }] when operation == Operation.Multiply => a.Times(b.Constant),
        _ => null,
    };

    /// <summary>Its value at the counters' present values.</summary>
    public double Compute()
    {
        long sum = Constant;
        foreach ((CounterNode counter, long factor) in Terms)
        {
            sum += factor * (long)counter.Value;
        }

        return sum;
    }

    private LinearIndex? Times(long factor) => Plus(factor - 1, this);

    private LinearIndex? Plus(long factor, LinearIndex other)
    {
        var terms = Terms.ToList();
        foreach ((CounterNode counter, long added) in other.Terms)
        {
            int place = terms.FindIndex(term => term.Counter == counter);
            if (place < 0)
            {
                terms.Add((counter, factor * added));
            }
            else
            {
                terms[place] = (counter, terms[place].Factor + (factor * added));
            }
        }

        long constant = Constant + (factor * other.Constant);
        return Math.Abs(constant) <= Largest && terms.TrueForAll(term => Math.Abs(term.Factor) <= Largest)
            ? new LinearIndex(constant, [.. terms])
            : null;
    }
}
