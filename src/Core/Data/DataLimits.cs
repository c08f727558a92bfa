using static System.FormattableString;

namespace ChaosOpt.Data;

/// <summary>The sizes past which a data file is refused. The docs list them.</summary>
internal static class DataLimits
{
    /// <summary>Bytes in a file, and in a workbook's sheet once it is unzipped.</summary>
    public const int Size = 1 << 30;

    /// <summary>Unzipped bytes in any other part of a workbook. Those parts are held in memory.</summary>
    public const int PartSize = 128 << 20;

    public const int Columns = 16_384;

    /// <summary>Characters in a row.</summary>
    public const int RowLength = 1 << 20;

    /// <summary>Rows times used columns.</summary>
    public const int Values = 50_000_000;

    /// <summary>The first rows of data, from which the layout of the others is learned.</summary>
    public const int SampledRows = 100;

    /// <summary>The remarks on a file that are passed on.</summary>
    public const int Remarks = 12;

    /// <summary>The lines at the top in which the header is looked for.</summary>
    private const int HeadLines = 1000;

    /// <summary>The characters in those lines.</summary>
    private const int HeadLength = 8 << 20;

    public static string TooMany => Invariant($"The used columns hold more than the limit of {Values:N0} values.");

    public static string TooWide => Invariant($"The row has more than the limit of {Columns:N0} columns.");

    public static string TooLong => Invariant($"The row is longer than the limit of {RowLength:N0} characters.");

    public static bool IsInHead(int position, long length) => position < HeadLines && length < HeadLength;
}
