using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ChaosOpt.Tests.Mutations;

/// <summary>
/// Feeds a reader one damaged input after another, and fails on any outcome but a sound result or a clear error. The
/// cases are few and always the same, unless TEST_MUTATION_SECONDS says how long to draw others. TEST_MUTATION_SEED
/// then says where they start.
/// </summary>
/// <param name="mutate">Draws an input.</param>
/// <param name="read">Reads it, and may refuse it.</param>
/// <param name="check">Uses what was accepted, and may not.</param>
internal sealed partial class Campaign<T>(Func<Random, byte[]> mutate, Func<byte[], T> read, Action<T, Random> check)
{
    private const long MostBytesToRead = 500_000_000;
    private const int LongestMessage = 1500;
    private const int LongestShown = 2000;

    /// <summary>So far past any honest case that only a hang reaches it.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Dictionary<string, string> faults = [];
    private int seed;
    private int accepted;
    private int refused;
    private int faulty;

    public async Task RunAsync(int cases)
    {
        int? seconds = Setting("TEST_MUTATION_SECONDS");
        int first = seconds is null ? 0 : Setting("TEST_MUTATION_SEED") ?? Random.Shared.Next(1 << 30);
        var clock = Stopwatch.StartNew();
        Task all = Task.Factory.StartNew(TryAll, TaskCreationOptions.LongRunning);
        for (int before = -1; await Task.WhenAny(all, Task.Delay(Patience)) != all; before = seed)
        {
            Assert.True(seed != before, $"No answer. {Describe(seed)}");
        }

        await all;
        string counts = $"From seed {first}: {accepted} accepted, {refused} refused, {faulty} faults.";
        TestContext.Current.TestOutputHelper!.WriteLine(counts);
        Assert.True(faulty == 0, string.Join("\n\n", faults.Values.Prepend(counts)));
        Assert.True(Math.Min(accepted, refused) * 20 > accepted + refused, $"The cases are one-sided. {counts}");

        void TryAll()
        {
            for (seed = first; seconds is null ? seed < cases : clock.Elapsed.TotalSeconds < seconds; seed++)
            {
                if (Record.Exception(TryOne) is { } fault)
                {
                    faulty++;
                    faults.TryAdd(fault.StackTrace ?? "", $"{Describe(seed)}\n{Shorten($"{fault}")}");
                }
            }
        }
    }

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is [_, ..] text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

    private static string Shorten(string text) => text.Length <= LongestShown ? text : text[..LongestShown] + "...";

    private static void AssertClear(StudyException error)
    {
        Assert.True(error.Cause.Length >= 10, $"No cause: {error.Message}");
        Assert.True((error.Location ?? error.Key) is not null, $"No place: {error.Message}");
        Assert.True(error.Cause.Length <= LongestMessage, $"Too long: {error.Message}");
        Assert.False(RuntimeWording().IsMatch(error.Cause), $"Not in a user's terms: {error.Message}");
    }

    [GeneratedRegex(
        @"Index was|Parameter '|Object reference|System\.|Exception|Sequence contains|input string|given key|Int(32|64)"
        + @"|Arithmetic operation|Specified |Operation is not|Xml[A-Z]|Dtd|Json[A-Z]|Toml[A-Z]|Central Dir|[Ss]tream"
        + "|The path |JSON literal")]
    private static partial Regex RuntimeWording();

    private string Describe(int at) => mutate(new Random(at)) is var input && input.Contains((byte)0)
        ? $"Seed {at}, which is not plain text."
        : $"Seed {at}:\n{Shorten(Encoding.UTF8.GetString(input))}";

    private void TryOne()
    {
        var random = new Random(seed);
        byte[] input = mutate(random);
        long before = GC.GetAllocatedBytesForCurrentThread();
        T result;
        try
        {
            result = read(input);
        }
        catch (StudyException error)
        {
            AssertClear(error);
            refused++;
            return;
        }
        finally
        {
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytesToRead);
        }

        check(result, random);
        accepted++;
    }
}
