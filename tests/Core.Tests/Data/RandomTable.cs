using System.Globalization;
using System.Text;

namespace ChaosOpt.Tests.Data;

/// <summary>Random numbers in the columns x and y, saved in a random dialect.</summary>
internal sealed class RandomTable
{
    private static readonly string[] Notes =
        ["plain", "2024-03-01", "a, b; c", "two\nlines", "say \"hi\"", "café", "1\t2"];

    private readonly Random random;
    private readonly string separator;
    private readonly bool decimalComma;
    private readonly bool quoteAll;
    private readonly StringBuilder text = new();

    public RandomTable(int seed)
    {
        random = new Random(seed);
        separator = Pick(",", ";", "\t", " ", "   ", ", ", " ; ", "|");
        (decimalComma, quoteAll) = (Chance(3), Chance(5));
        string[] columns = ["x", "y", .. Enumerable.Repeat("note", random.Next(3))];
        random.Shuffle(columns);
        string end = Chance(4) ? separator : "";

        text.Append(Pick("", "", "# ", "Café, run 2\n\n", "y against x\n", "# saved today\n", "# saved today\n# "));
        text.AppendJoin(separator, columns.Select(Quote)).Append(end).Append('\n');
        for (int row = 0, rows = random.Next(1, 30); row < rows; row++)
        {
            text.Append(Pick("", "", "", "\n", "# 1, 2\n", $"{separator}{separator}\n"));
            (double x, double y) = row == 0 ? (0.5, 0.25) : (Number(), Number());
            bool missing = row > 0 && Chance(8);
            if (missing)
            {
                LeftOut++;
            }
            else
            {
                Rows.Add((x, y, text.ToString().Count('\n') + 1));
            }

            IEnumerable<string> cells = columns.Select(name =>
                name == "note" ? Pick(Notes) : name == "y" ? Write(y) : missing ? Pick("NA", "", "#N/A") : Write(x));
            text.AppendJoin(separator, cells.Select(Quote)).Append(end).Append('\n');
        }

        Encoding legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        Encoding encoding = Pick(Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, legacy);
        string saved = Text.ReplaceLineEndings(Pick("\n", "\r\n", "\r"));
        Bytes = [.. Chance(2) ? encoding.Preamble : [], .. encoding.GetBytes(saved)];
    }

    public List<(double X, double Y, int Line)> Rows { get; } = [];

    public int LeftOut { get; }

    public string Text => text.ToString();

    public byte[] Bytes { get; }

    private bool Chance(int oneIn) => random.Next(oneIn) == 0;

    private T Pick<T>(params T[] items) => random.Pick(items);

    private double Number() => Pick(1, -1) * Pick(
        random.Next(1000), random.Next(100_000) / 1000.0, random.NextDouble(),
        BitConverter.Int64BitsToDouble(random.NextInt64(0x7FF0_0000_0000_0000)));

    private string Write(double number) => number.ToString(Pick("R", "E16"), CultureInfo.InvariantCulture)
        .Replace('E', Pick('E', 'e', 'D')).Replace('.', decimalComma ? ',' : '.');

    private string Quote(string cell)
    {
        bool spaces = separator.Trim(' ') == "";
        return quoteAll || cell.AsSpan().ContainsAny(spaces ? "\"\n\t " : $"\"\n{separator.Trim(' ')}")
            || (spaces && cell == "")
            ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : cell;
    }
}
