namespace ChaosOpt.Site.Tests.Api;

/// <summary>A study's server-sent events, as they come.</summary>
internal sealed class EventReader(StreamReader lines) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static async Task<EventReader> OpenAsync(ApiClient api, string id) =>
        new(new StreamReader(await api.Http.GetStreamAsync($"{id}/events")));

    /// <summary>Reads on to a line with these words.</summary>
    public async Task ExpectAsync(string words)
    {
        using var patience = new CancellationTokenSource(Patience);
        string? line;
        do
        {
            line = await lines.ReadLineAsync(patience.Token);
            Assert.True(line is not null, $"The events ended without {words}.");
        }
        while (!line.Contains(words, StringComparison.Ordinal));
    }

    public Task<string> RestAsync() => lines.ReadToEndAsync().WaitAsync(Patience);

    public void Dispose() => lines.Dispose();
}
