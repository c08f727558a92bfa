using System.Text;
using ChaosOpt.Data;
using ChaosOpt.Text;
using static ChaosOpt.Tests.Data.Tables;

namespace ChaosOpt.Tests.Data;

public sealed class TextTableTests
{
    [Theory]
    [InlineData("x,y\n1.5,2\n-3,4.25")]
    [InlineData("Y,X\r\n2,1.5\r4.25,-3\r\n\r\n")]
    [InlineData("x\ty\n1,5\t2\n-3\t4,25\n")]
    [InlineData("x\t\ty\n1.5\t2\n-3\t\t4.25\n")]
    [InlineData("x;y\n1,5;2\n-3;4,25\n")]
    [InlineData("sep=;\nx;y\n1,5;2\n-3;4,25\n")]
    [InlineData("\"sep=:\"\nx:y\n1.5:2\n-3:4.25\n")]
    [InlineData("x,y\n\"1,5\",2\n-3,\"4,25\"\n")]
    [InlineData("   x     y\n  1,5    2\n   -3 4,25  \n")]
    [InlineData("| x | y |\n|---|--:|\n| 1.5 | 2 |\n| -3 | 4.25 |\n")]
    [InlineData("```csv\nx,y\n1.5,2\n-3,4.25\n```\n")]
    [InlineData("Run 7, \"cold\n\nOperator:,Kim\nRate,50\nx,y\n1.5,2\n-3,4.25\n")]
    [InlineData("\"Unclosed title\nx,y\n1.5,2\n-3,4.25\n")]
    [InlineData("y against x\nx y z\n1.5 2 0\n-3 4.25 0\n")]
    [InlineData("y against x\n\nx;y;z\n1,5;2;0\n-3;4,25;0\n")]
    [InlineData("# y against x\nx y z\n1.5 2 0\n-3 4.25 0\n")]
    [InlineData("# y,x\nx,y\n1.5,2\n-3,4.25\n")]
    [InlineData("# Fit of y to x\n# x y\n1.5e+00 2.0e+00\n-3.0e+00 4.25e+00\n")]
    [InlineData("#x,y\n#m,s\n1.5,2\n-3,4.25\n")]
    [InlineData("#,x,y\n1,1.5,2\n2,-3,4.25\n")]
    [InlineData("Input,Output\nx,y\nm/s2,1/s\n1.5,2\n-3,4.25\n")]
    [InlineData("x,y\n[10^3 kg],-\n1.5,2\n-3,4.25\n")]
    [InlineData("x    y\n---  ----\n1.5  2\n-3   4.25\n")]
    [InlineData("x,y\n# it's \"odd\n1.5,2\n\n,\n   \n#9,9\n% 8,8\n// 7,7\n\"# a, b\",\n-3,4.25\n,,,\n")]
    [InlineData("x y\n1.5 2 # first\n-3 4.25\n")]
    [InlineData("x,y,\n1.5,2,\n-3,4.25\n")]
    [InlineData("x,y\n1.5,2,\n-3,4.25,\n")]
    [InlineData(" x ,\u00A0\"y \"\n \"1.5\" ,\u00A02\u00A0\n\u22123,\" 4.25\"\n")]
    [InlineData("x,y\n0.15D+01,+2.\n-３,425d-2\n")]
    [InlineData(",x,y\n0,1.5,2\n1,-3,4.25\n")]
    [InlineData("\"x\" \"y\"\n\"1\" 1.5 2\n\"2\" -3 4.25\n")]
    [InlineData("     x     y\n0  1.5  2.00\n1 -3.0  4.25\n")]
    [InlineData("note,x,note,y\n\"a,\"\"b\"\"\n\n# c\",1.5,5\" pipe,2\n\"A\" grade,-3,2024-01-02,4.25\n")]
    [InlineData("\"a\nb\",x,y\n0,1.5,2\n0,-3,4.25\n")]
    [InlineData("when x y\n2024-01-02 10:00:00 1.5 2\n2024-01-02 11:00:00 -3 4.25\n")]
    [InlineData("Sample name  x  y\nrun 1  1.5  2\nrun 2  -3  4.25\n")]
    [InlineData("x y note\n1.5 2 after 3 tries\n-3 4.25 \"1 2\"\n")]
    [InlineData("kind,x,y\nmean,1.5,2\nmean,-3,4.25\n")]
    public void A_file_as_people_save_it_reads_as_a_clean_one(string text)
    {
        DataColumns table = Read(text);

        Assert.Equal([1.5, -3], table.Numbers("x"));
        Assert.Equal([2, 4.25], table.Numbers("y"));
        Assert.Equal(0, table.LeftOut);
    }

    [Theory]
    [InlineData("x,y\n1.234,1\n", 1.234)]
    [InlineData("x\ty\n1.234\t1\n", 1.234)]
    [InlineData("x;y\n1,234;1\n0,500;1\n", 1.234)]
    [InlineData("x;y\n1,234;1,5\n", 1.234)]
    [InlineData("x;y;z\n1,234;1;0,5\n", 1.234)]
    [InlineData("x;y\n1.234;1.5\n", 1.234)]
    [InlineData("x;y\n1.005;1\n2.000,5;1\n", 1005)]
    [InlineData("x,y\n\"-1,234\",1\n\"1,000,000\",1\n", -1234)]
    [InlineData("x;y\n1\u202F234,5;1\n", 1234.5)]
    [InlineData("x;y\n1'234.567;1\n", 1234.567)]
    [InlineData("x y\n0.1234-100 1\n", 0.1234e-100)]
    public void Other_numbers_tell_thousands_from_decimals(string text, double first) =>
        Assert.Equal(first, Read(text).Numbers("x")[0]);

    [Theory]
    [InlineData("x,y\n1,2\n3,abc\n", "rows:3: Column 2 ('y') holds 'abc', which is not a number")]
    [InlineData("x,y\nca. 1,about 2\n3,4\n", "rows:2: Column 1 ('x') holds 'ca. 1'")]
    [InlineData("x,y\nNA,5%\n", "rows:2: Column 2 ('y') holds '5%'")]
    [InlineData("x,y\n1,1.5-200\n", "rows:2: Column 2 ('y') holds '1.5-200'")]
    [InlineData("x,y\n1,01.02.2024\n", "rows:2: Column 2 ('y') holds '01.02.2024'")]
    [InlineData("x,y\n1,12 34\n", "rows:2: Column 2 ('y') holds '12 34'")]
    [InlineData("x,y\n1,\"1\"2\n", "rows:2: Column 2 ('y') holds '\"1\"2'")]
    [InlineData("x,y\n1,-inf\n", "rows:2: Column 2 ('y') holds '-inf', which is not a finite")]
    [InlineData("x,y\n1,1e999\n", "rows:2: Column 2 ('y') holds '1e999', which is not a finite")]
    [InlineData("x,y\n#DIV/0!,1\n", "rows:2: Column 1 ('x') holds '#DIV/0!', a spreadsheet's error")]
    [InlineData("x,y\n#####,1\n", "rows:2: Column 1 ('x') holds '#####'")]
    [InlineData("x,y\n1,2\nx,y\n3,4\n", "rows:3: Column 1 ('x') holds 'x', a second header")]
    [InlineData("x,y\n1,?!\n\nx,y\n3,4\n", "rows:2: Column 2")]
    [InlineData("x;y\n1;2\n1,234;3\n", "rows:3: Column 1 ('x') holds '1,234', whose comma may mark")]
    [InlineData("x;y\n1.234;3\n", "rows:2: Column 1 ('x') holds '1.234', whose point may mark")]
    [InlineData("x\ty\n1.234\t3,5\n", "rows:2: Column 1 ('x') holds '1.234', whose point may mark")]
    [InlineData("x,y\n\"1,234\",1\n2.5,1\n", "rows:2: Column 1 ('x') holds '1,234', whose comma may mark")]
    [InlineData("x;y\n1,5;1\n2.5;1\n", "rows:3: Column 1 ('x') holds '2.5', but line 2 has a decimal comma")]
    [InlineData(
        "x,y\n1,5,2,5\n", "rows:2: The row has 4 cells and the header on line 1 has 2: column 3 has no name. If")]
    [InlineData("x,y,\n1,5,2,\n", "rows:2: The row has 3 cells")]
    [InlineData("x,y,note\n1,2,\n1,5,2,\n", "rows:3: The row has 4 cells")]
    [InlineData(
        "x,z,y\n1,2,3\n4,5\n", "rows:3: The row has 2 cells and the header on line 1 has 3: it ends before column 3")]
    [InlineData("x y\n1 2 3\n2 3 4\n", "rows:2: The row has 3 cells")]
    [InlineData("x y\n1 234  5\n", "rows:2: The row has 3 cells")]
    [InlineData("# x y\n1 2 3\n2 3 4\n", "rows:2: The row has 3 cells")]
    [InlineData("name x y\nrun 1 2 3\n", "rows:2: The row has 4 cells")]
    [InlineData("name  x  y\nrun 1  2  3\nrun 2     3\n", "rows:3: The row has 3 cells")]
    [InlineData("x,y,note\n1,2,\"open\n3,4,b\n", "rows:2: Column 3 opens a quote that is not closed")]
    [InlineData("x,y,note\n1,2,\"open\n3,4,\"b\"\n", "rows:2: Column 3 opens a quote that runs on")]
    [InlineData(
        "id,x,y\na,1,2\nb,3,4\nTotal:,4,6\n",
        "rows:4: Column 1 ('id') holds 'Total:', so the row looks like a summary row")]
    [InlineData("x,y\n1,2\n3,4\nTotal,6\n", "rows:4: Column 1 ('x') holds 'Total'")]
    [InlineData("x,y\n1,2\n2,2\n3,1\n4,7\n5,1\n15,13\n", "rows:7: In each used column this row holds the sum")]
    [InlineData("id,x,y\n#1,1,2\n", "rows:2: Column 1 ('id') holds '#1', so the row may be data or a comment")]
    [InlineData("x,y,x\n1,2,3\n", "rows:1: Columns 1 and 3 both match 'x'")]
    [InlineData("Title\nx,yy\n1,2\n", "rows:2: There is no column 'y'. The header has 'x', 'yy'. Did you mean 'yy'?")]
    [InlineData("1,2\n3,4\n", "rows:1: There is no column 'x'. The file has no header")]
    [InlineData("1,2\nx,y\n3,4\n", "rows:1: This looks like a row of data")]
    [InlineData("# x y\n# y x\n1 2\n", "rows:1: Both this line and line 2 could be the header")]
    [InlineData("\n \n", "rows: There are no data")]
    [InlineData("x,y\n1,2\n3,4\0\0\n", "rows:3: The file is not text")]
    public void What_is_unreadable_or_ambiguous_is_refused_with_its_place(string text, string message) =>
        Assert.StartsWith(message, Refusal(() => Read(text)), StringComparison.Ordinal);

    [Fact]
    public void Rows_with_a_missing_value_are_left_out_and_counted()
    {
        DataColumns table = Read("x,y,z\nNA,NA,\n1,,\n#N/A,2,\n\n5,6,\"NA\n\"\n1,nan,\nnull,2,\n1,n/a,\n7,8,\n");

        Assert.Equal([5, 7], table.Numbers("x"));
        Assert.Equal([6, 11], table.Lines);
        Assert.Equal(6, table.LeftOut);
        Assert.Equal("rows:11", table.Location(1));
    }

    [Fact]
    public void Texts_and_failed_values_come_back_as_a_log_wrote_them()
    {
        string[] choices = ["NA", " padded ", "=1+1", "a,\"b\"\nc", "total"];
        string rows = string.Concat(
            choices.Select((choice, i) => $"{i},{CsvCell.Of(choice)},{(i == 1 ? "2.5" : "")}\n"));

        DataColumns table = Read(
            $"evaluation,alloy,value\n{rows}",
            new("alloy") { IsText = true },
            new("value") { KeepsMissing = true },
            new("violation") { Optional = true });

        Assert.Equal(choices, table.Texts("alloy").Select(CsvCell.Unguard));
        Assert.Equal([double.NaN, 2.5, double.NaN, double.NaN, double.NaN], table.Numbers("value"));
        Assert.False(table.Has("violation"));
    }

    [Theory]
    [InlineData("Flow (l/s)", "FLOW\u00A0 (L/S) ")]
    [InlineData("Température", "TEMPE\u0301RATURE")]
    [InlineData("\u00B5m", "\u03BCm")]
    [InlineData("% yield", "% yield")]
    [InlineData("한글", "\u1112\u1161\u11AB\u1100\u1173\u11AF")]
    public void Names_that_look_alike_match(string wanted, string written) =>
        Assert.Equal([1], Read($"{written},z\n1,2\n", new WantedColumn(wanted)).Numbers(wanted));

    [Fact]
    public void Letter_case_matters_where_two_names_would_clash()
    {
        Assert.Equal([2], Read("t,T\n1,2\n", new WantedColumn("T")).Numbers("T"));
        Assert.Contains(
            "no column 'T'", Refusal(() => Read("t,u\n1,2\n", new("t"), new("T"))), StringComparison.Ordinal);
        Assert.Contains(
            "both match", Refusal(() => Read("AB,Ab\n1,2\n", new WantedColumn("ab"))), StringComparison.Ordinal);
    }

    [Fact]
    public void A_header_alone_has_no_rows() => Assert.Empty(Read("x,y\n").Numbers("x"));

    [Theory]
    [InlineData("D0CF11E0A1B11AE1", "old .xls")]
    [InlineData("1F8B080000000000", "gzip")]
    [InlineData("504B030414000000", "workbook cannot be read")]
    [InlineData("89504E470D0A1A0A0000000D49484452", "not text")]
    public void A_binary_file_is_named_as_one(string start, string message) =>
        Assert.Contains(message, Refusal(() => Read(Convert.FromHexString(start))), StringComparison.Ordinal);

    [Fact]
    public void A_row_past_a_limit_is_refused()
    {
        string wide = new(',', DataLimits.Columns);
        string longLine = new('1', DataLimits.RowLength + 1);

        Assert.Contains("16,384 columns", Refusal(() => Read($"x,y{wide}\n")), StringComparison.Ordinal);
        Assert.Contains("16,384 columns", Refusal(() => Read($"x,y\n1,2\n1,2{wide}\n")), StringComparison.Ordinal);
        Assert.Contains("1,048,576 characters", Refusal(() => Read($"x,y\n{longLine}")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_past_the_limit_is_refused_unread()
    {
        string path = Path.GetTempFileName();
        using var file = new FileStream(
            path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0, FileOptions.DeleteOnClose);
        file.SetLength(DataLimits.Size + 1L);

        Assert.EndsWith("limit of 1024 MiB.", Refusal(() => DataFile.Read(path, XY)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_million_rows_are_read()
    {
        var text = new StringBuilder("x,note,y\n");
        for (int i = 0; i < 1_000_000; i++)
        {
            text.Append(i).Append(",some text,").Append(i).Append(".5\n");
        }

        DataColumns table = Read(text.ToString());

        Assert.True(Enumerable.Range(0, 1_000_000).Select(i => i + 0.5).SequenceEqual(table.Numbers("y")));
        Assert.Equal(1_000_001, table.Lines[^1]);
    }
}
