using ChaosOpt.Data;
using static ChaosOpt.Tests.Data.Tables;

namespace ChaosOpt.Tests.Data;

/// <summary>Headers, trailers and second tables, as programs and instruments write them.</summary>
public sealed class TableLayoutTests
{
    private const string Straight = "taken as the header: 'x' is column 1, 'y' is column 2.";

    [Theory]
    [InlineData("# x y\n1.5 2\n-3 4.25\n", "Line 1 of the data: This comment is " + Straight)]
    [InlineData("# x y\n1.5,2\n-3,4.25\n", Straight)]
    [InlineData("x, y\n1.5\t2\n-3\t4.25\n", Straight)]
    [InlineData("# x (s) y (deg C)\n1.5 2\n-3 4.25\n", Straight)]
    [InlineData("x [s] y [V] error [V]\n1.5 2 0\n-3 4.25 0\n", Straight)]
    [InlineData("# y vs x\n# x y error\n1.5 2 0\n-3 4.25 0\n", Straight)]
    [InlineData("# Column names: x y\n1.5 2\n-3 4.25\n", Straight)]
    [InlineData("#S 1 scan\n#L x  y\n1.5 2\n-3 4.25\n", Straight)]
    [InlineData("VARIABLES = \"x\", \"y\"\n1.5 2\n-3 4.25\n", Straight)]
    [InlineData("Data: x;y\n1,5;2\n-3;4,25\n", Straight)]
    [InlineData("Data:\tx\ty\n1.5\t2\n-3\t4.25\n", Straight)]
    [InlineData("\"x,y\"\n1.5,2\n-3,4.25\n", Straight)]
    [InlineData(
        "Data: 1 Response (y = a)\n\n y = b1 / x  e\n b1 = 5 2 3 4\n\nData:   y    x\n  2E0  1.5E0\n 4.25  -3\n",
        "Line 6 of the data: This line is taken as the header: 'y' is column 1, 'x' is column 2.")]
    [InlineData("\"x\" \"y\"\n\"Car 1\" 1.5 2\n\"Car 2\" -3 4.25\n", "'x' is column 2, 'y' is column 3")]
    [InlineData("'x','y'\n1.5,2\n-3,4.25\n", null)]
    [InlineData("“x”\t“y”\n1.5\t2\n-3\t4.25\n", null)]
    [InlineData("x,y\n1.5,2\n# lamp changed\n-3,4.25\n# x z\n", null)]
    [InlineData("x\ty\tRange\n1.5\t2\t3\n-3\t4.25\t3\nRUN STOPPED\tby operator\n", "Line 4 of the data: Skipped")]
    [InlineData("x y\n1.5 2\n-3 4.25\n>>>>>End Spectral Data<<<<<\n", "Skipped as text after the last row")]
    [InlineData("x,y\n1.5,2\n-3,4.25\n\n[Settings]\nGain,4\nMean,3\n", "Line 5 of the data: Skipped as text")]
    [InlineData("x,y\n1.5,2\n-3,4.25\nPoints:,2", "'Points:,2'")]
    [InlineData("x,y\n1.5,2\n-3,4.25\n-------\n", "Skipped as text after the last row")]
    [InlineData("n,x,y\n1,1.5,2\n2,-3,4.25\nEnd of file", "Skipped as text after the last row")]
    [InlineData("x,y,Event\n1.5,2,start\n-3,4.25\n", "Line 3 of the data: This row, and any like it, ends early")]
    [InlineData("x\ty\tComment\n1.5\t2\n-3\t4.25", "ends early")]
    [InlineData("x y note\n1.5 2\n-3 4.25 lid open\n", "ends early")]
    [InlineData("x,y,Start,Increment,\nSequence,Volt,-6e-3,1e-5\n1.5,2,\n-3,4.25,\n", "ends early")]
    [InlineData("x y\n1.5 2\n\n\n# run two\n# x y\n-3 4.25\n", "Line 6 of the data: The header is repeated")]
    [InlineData("x y\n1.5 2\n\n\n# Run 2\n-3 4.25\n", "Line 5 of the data: This comment is taken as a remark")]
    [InlineData("x y\n1.5 2\n# lamp changed\n-3 4.25\n", "The rows below it count with those above")]
    [InlineData("x,y\n1.5,2\n-3,4.25\n2 rows selected\n", "Skipped as text after the last row")]
    [InlineData("x,y\n1.5,2\n-3,4.25\n12:00 Logging stopped,\n", "Skipped as text after the last row")]
    [InlineData("\"# x\",\"y\"\n1.5,2\n-3,4.25\n", Straight)]
    [InlineData("# x z\n7 7\n\n\n# x y\n1.5 2\n-3 4.25\n", "Line 5 of the data: This comment is " + Straight)]
    [InlineData("; x y\n1.5 2\n-3 4.25\n", Straight)]
    [InlineData("x mm y\n1.5 0 2\n-3 0 4.25\n", "'x' is column 1, 'y' is column 3")]
    [InlineData("x by y\n1.5 0 2\n-3 0 4.25\n", "'x' is column 1, 'y' is column 3")]
    [InlineData("id,x,y\na,1.5,2\nmax,-3,4.25\n", "Line 3 of the data: The row 'max' counts as data")]
    [InlineData("id,x,y\nMax,1.5,2\nAnn,-3,4.25\n", null)]
    public void What_the_reader_assumes_is_right_and_is_told(string text, string? warning) =>
        AssertRows(ReadForFit(text), warning);

    [Theory]
    [InlineData("1.5e+00 2.0e+00\n-3.0e+00 4.25e+00\n", "x,y", null)]
    [InlineData("# y vs x\n1.5 2 0\n-3 4.25 0\n", "x,y,", null)]
    [InlineData("2;1,5\n4,25;-3\n", "y,x", null)]
    [InlineData("1,5 2\n-3 4,25\n", "x,y", null)]
    [InlineData("Spectrum 7\n1024\nWavelength (nm), Counts\n1.5, 2\n-3, 4.25\n", "x,y", null)]
    [InlineData("2 Observations\n\nData: y x\n1.5 2\n-3 4.25\n", "x,y", null)]
    [InlineData("Points,2\n1.5,2\n-3,4.25\n", "x,y", "Line 1 of the data: Skipped as a title or a header")]
    [InlineData("Record Length,2500,,1.5,2,\n,,,-3,4.25,\n", ",,,x,y", null)]
    [InlineData("2025-03-10 10:00 1.5 2\n2025-03-10 11:00 -3 4.25\n", "when,x,y", null)]
    [InlineData("# y x\n1.5 2\n-3 4.25\n", "x,y", "another order, but 'columns' decides: 'x' is column 1")]
    [InlineData("y,x\n1.5,2\n-3,4.25\n", "x,y", "another order")]
    public void Columns_are_named_by_position(string text, string columns, string? warning) =>
        AssertRows(ReadForFit(text, columns.Split(',')), warning);

    [Theory]
    [InlineData("1 2\n3 4\n", "rows:1: There is no column 'x'. The file has no header. Name", "= [\"x\", \"y\"]")]
    [InlineData("# Run 7\n\na;1,5;2,5;3\nb;2;3;4\n", "rows:3: There", "columns = [\"c1\", \"x\", \"y\", \"c4\"]")]
    [InlineData("Run 7\nt U\n1 2\n3 4\n", "rows:2: There is no column 'x'.", "The header has 't', 'U'.")]
    [InlineData("# y vs x\n1 5 0.1\n2 8 0.2\n", "rows:1: This line has the", "columns = [\"x\", \"y\", \"c3\"]")]
    [InlineData("y against x\n1,5,0.1\n", "rows:1: This line has the", "'against' looks like a word of a title")]
    [InlineData("# x (s) y (V)\n1 2 3 4\n", "rows:1: This line has the", "'(s)' looks like")]
    [InlineData("# x / s y\n1 2 3 4\n", "rows:1: This line has the", "'/' looks like")]
    [InlineData("# x y\n1 2\n\n\n# x z\n3 4\n", "rows:5: This comment looks like a second header", "'x', 'z'")]
    [InlineData("x y\n1 2\n# y x\n3 4\n", "rows:3: This comment looks like a second header", "")]
    [InlineData("# x y\n1 2\n\n# Run 2\n# f gain\n3 4\n", "rows:5: This comment looks like a second header", "")]
    [InlineData("# x (s) y (V)\n1 2\n# x (s) y (mV)\n3 4\n", "rows:3: This comment looks like a second header", "")]
    [InlineData("x,y,z\n1,2,3\n#x,u\n3,4\n", "rows:3: This comment looks like a second header", "")]
    [InlineData("x,y\n1,2\n\n# f,gain\n3,4\n", "rows:4: This comment looks like a second header", "")]
    [InlineData("# x y\n1,2\n# f gain\n3,4\n", "rows:3: This comment looks like a second header", "")]
    [InlineData("x,y\n1,2\nPAUSED\n3,4\n", "rows:3: 'PAUSED' is not a row of data, but more rows follow on line 4", "")]
    [InlineData("x,y\n1,2\n\nt,u\n3,4\n", "rows:4: 't,u' is not a row of data", "")]
    [InlineData("x,y\n1,2\nl,4\n", "rows:3: Column 1 ('x') holds 'l', which is not a number", "")]
    [InlineData("x,y,z\n1,2,3\n4,5", "rows:3: The row has 2 cells", "")]
    [InlineData("x y z\n1 2 3\n4 5\n", "rows:3: The row has 2 cells", "")]
    [InlineData("Run name x y z\na 1 2 3\n", "rows:2: The row has 4 cells", "columns = [...]")]
    [InlineData("# Y VS X\n1 5 0.1\n", "rows:1: This line has the", "'VS' looks like")]
    [InlineData("x (mm),y (V)\n1,2\n", "rows:1: There is no column", "The header has 'x (mm)', 'y (V)'.")]
    [InlineData("Run 7\n1 2\n3 4\n", "rows:1: There is no column", "columns = [\"x\", \"y\"]")]
    [InlineData("x y\n1 2\n2 4\n3 6\n# freq gain\n1 9\n", "rows:5: This comment looks like a second header", "")]
    [InlineData("x,y\n1,2\n2,4\n3,6\n# x current\n4,9\n", "rows:5: This comment looks like a second header", "")]
    [InlineData("x y\n1 2\n2 4\n3 6\n# x predicted\n1 9\n", "rows:5: This comment looks like a second header", "")]
    public void What_is_unclear_is_refused_with_its_cause(string text, string start, string part)
    {
        string message = Refusal(() => ReadForFit(text));

        Assert.StartsWith(start, message, StringComparison.Ordinal);
        Assert.Contains(part, message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1 2 3\n4 5 6\n7 8\n", "x,y", "rows:1: The row has 3 cells and 'columns' has 2")]
    [InlineData("1,2\n3,4\n", "x,y,z", "rows:1: The row has 2 cells and 'columns' has 3")]
    [InlineData("1,2o\n3,4\n", "x,y", "rows:1: Column 2 ('y') holds '2o'")]
    [InlineData("1,2\n3,4\n", "x,u", "rows:1: There is no column 'y'. 'columns' has 'x', 'u'.")]
    [InlineData("# t U\n1 2\n\n# t I\n3 4\n", "x,y", "rows:4: This comment looks like a second header")]
    [InlineData("a,b\n", "x,y", "rows: There are no data")]
    public void Names_that_do_not_suit_the_file_are_refused(string text, string columns, string start) =>
        Assert.StartsWith(start, Refusal(() => ReadForFit(text, columns.Split(','))), StringComparison.Ordinal);

    [Theory]
    [InlineData("# lamp changed", 4)]
    [InlineData("# lamp changed", 1)]
    [InlineData("\n# run B", 1)]
    [InlineData("\n# Lampe gewechselt", 4)]
    [InlineData("# x increased", 4)]
    [InlineData("# TODO: check", 4)]
    [InlineData("# ----- -----", 1)]
    [InlineData("# Frequency in Hz, gain in dB", 1)]
    [InlineData("\n", 1)]
    public void Rows_count_across_a_remark_with_a_warning(string remark, int next)
    {
        DataColumns table = ReadForFit($"# x y\n1 2\n2 4\n3 6\n{remark}\n{next} 8\n");

        Assert.Equal([1, 2, 3, next], table.Numbers("x"));
        Assert.EndsWith("The rows below it count with those above.", table.Warnings[^1], StringComparison.Ordinal);
    }

    private static void AssertRows(DataColumns table, string? warning)
    {
        Assert.Equal([1.5, -3], table.Numbers("x"));
        Assert.Equal([2, 4.25], table.Numbers("y"));
        Assert.Equal(0, table.LeftOut);
        Assert.Equal(warning is null ? 0 : 1, table.Warnings.Length);
        Assert.Contains(warning ?? "", string.Concat(table.Warnings), StringComparison.Ordinal);
    }
}
