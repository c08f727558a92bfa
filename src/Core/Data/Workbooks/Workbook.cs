using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using ChaosOpt.Text;

namespace ChaosOpt.Data.Workbooks;

/// <summary>What the sheets of an xlsx file share: their names, the strings and the formats.</summary>
internal sealed partial class Workbook
{
    private const int DeepestElement = 64;

    private readonly ZipArchive zip;
    private readonly string source;
    private readonly List<(string Name, string Part, bool Hidden)> sheets = [];

    public Workbook(ZipArchive zip, string source)
    {
        (this.zip, this.source) = (zip, source);
        string? main = Links("").Find(link => link.Type == "officeDocument").Part;
        if (main is null || !main.EndsWith(".xml", StringComparison.OrdinalIgnoreCase))
        {
            string kind = main is not null ? "a binary workbook (xlsb)"
                : Entry("content.xml") is not null ? "an OpenDocument file"
                : "a zip archive";
            throw DataFile.Foreign(kind, source);
        }

        List<(string? Id, string Type, string Part)> links = Links(main);
        Dictionary<string, string> parts = links.Where(link => link is { Type: "worksheet", Id: not null })
            .DistinctBy(link => link.Id).ToDictionary(link => link.Id!, link => link.Part);
        foreach (XmlReader xml in Elements(main))
        {
            StoresNoValues |= xml.LocalName == "calcPr" && xml["fullCalcOnLoad"] is "1" or "true";
            if (xml.LocalName == "sheet" && xml["name"] is { } name)
            {
                bool hidden = xml["state"] is "hidden" or "veryHidden";
                while (xml.MoveToNextAttribute())
                {
                    if (xml.LocalName == "id" && parts.TryGetValue(xml.Value, out string? part))
                    {
                        sheets.Add((name, part, hidden));
                    }
                }
            }
        }

        if (links.Find(link => link.Type == "sharedStrings").Part is { } strings)
        {
            Strings.AddRange(Elements(strings).Where(xml => xml.LocalName == "si").Select(RichText));
        }

        if (links.Find(link => link.Type == "styles").Part is { } styles)
        {
            ReadStyles(styles);
        }
    }

    public List<string> Strings { get; } = [];

    /// <summary>For each style, whether it shows a number as a date or a time.</summary>
    public List<bool> DateStyles { get; } = [];

    /// <summary>Written by a library that cannot calculate, and that may store 0 as every formula's value.</summary>
    public bool StoresNoValues { get; }

    public IReadOnlyList<string> SheetNames => [.. sheets.Select(sheet => sheet.Name)];

    /// <summary>The text of a shared or an inline string, without its phonetic guide. Stops at its end.</summary>
    public static string RichText(XmlReader xml)
    {
        var text = new StringBuilder();
        bool phonetic = false;
        for (int depth = xml.Depth; NextInside(xml, depth);)
        {
            phonetic = xml.Depth == depth + 1 ? xml.LocalName == "rPh" : phonetic;
            if (xml.LocalName == "t" && !phonetic && text.Append(Content(xml)).Length > DataLimits.RowLength)
            {
                throw new DamageException(DataLimits.TooLong);
            }
        }

        return XmlConvert.DecodeName(text.ToString());
    }

    /// <summary>Moves to the next element inside the one at a depth. False at that one's end.</summary>
    public static bool NextInside(XmlReader xml, int depth)
    {
        if (xml.Depth == depth && xml.IsEmptyElement)
        {
            return false;
        }

        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                return xml.Depth <= DeepestElement ? true : throw new DamageException("Its XML nests too deeply.");
            }
        }

        return false;
    }

    /// <summary>The text of an element that holds only text. Stops at its end.</summary>
    public static string Content(XmlReader xml) => xml.IsEmptyElement || !xml.Read() ? "" : xml.ReadContentAsString();

    /// <summary>The sheet of a name; for null, the first that is not hidden.</summary>
    public (string Name, string Part) Sheet(string? name)
    {
        if (sheets.Count == 0)
        {
            throw DataFile.Foreign("a document without worksheets", source);
        }

        int[] found = name is null
            ? [Math.Max(0, sheets.FindIndex(sheet => !sheet.Hidden))]
            : new ColumnNames([new WantedColumn(name)]).Find(SheetNames)[0];
        return found is [var index, ..]
            ? (sheets[index].Name, sheets[index].Part)
            : throw new StudyException(
                null, $"There is no sheet {Wording.Quote(name!)}, only {Wording.List(SheetNames, "and")}.", source);
    }

    /// <summary>The reader at each element of a part. It goes to the end, where the checksum is tested.</summary>
    public IEnumerable<XmlReader> Elements(string part, int largest = DataLimits.PartSize)
    {
        ZipArchiveEntry entry = Entry(part) ?? throw new DamageException($"It lacks its part {part}.");
        if (entry.Length > largest)
        {
            throw new StudyException(
                null, $"Unzipped, {part} is larger than the limit of {largest >> 20} MiB.", source);
        }

        var settings = new XmlReaderSettings { MaxCharactersInDocument = largest, IgnoreComments = true };
        using var stream = new PartStream(entry);
        using var xml = XmlReader.Create(stream, settings);
        while (NextInside(xml, -1))
        {
            yield return xml;
        }
    }

    // Quoted and escaped text, colours and conditions say nothing of the kind of value; [h] does.
    [GeneratedRegex("""("[^"]*"|[\\_*].|\[(?![hms]+\])[^\[\]]*\])""", RegexOptions.IgnoreCase)]
    private static partial Regex Literals();

    private ZipArchiveEntry? Entry(string part) => zip.GetEntry(part) ?? zip.Entries.FirstOrDefault(
        entry => entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase));

    /// <summary>The parts to which a part refers, each with the last word of its type.</summary>
    private List<(string? Id, string Type, string Part)> Links(string part)
    {
        string folder = part[..(part.LastIndexOf('/') + 1)];
        string list = $"{folder}_rels/{part[folder.Length..]}.rels";
        var links = new List<(string?, string, string)>();
        foreach (XmlReader xml in Entry(list) is null ? [] : Elements(list))
        {
            if (xml["Type"] is { } type && xml["Target"] is { } target)
            {
                string path = target is ['/', .. var whole] ? whole : folder + target;
                links.Add((xml["Id"], type[(type.LastIndexOf('/') + 1)..], path));
            }
        }

        return links;
    }

    private void ReadStyles(string part)
    {
        var custom = new Dictionary<int, bool>();
        string section = "";
        foreach (XmlReader xml in Elements(part))
        {
            section = xml.Depth == 1 ? xml.LocalName : section;
            int format = XmlConvert.ToInt32(xml["numFmtId"] ?? "0");
            if (section == "numFmts" && xml["formatCode"] is { } code)
            {
                custom[format] = Literals().Replace(code, "").ToUpperInvariant().AsSpan().ContainsAny("DMYHS");
            }
            else if (section == "cellXfs" && xml.LocalName == "xf")
            {
                bool builtIn = format is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47)
                    or (>= 50 and <= 58);
                DateStyles.Add(custom.GetValueOrDefault(format, builtIn));
            }
        }
    }
}
