using System.Xml;

namespace ChaosOpt.Data.Workbooks;

/// <summary>Damage to a workbook that is told in a user's terms, unlike what the readers of zip and XML find.</summary>
internal sealed class DamageException(string cause) : Exception(cause)
{
    /// <summary>What an error says of the workbook; null where it is no sign of damage.</summary>
    public static string? CauseOf(Exception error) => error switch
    {
        DamageException => error.Message,
        XmlException or InvalidOperationException => "The XML in it is damaged. Save it again from a spreadsheet.",
        FormatException or OverflowException =>
            "The number of a row, a text or a format in it is damaged. Save it again from a spreadsheet.",
        InvalidDataException or NotSupportedException or ArgumentException =>
            "Its zip archive is damaged or cut short. Copy it again, or save it again from a spreadsheet.",
        _ => null,
    };
}
