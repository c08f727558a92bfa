using ChaosOpt.Text;

namespace ChaosOpt.Tests.Text;

public sealed class CsvCellTests
{
    [Theory]
    [InlineData("steel", "steel")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @cmd", "' @cmd")]
    [InlineData("-x", "'-x")]
    [InlineData("'=1", "''=1")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("5\" pipe, long", "\"5\"\" pipe, long\"")]
    public void Text_stays_text_and_reads_back(string text, string cell)
    {
        Assert.Equal(cell, CsvCell.Of(text));
        Assert.Equal(text, CsvCell.Unguard(cell[0] == '"' ? cell[1..^1].Replace("\"\"", "\"") : cell));
    }
}
