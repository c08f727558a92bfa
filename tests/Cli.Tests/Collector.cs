using System.Collections.Concurrent;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace ChaosOpt.Cli.Tests;

/// <summary>Keeps what is posted to it over OTLP/HTTP. Protobuf holds names as plain text, which is enough.</summary>
internal sealed class Collector : IAsyncDisposable
{
    private readonly ConcurrentQueue<(string Path, string Text)> received = [];
    private readonly WebApplication server;

    private Collector()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        server = builder.Build();
        server.Run(async context =>
        {
            using var body = new StreamReader(context.Request.Body, Encoding.Latin1);
            received.Enqueue((context.Request.Path, await body.ReadToEndAsync()));
        });
    }

    public string Url => server.Urls.Single();

    public string[] Paths => [.. received.Select(request => request.Path).Distinct().Order()];

    public string this[string path] =>
        string.Concat(received.Where(request => request.Path == path).Select(request => request.Text));

    public static async Task<Collector> StartAsync()
    {
        var collector = new Collector();
        await collector.server.StartAsync();
        return collector;
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();
}
