using System.Globalization;
using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Client.Operations;

/// <summary>A page of the list of studies.</summary>
/// <param name="Studies">The studies, the newest first.</param>
/// <param name="Next">The cursor of the next page, which is safe in a URL; null after the last.</param>
internal sealed record StudyPage(IReadOnlyList<StudySummary> Studies, string? Next)
{
    public const int Largest = 200;

    public static string Cursor(ListPlace place) => FormattableString.Invariant($"{place.Ticks}~{place.Id}");

    /// <exception cref="StudyException">No page gave this cursor.</exception>
    public static ListPlace Place(string cursor) =>
        cursor.Split('~', 2) is [var ticks, var id]
        && long.TryParse(ticks, NumberStyles.None, CultureInfo.InvariantCulture, out long time)
            ? new ListPlace(time, id)
            : throw new StudyException("cursor", "This is not a cursor that a page of the list gave.");
}
