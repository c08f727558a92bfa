using System.Globalization;
using ChaosOpt.Files;

namespace ChaosOpt.Data;

/// <summary>Reads columns from a table as people save it. docs/data-files.md has the rules.</summary>
internal static class DataFile
{
    /// <summary>Reads the wanted columns, and checks no others.</summary>
    /// <param name="path">The file.</param>
    /// <param name="wanted">The columns, each name once. They also help to find the header.</param>
    /// <param name="sheet">A workbook's sheet; null for its first.</param>
    /// <exception cref="StudyException">With the file, line and cause, and no key.</exception>
    public static DataColumns Read(string path, IReadOnlyList<WantedColumn> wanted, string? sheet = null)
    {
        if (sheet is not null)
        {
            throw new StudyException(null, "This is not a workbook, so it has no sheets.", path);
        }

        string[] text = InputFile.ReadText(path, 1 << 28).Split('\n');
        string[] header = text[0].Split(',', StringSplitOptions.TrimEntries);
        var found = new List<(WantedColumn Column, int Index, List<string> Texts, List<double> Numbers)>();
        foreach (WantedColumn column in wanted)
        {
            int index = Array.IndexOf(header, column.Name) is >= 0 and int exact
                ? exact
                : Array.FindIndex(header, name => name.Equals(column.Name, StringComparison.OrdinalIgnoreCase));
            if (index >= 0)
            {
                found.Add((column, index, [], []));
            }
            else if (!column.Optional)
            {
                throw new StudyException(null, $"There is no column {Wording.Quote(column.Name)}.", $"{path}:1");
            }
        }

        List<int> lines = [];
        List<int> leftOut = [];
        for (int line = 2; line <= text.Length; line++)
        {
            string[] cells = text[line - 1].Split(',', StringSplitOptions.TrimEntries);
            if (cells is [""])
            {
                continue;
            }

            if (cells.Length != header.Length)
            {
                throw new StudyException(null, "The row and the header differ in length.", $"{path}:{line}");
            }

            if (found.Any(f => !f.Column.KeepsMissing && cells[f.Index] is "" or "NA" or "NaN"))
            {
                leftOut.Add(line);
                continue;
            }

            lines.Add(line);
            foreach ((WantedColumn column, int index, List<string> texts, List<double> numbers) in found)
            {
                double number = double.NaN;
                if (!column.IsText && cells[index] != ""
                    && !double.TryParse(cells[index], CultureInfo.InvariantCulture, out number))
                {
                    throw new StudyException(null, $"{Wording.Quote(cells[index])} is not a number.", $"{path}:{line}");
                }

                texts.Add(cells[index]);
                numbers.Add(number);
            }
        }

        return new DataColumns(
            path, found.ToDictionary(f => f.Column.Name, f => f.Column.IsText ? f.Texts.ToArray() : (Array)f.Numbers.ToArray()))
        {
            Header = header,
            Lines = [.. lines],
            LeftOut = leftOut.Count,
            FirstLeftOutLines = [.. leftOut.Take(5)],
        };
    }
}
