using System.Globalization;
using ChaosOpt.Data;
using static ChaosOpt.Tests.Data.Tables;
using static ChaosOpt.Tests.Seeded;

namespace ChaosOpt.Tests.Data;

public sealed class TimeColumnTests
{
    private const double Day = 86_400;

    private static readonly WantedColumn[] Wanted = [new("x") { IsTime = true, Groups = [] }, new("y") { Groups = [] }];

    [Theory]
    [InlineData("2024-03-01|2024-02-28|2024-2-29", new double[] { 2 * Day, 0, Day })]
    [InlineData("2025/03/10|2025.03.11|20250312", new double[] { 0, Day, 2 * Day })]
    [InlineData("2025-01|2025-02", new double[] { 0, 31 * Day })]
    [InlineData(
        "2025-03-10T23:59:59.25|2025-03-11 00:00:01,5|2025-03-11|20250311T000100",
        new double[] { 0, 2.25, 0.75, 60.75 })]
    [InlineData(
        "2025-03-30T01:30+01:00|2025-03-30 03:30:00 +0200|2025-03-30T02:00Z|2025-03-29 22:00-05",
        new double[] { 0, 3600, 5400, 9000 })]
    [InlineData("12/03/2025|13/03/2025|01/04/2025", new double[] { 0, Day, 20 * Day })]
    [InlineData("3/12/2025 11:00 PM|3/13/2025 12:30 AM|3/13/2025 12:00:00 p.m.", new double[] { 0, 5400, 46_800 })]
    [InlineData("3/4/25|3/14/25", new double[] { 0, 10 * Day })]
    [InlineData("03/04/2025 10:00|03/04/2025 10:01", new double[] { 0, 60 })]
    [InlineData("01.02.2025|02.02.2025", new double[] { 0, Day })]
    [InlineData(
        "31-Dec-99|1 January 2000|Jan 2, 2000|Mon, 03 Jan 2000 00:00:09",
        new double[] { 0, Day, 2 * Day, (3 * Day) + 9 })]
    [InlineData("9:00|09:00:30|23:00:00.5", new double[] { 0, 30, 50_400.5 })]
    [InlineData("10:02|10:01|10:00", new double[] { 120, 60, 0 })]
    [InlineData("00:00:00|20:00:00|48:00:00|01:00:00", new double[] { 0, 72_000, 2 * Day, 3600 })]
    [InlineData("00:59.5|01:00.0", new double[] { 0, 0.5 })]
    public void Times_are_seconds_since_the_earliest(string cells, double[] seconds)
    {
        DataColumns table = ReadTimes(cells);

        Assert.Equal(seconds, table.Seconds("x"));
        Assert.Empty(table.Warnings);
    }

    [Theory]
    [InlineData(
        "23:58|23:59|00:01", "Line 4 of the data: Column 1 ('x') is taken to pass midnight",
        new double[] { 0, 60, 180 })]
    [InlineData("00:01|00:00|23:59", "is taken to pass midnight", new double[] { 120, 60, 0 })]
    [InlineData(
        "18:00|0:00|6:00|12:00|18:00|0:00", "midnight",
        new double[] { 0, Day / 4, Day / 2, 0.75 * Day, Day, 1.25 * Day })]
    [InlineData("10:00|10:01|10:00", "Line 4 of the data: Column 1 ('x') goes back in time", new double[] { 0, 60, 0 })]
    [InlineData("00:00|00:30|01:00", "is read as hours:minutes", new double[] { 0, 1800, 3600 })]
    [InlineData("24.02.01|24.02.04", "is read as day.month.year", new double[] { 0, 1095 * Day })]
    public void What_is_assumed_of_times_is_told(string cells, string warning, double[] seconds)
    {
        DataColumns table = ReadTimes(cells);

        Assert.Equal(seconds, table.Seconds("x"));
        Assert.Contains(warning, Assert.Single(table.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("01/02/2025|02/02/2025", "rows:2: Column 1 ('x') holds '01/02/2025', and its dates are ambiguous")]
    [InlineData("25/03/10|25/03/11", "the day, the month or the year comes first")]
    [InlineData("13/02/2025|02/14/2025", "rows:3: Column 1 ('x') holds '02/14/2025', but the dates above it")]
    [InlineData("2025-02-28|2025-02-29", "rows:3: Column 1 ('x') holds '2025-02-29', which is not a date")]
    [InlineData("2025-03-10 10:00Z|2025-03-10 11:00", "holds a date in text with no zone, but begins with a date with")]
    [InlineData("2025-03-10|10:00", "holds a clock time, but begins with a date")]
    [InlineData("8:00|10:00|12:00|14:00|16:00|18:00|20:00|22:00|8:00", "rows:10: Column 1 ('x') leaps by more than 12")]
    [InlineData("45:30", "which is not a date or a time")]
    [InlineData("45726", "which is not a date or a time")]
    public void An_unclear_time_is_refused(string cells, string message) =>
        Assert.Contains(message, Refusal(() => ReadTimes(cells)), StringComparison.Ordinal);

    [Fact]
    public void A_row_that_is_left_out_may_still_be_the_earliest()
    {
        DataColumns table = Read("x y\nTS V\n2025-03-10 10:00 NA\nNA 1\n2025-03-10 10:01 2\nStopped by user\n", Wanted);

        Assert.Equal([60], table.Seconds("x"));
        Assert.Equal(2, table.LeftOut);
    }

    [Theory]
    [InlineData("45726.25", "45727.333333333336", 93_600)]
    [InlineData("0.99930555555555556", "6.9444444444444447E-4", 120)]
    public void A_workbooks_dates_and_times_are_read(string first, string second, double seconds)
    {
        string rows = string.Concat(
            new[] { first, second }.Select(days => $"<row><c s='3'><v>{days}</v></c><c><v>1</v></c></row>"));

        Assert.Equal([0, seconds], Read(SampleWorkbook.Of(SampleWorkbook.Header + rows), Wanted).Seconds("x"));
    }

    [Fact]
    public void Random_times_in_any_format_read_back() => ForSeeds(200, random =>
    {
        string format = random.Pick(
            "O", "s", "u", "R", "dd/MM/yyyy HH:mm:ss", "M/d/yyyy h:mm:ss tt", "d.M.yyyy H:mm:ss",
            "dd-MMM-yyyy HH:mm:ss");
        DateTime[] times = [.. Enumerable.Range(0, 9).Select(_ => DateTime.UnixEpoch.AddSeconds(random.Next()))];
        times[0] = new DateTime(2001, 5, 20, 0, 0, 0, DateTimeKind.Utc);
        random.Shuffle(times);

        DataColumns table =
            ReadTimes(string.Join('|', times.Select(time => time.ToString(format, CultureInfo.InvariantCulture))));

        Assert.Equal(times.Select(time => (time - times.Min()).TotalSeconds), table.Seconds("x"));
    });

    private static DataColumns ReadTimes(string cells) =>
        Read($"x;y\n{string.Concat(cells.Split('|').Select(cell => $"{cell};1\n"))}", Wanted);
}
