using ChaosOpt.Files.Parsing;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Files;

/// <summary>Reads points, a JSON object on each line, into the slots of a layout.</summary>
internal sealed class PointsReader(PointLayout layout)
{
    private const int MostChoicesShown = 10;

    private readonly Dictionary<string, Dictionary<string, int>> placesOfTexts = layout.Fields
        .Where(each => each.Texts is not null)
        .ToDictionary(
            each => each.Name, each => each.Texts!.Index().ToDictionary(text => text.Item, text => text.Index));

    /// <summary>The slots of each point, as soon as its line has arrived. Blank lines are skipped.</summary>
    /// <param name="stream">The lines, in any encoding that <see cref="TextDecoding"/> knows.</param>
    /// <param name="source">What messages call the stream.</param>
    public IEnumerable<double[]> Read(Stream stream, string source) => TextDecoding
        .ReadLines(stream, source, FileLimits.Size)
        .Where(line => !string.IsNullOrWhiteSpace(line.Text))
        .Select(line => Read(line.Text, source, line.Number));

    private double[] Read(string line, string source, long number)
    {
        try
        {
            return line.AsSpan().Trim() is ['{', _, ..]
                ? Slots(JsonTree.Read(line, new TreeBuilder(source, number)))
                : throw new StudyException(
                    null,
                    $"Expected a whole JSON object on each line, such as {{\"{layout.Fields[0].Name}\": ...}}, "
                    + $"but found {Wording.Quote(line.Trim())}.");
        }
        catch (StudyException error) when (error.Location is null)
        {
            throw new StudyException(error.Key, error.Cause, Wording.Location(source, number));
        }
    }

    private double[] Slots(Node point)
    {
        if (point.Children.FirstOrDefault(child => layout.Find(child.Name) is null) is { } unknown)
        {
            string suggestion = Suggestion.For(unknown.Name, layout.Fields.Select(field => field.Name));
            throw unknown.Error($"The study has no such variable.{suggestion}");
        }

        double[] slots = new double[layout.SlotCount];
        foreach (Field field in layout.Fields)
        {
            Node value = point.Find(field.Name) ?? throw point.Error($"The variable '{field.Name}' is missing.");
            if (field.Size is { } size && (value.Kind != NodeKind.List || value.Children.Count != size))
            {
                throw value.Expected(FormattableString.Invariant($"a list of {size:N0}"));
            }

            for (int i = 0; i < field.Length; i++)
            {
                slots[field.Offset + i] = Slot(field.Size is null ? value : value.Children[i], field);
            }
        }

        return slots;
    }

    private double Slot(Node value, Field field)
    {
        if (field.Texts is not { } texts)
        {
            return !field.IsFlag || value is { Kind: NodeKind.Whole, Whole: 0 or 1 } ? value.AsNumber()
                : value.AsFlag() ? 1
                : 0;
        }

        return placesOfTexts[field.Name].TryGetValue(value.AsText(), out int place)
            ? place
            : throw value.Expected(
                texts.Count <= MostChoicesShown ? Wording.List(texts, "or") : "one of the variable's choices",
                Suggestion.For(value.Text, texts));
    }
}
