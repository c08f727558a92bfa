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
    public void A_short_number_rounds_as_the_runtime_rounds_it() =>
        Gen.Select(Gen.Bool, Gen.String[Gen.Char['0', '9'], 1, 17], Gen.Int[0, 16]).Sample(
            (negative, digits, point) =>
            {
                string text = (negative ? "-" : "") + (point < digits.Length ? digits.Insert(point, ".") : digits);
                Assert.True(NumberText.TryRead(text, out double value, out _));
                Assert.Equal(Bits([double.Parse(text, CultureInfo.InvariantCulture)]), Bits([value]));
            },
            seed: "0000000000a1",
            iter: 20_000,
            threads: 1);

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
