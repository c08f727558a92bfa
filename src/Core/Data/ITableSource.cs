namespace ChaosOpt.Data;

/// <summary>A text file or a sheet. Its first rows can be read again, with another separator.</summary>
internal interface ITableSource
{
    /// <summary>The separators that it may have, the likeliest first. A space stands for any whitespace.</summary>
    string Separators { get; }

    /// <summary>A sentence for a message that finds no header, with a space before it; or empty.</summary>
    string Advice { get; }

    /// <summary>Fills the row from a position, counted from 0. False past the end.</summary>
    bool Read(int position, char separator, Row row);

    /// <summary>From now on each position is read once, in order, for a table of so many columns.</summary>
    void Settle(int width);
}
