namespace ChaosOpt.Formulas.Reading;

/// <summary>A word or sign of a formula.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Start">Where it starts in the formula.</param>
/// <param name="End">Where the text after it starts.</param>
/// <param name="Text">A name or a text without its quotes, or a number as typed.</param>
internal readonly record struct Token(TokenKind Kind, int Start, int End, string Text = "");

internal enum TokenKind
{
    End,
    Number,
    Name,
    Text,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
    Not,
    Comma,
    Open,
    Close,
    OpenIndex,
    CloseIndex,
    Tilde,
}
