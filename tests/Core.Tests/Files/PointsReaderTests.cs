using System.Text;
using ChaosOpt.Files;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Tests.Files;

public sealed class PointsReaderTests
{
    private const string Line = """{"alloy": "Güte €", "r": 1.5, "x": [2, -3e2]}""";

    private static readonly PointsReader Reader = new(PointLayout.Of(
    [
        Variable.Real("r", 0, 1),
        Variable.Real("x", 0, 1) with { Size = 2 },
        Variable.Choice("alloy", "steel", "Güte €"),
    ]));

    [Theory]
    [InlineData(65001, false, "\n")]
    [InlineData(65001, true, "\r\n")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1201, false, "\r")]
    [InlineData(1252, false, "\r\n")]
    public void Reads_any_encoding_in_pieces_of_any_size(int codePage, bool marked, string newLine)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        string text = $"{Line}\n\n \t\n{Line}\n{{}}".ReplaceLineEndings(newLine);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];

        foreach (int piece in new[] { 1, 3, 1000 })
        {
            Assert.Equal([[1.5, 2, -300, 1], [1.5, 2, -300, 1]], Reader.Read(new Trickle(bytes, piece), "p").Take(2));
            var error = Assert.Throws<StudyException>(() => Reader.Read(new Trickle(bytes, piece), "p").Count());
            Assert.Equal("p:5", error.Location);
        }
    }

    [Fact]
    public void A_point_is_handed_over_before_the_next_line_is_read()
    {
        using var stream = new Trickle(Encoding.UTF8.GetBytes($"{Line}\n{Line}\n"), 1);

        Assert.Equal(1.5, Reader.Read(stream, "p").First()[0]);
        Assert.Equal(stream.Length / 2, stream.Position);
    }

    [Theory]
    [InlineData("""{"r": 1, "x": [1, 2]}""", "p:2: The variable 'alloy' is missing.")]
    [InlineData("""{"aloy": 1}""", "p:2: aloy: The study has no such variable. Did you mean 'alloy'?")]
    [InlineData("""{"r": 1, "x": [1]}""", "p:2: x: Expected a list of 2, but found a list of 1.")]
    [InlineData("""{"r": 1, "x": [1, null]}""", "p:2: x[2]: Expected a number, but found null.")]
    [InlineData("""{"r": "1,5"}""", "p:2: r: Expected a number, but found the text '1,5'.")]
    [InlineData("""{"r": 1, "x": [1, 2], "alloy": "stel"}""", "p:2: alloy: Expected 'steel' or 'Güte €', but")]
    [InlineData("""{"r": 1, "r": 2}""", "p:2: r: This key is given twice; the first is on line 2.")]
    [InlineData("""{"r": 1""", "p:2: This is not valid JSON")]
    [InlineData("1, 2, 3", "p:2: Expected a whole JSON object on each line")]
    public void A_mistake_is_named_with_its_line(string line, string expected) =>
        Assert.StartsWith(expected, Assert.Throws<StudyException>(() => Read($"{Line}\n{line}\n")).Message);

    [Fact]
    public void A_choice_that_only_looks_the_same_is_explained() => Assert.EndsWith(
        "its accents as separate characters.",
        Assert.Throws<StudyException>(() => Read(Line.Replace("ü", "u\u0308", StringComparison.Ordinal))).Message);

    [Fact]
    public void A_line_past_the_limit_is_refused() => Assert.Equal(
        "p:2: The line is longer than the limit of 5 characters.",
        Assert.Throws<StudyException>(
            () => TextDecoding.ReadLines(new MemoryStream("12345\n123456"u8.ToArray()), "p", 5).Count()).Message);

    private static double[][] Read(string text) =>
        [.. Reader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "p")];

    /// <summary>Gives a few bytes at a time, as a pipe may.</summary>
    private sealed class Trickle(byte[] bytes, int piece) : MemoryStream(bytes)
    {
        public override int Read(byte[] buffer, int offset, int count) =>
            base.Read(buffer, offset, Math.Min(piece, count));
    }
}
