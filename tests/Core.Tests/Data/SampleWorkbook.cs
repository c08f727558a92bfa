using System.IO.Compression;

namespace ChaosOpt.Tests.Data;

/// <summary>Writes a workbook with a hidden sheet, the sheet "Data" that a test gives, and the sheet "More".</summary>
internal static class SampleWorkbook
{
    /// <summary>x as a shared string with a phonetic guide, and y as an inline string.</summary>
    public const string Header = """<row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>y</t></is></c></row>""";

    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Types = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static Dictionary<string, string> Parts(string rows) => new()
    {
        ["_rels/.rels"] = Links(("officeDocument", "xl/workbook.xml")),
        ["xl/_rels/workbook.xml.rels"] = Links(
            ("worksheet", "a.xml"), ("worksheet", "/xl/b.xml"), ("worksheet", "c.xml"),
            ("sharedStrings", "strings.xml"), ("styles", "styles.xml")),
        ["xl/workbook.xml"] = $"""
            <workbook {Main} xmlns:r='{Types}'><sheets><sheet name='Old' state='hidden' r:id='r0'/>
            <sheet name='Data' r:id='r1'/><sheet name='More' r:id='r2'/></sheets><calcPr fullCalcOnLoad='1'/></workbook>
            """,
        ["xl/strings.xml"] = $"""
            <sst {Main}><si><r><t/></r><r><rPr><b/></rPr><t>x</t></r><rPh><t>eks</t></rPh></si><si/>
            <si><t xml:space='preserve'> 4,25_x000D_</t></si></sst>
            """,
        ["xl/styles.xml"] = $"""
            <styleSheet {Main}><numFmts><numFmt numFmtId='164' formatCode='[Red]0.0" days"'/>
            <numFmt numFmtId='165' formatCode='yyyy\-mm'/></numFmts><cellStyleXfs><xf numFmtId='14'/></cellStyleXfs>
            <cellXfs><xf numFmtId='0'/><xf numFmtId='164'/><xf numFmtId='165'/><xf numFmtId='14'/></cellXfs>
            </styleSheet>
            """,
        ["xl/a.xml"] = Sheet(""),
        ["xl/b.xml"] = Sheet(rows),
        ["xl/c.xml"] = Sheet($"{Header}<row><c><v>8</v></c><c><v>9</v></c></row>"),
    };

    public static byte[] Of(string rows) => Zip(Parts(rows));

    public static byte[] Zip(Dictionary<string, string> parts, CompressionLevel level = CompressionLevel.Fastest)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, string xml) in parts)
            {
                ZipArchiveEntry entry = zip.CreateEntry(name, level);
                entry.LastWriteTime = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using Stream part = entry.Open();
                part.Write(System.Text.Encoding.UTF8.GetBytes(xml));
            }
        }

        return bytes.ToArray();
    }

    private static string Sheet(string rows) => $"<worksheet {Main}><sheetData>{rows}</sheetData></worksheet>";

    private static string Links(params (string Type, string Target)[] links) => "<Relationships>"
        + string.Concat(links.Select((link, i) =>
            $"<Relationship Id='r{i}' Type='{Types}/{link.Type}' Target='{link.Target}'/>"))
        + "</Relationships>";
}
