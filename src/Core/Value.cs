using System.Globalization;

namespace ChaosOpt;

/// <summary>A number or a text: what one variable, or one element of a vector, holds.</summary>
public readonly record struct Value
{
    private Value(double number, string? text)
    {
        Number = number;
        Text = text;
    }

    /// <summary>The number, or 0 where this is a text.</summary>
    public double Number { get; }

    /// <summary>The text, or null where this is a number.</summary>
    public string? Text { get; }

    /// <summary>Wraps a number.</summary>
    public static implicit operator Value(double number) => new(number, null);

    /// <summary>Wraps a text.</summary>
    public static implicit operator Value(string text) => new(0, text ?? throw new ArgumentNullException(nameof(text)));

    /// <summary>The text, or the number with all the digits that it takes to read it back.</summary>
    public override string ToString() => Text ?? Number.ToString("R", CultureInfo.InvariantCulture);
}
