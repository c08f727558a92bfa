using System.IO.Compression;
using ChaosOpt.Data;
using static ChaosOpt.Tests.Data.Tables;

namespace ChaosOpt.Tests.Data;

public sealed class WorkbookTests
{
    internal const string Rows = $"""
        <row r="1"><c r="B1" t="str"><f>A9</f><v>A title</v></c></row><row r="2"/>{SampleWorkbook.Header}
        <row r="5"><c r="A5" s="1"><v>1.234</v></c><c r="B5"><f>1+1</f><v>2</v></c>
        <c r="F5" s="3"><v>45000</v></c></row>
        <row r="6"><c r="A6" t="e"><v>#N/A</v></c><c r="B6"><v>1</v></c></row>
        <row r="7"><c r="A7" s="1"/><c r="B7"><v>1</v></c></row>
        <row r="8"><c r="A8" t="s"><v>1</v></c><c r="B8" s="2"/></row>
        <row r="9"><c r="A9"><v>-3E-2</v></c><c r="B9" t="s"><v>2</v></c></row>
        """;

    [Fact]
    public void The_first_visible_sheet_is_read()
    {
        DataColumns table = Read(SampleWorkbook.Of(Rows));

        Assert.Equal([1.234, -0.03], table.Numbers("x"));
        Assert.Equal([2, 4.25], table.Numbers("y"));
        Assert.Equal([5, 9], table.Lines);
        Assert.Equal(2, table.LeftOut);
    }

    [Fact]
    public void A_sheet_is_chosen_by_its_name()
    {
        byte[] book = SampleWorkbook.Of(Rows);
        WantedColumn[] absent = [new("z") { Optional = true }];

        Assert.Equal([8], Read(book, sheet: "more").Numbers("x"));
        Assert.Equal(
            "rows: There is no sheet 'Z', only 'Old', 'Data' and 'More'.", Refusal(() => Read(book, sheet: "Z")));
        Assert.Contains("This is the sheet 'Data' of", Refusal(() => Read(book, absent)), StringComparison.Ordinal);
        Assert.Contains("not a workbook", Refusal(() => Read("x,y"u8.ToArray(), sheet: "Z")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("<c t='e'><f>1/0</f><v>#DIV/0!</v></c>", "holds '#DIV/0!', a spreadsheet's error")]
    [InlineData("<c t='b'><v>1</v></c>", "holds 'TRUE', which is not a number")]
    [InlineData("<c s='2'><v>45000</v></c>", "holds a date")]
    [InlineData("<c s='3'><v>45000</v></c>", "holds a date")]
    [InlineData("<c><f>A2</f><v></v></c>", "holds a formula without its value")]
    [InlineData("<c><f>A2</f><v>0</v></c>", "holds a formula without its value")]
    public void A_cell_that_is_no_number_is_refused_with_its_place(string cell, string message)
    {
        byte[] book = SampleWorkbook.Of($"{SampleWorkbook.Header}<row><c><v>1</v></c>{cell}</row>");

        Assert.StartsWith($"rows:2: Column B ('y') {message}", Refusal(() => Read(book)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("<row r='1.5'/>", "The number of a row, a text or a format in it is damaged.")]
    [InlineData("<row><c t='s'><v>2147483648</v></c></row>", "The number of a row, a text or a format in it")]
    [InlineData("<row><c t='s'><v>7</v></c></row>", "A cell refers to a text that is not there.")]
    [InlineData("<row><c></row>", "The XML in it is damaged.")]
    [InlineData("<row><c><v><v/></v></c></row>", "The XML in it is damaged.")]
    public void Damage_is_told_in_a_users_terms(string rows, string cause) =>
        Assert.StartsWith($"rows: The workbook cannot be read. {cause}", Refusal(() => Read(SampleWorkbook.Of(rows))));

    [Fact]
    public void A_workbook_that_is_cut_short_says_so() =>
        Assert.Contains("damaged or cut short", Refusal(() => Read(SampleWorkbook.Of(Rows)[..^30])));

    [Fact]
    public void A_damaged_digit_is_noticed()
    {
        byte[] book = SampleWorkbook.Zip(SampleWorkbook.Parts(Rows), CompressionLevel.NoCompression);
        book[book.AsSpan().IndexOf("1.234"u8)] = (byte)'7';

        Assert.Contains("checksum", Refusal(() => Read(book)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_part_that_unzips_past_the_limit_is_refused_unread()
    {
        byte[] book = SampleWorkbook.Of(Rows);

        // A part's size stands 22 bytes before its name in the zip's directory.
        BitConverter.TryWriteBytes(book.AsSpan(book.AsSpan().LastIndexOf("xl/b.xml"u8) - 22), DataLimits.Size + 1);

        Assert.Equal("rows: Unzipped, xl/b.xml is larger than the limit of 1024 MiB.", Refusal(() => Read(book)));
    }

    [Fact]
    public void Another_kind_of_zip_file_is_named() => Assert.Contains(
        "OpenDocument",
        Refusal(() => Read(SampleWorkbook.Zip(new() { ["content.xml"] = "" }))),
        StringComparison.Ordinal);
}
