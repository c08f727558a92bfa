using System.Globalization;

namespace ChaosOpt;

/// <summary>A number, a text or a Boolean: what one variable, or one element of a vector, holds.</summary>
public readonly record struct Value
{
    private Value(double number, string? text, bool? flag = null)
    {
        Number = number;
        Text = text;
        Flag = flag;
    }

    /// <summary>The number: 1 for true, and 0 for false or a text.</summary>
    public double Number { get; }

    /// <summary>The text, or null where this is a number or a Boolean.</summary>
    public string? Text { get; }

    /// <summary>The Boolean, or null where this is a number or a text.</summary>
    public bool? Flag { get; }

    /// <summary>How a text or a Boolean is written; null for a number.</summary>
    internal string? Word => Flag is { } flag ? (flag ? "true" : "false") : Text;

    /// <summary>The string, bool or double that JSON shows.</summary>
    internal object Boxed => Text ?? Flag ?? (object)Number;

    /// <summary>Wraps a number.</summary>
    public static implicit operator Value(double number) => new(number, null);

    /// <summary>Wraps a text.</summary>
    public static implicit operator Value(string text) => new(0, text ?? throw new ArgumentNullException(nameof(text)));

    /// <summary>Wraps a Boolean.</summary>
    public static implicit operator Value(bool flag) => new(flag ? 1 : 0, null, flag);

    /// <summary>The text, <c>true</c>, <c>false</c>, or the number with enough digits to read it back.</summary>
    public override string ToString() => Word ?? Number.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>Whether both are numbers, both texts or both Booleans.</summary>
    internal bool IsLike(Value other) => (Text is null, Flag is null) == (other.Text is null, other.Flag is null);
}
