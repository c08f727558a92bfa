using System.Globalization;
using ChaosOpt.Data;
using CsCheck;
using static ChaosOpt.Tests.Data.Tables;

namespace ChaosOpt.Tests.Data;

public sealed class DataPropertyTests
{
    private const int Seeds = 2000;

    [Fact]
    public void A_random_table_in_a_random_dialect_reads_back_bit_for_bit() => ForEachSeed(seed =>
    {
        var saved = new RandomTable(seed);

        DataColumns table = Read(saved.Bytes);

        Assert.Equal(Bits(saved.Rows.Select(row => row.X)), Bits(table.Numbers("x")));
        Assert.Equal(Bits(saved.Rows.Select(row => row.Y)), Bits(table.Numbers("y")));
        Assert.Equal(saved.Rows.Select(row => row.Line), table.Lines);
        Assert.Equal(saved.LeftOut, table.LeftOut);
    });

    [Fact]
    public void A_number_rounds_as_the_runtime_rounds_it() =>
        Gen.Select(Gen.Bool, Gen.String[Gen.Char['0', '9'], 1, 22], Gen.Int[0, 21], Gen.Int[-25, 50]).Sample(
            (negative, digits, point, power) =>
            {
                string text = (negative ? "-" : "") + (point < digits.Length ? digits.Insert(point, ".") : digits);
                AssertRounding(power > 25 ? text : FormattableString.Invariant($"{text}e{power}"));
            },
            seed: "0000000000a1",
            iter: 50_000,
            threads: 1);

    [Fact]
    public void A_tie_between_two_doubles_and_its_neighbours_round_correctly() => ForEachSeed(seed =>
    {
        var random = new Random(seed);
        decimal tie = ((2 * random.NextInt64(1L << 52, 1L << 53)) + 1) / (decimal)(1 << random.Next(4));
        Assert.All([-0.001m, 0, 0.001m], step => AssertRounding((tie + step).ToString(CultureInfo.InvariantCulture)));
    });

    /// <summary>Lines that end in CR alone are never read as plain rows, so they are the reference.</summary>
    [Fact]
    public void Plain_rows_read_as_any_others()
    {
        string[] odd =
        [
            "", "NA", "1.234", "1,234", "2.5", "2,5", "1,234.5", "1e999", "1e", "-", "+.5", "5.", "1 2", "# a", "//1",
            "\"7\"", "Total", "1D2", "é", "12:30", "1..2", "\t3", "4 ", "\n", "\n# y x\n",
        ];
        for (int seed = 0; seed < 600; seed++)
        {
            var random = new Random(seed);
            string separator = random.Pick(",", ";", "\t", " ", ", ", "|");
            string[] names = random.Pick<string[]>(["x", "y"], ["n", "y", "x"], ["x", "y", "n"], ["x", "y", ""]);
            string format = random.Pick("F0", "F3", "F3", "R", "E18");
            char mark = separator[0] != ',' && random.Next(3) == 0 ? ',' : '.';
            string[][] rows = [.. Enumerable.Range(0, 130).Select(_ => Array.ConvertAll(names, Cell))];
            rows[random.Next(101, 130)][random.Next(names.Length)] = random.Pick(odd);
            string text = string.Concat(rows.Prepend(names).Select(row => $"{string.Join(separator, row)}\n"));
            string ending = random.Pick("\n", "\r\n");

            Assert.Equal(Outcome(text.ReplaceLineEndings("\r")), Outcome(text.ReplaceLineEndings(ending)));

            string Cell(string name) => name == "" ? ""
                : (1 + (99 * random.NextDouble())).ToString(format, CultureInfo.InvariantCulture).Replace('.', mark);
        }

        static string Outcome(string text)
        {
            try
            {
                DataColumns table = Read(text);
                return string.Join(' ', [.. Bits(table.Numbers("x")), .. Bits(table.Numbers("y")), .. table.Lines])
                    + string.Join(' ', [table.LeftOut, .. table.Notes]);
            }
            catch (StudyException error)
            {
                return error.Message;
            }
        }
    }

    [Fact]
    public void A_damaged_zip_file_gives_the_same_table_or_a_message()
    {
        byte[] whole = SampleWorkbook.Of(WorkbookTests.Rows);
        ForEachSeed(seed =>
        {
            byte[] book = [.. whole];
            book[seed % book.Length] ^= (byte)new Random(seed).Next(1, 256);

            AssertTableOrMessage(() =>
            {
                DataColumns table = Read(book);
                Assert.Equal([1.234, -0.03], table.Numbers("x"));
                return table;
            });
        });
    }

    private static void AssertRounding(string text)
    {
        Assert.True(NumberText.TryRead(text, out double value, out _));
        Assert.Equal(Bits([double.Parse(text, CultureInfo.InvariantCulture)]), Bits([value]));
    }

    private static IEnumerable<long> Bits(IEnumerable<double> numbers) =>
        numbers.Select(BitConverter.DoubleToInt64Bits);

    private static void ForEachSeed(Action<int> check)
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            Exception? error = Record.Exception(() => check(seed));
            Assert.True(error is null, $"Seed {seed}: {error}");
        }
    }

    private static void AssertTableOrMessage(Func<DataColumns> read)
    {
        try
        {
            DataColumns table = read();
            Assert.Equal(table.Rows, table.Numbers("x").Count(double.IsFinite));
            Assert.Equal(table.Rows, table.Numbers("y").Count(double.IsFinite));
        }
        catch (StudyException error)
        {
            Assert.StartsWith("rows", error.Location, StringComparison.Ordinal);
        }
    }
}
