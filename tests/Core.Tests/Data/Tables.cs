using System.Text;
using ChaosOpt.Data;

namespace ChaosOpt.Tests.Data;

/// <summary>Reads files that the tests hold in memory.</summary>
internal static class Tables
{
    public static readonly WantedColumn[] XY = [new("x"), new("y")];

    public static DataColumns Read(byte[] file, WantedColumn[]? wanted = null, string? sheet = null) =>
        DataFile.Read(new MemoryStream(file), "rows", wanted ?? XY, sheet);

    public static DataColumns Read(string text, params WantedColumn[] wanted) =>
        Read(Encoding.UTF8.GetBytes(text), wanted is [] ? XY : wanted);

    /// <summary>Reads x and y as a fit does, with the names of the columns where any are given.</summary>
    public static DataColumns ReadForFit(string text, params string[] columns) => DataFile.Read(
        new MemoryStream(Encoding.UTF8.GetBytes(text)),
        "rows",
        [.. XY.Select(column => column with { Groups = [] })],
        columns: columns is [] ? null : columns);

    public static string Refusal(Func<DataColumns> read) => Assert.Throws<StudyException>(read).Message;
}
