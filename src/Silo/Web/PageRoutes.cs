using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using ChaosOpt.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Microsoft.Net.Http.Headers;
using Orleans.Configuration;

namespace ChaosOpt.Silo.Web;

/// <summary>Serves the live page. All its addresses get one document, whose script asks the API for the rest.</summary>
internal static class PageRoutes
{
    private const string Entry = "app/main.js";
    private const string PageStyle = "app/page.css";
    private const string Assets = "/assets/";

    /// <summary>The address of a study's page.</summary>
    public static string PathOf(string study) => $"/studies/{study}";

    public static void MapPage(this IEndpointRouteBuilder routes)
    {
        bool embedded = routes.ServiceProvider.GetRequiredService<IOptions<EndpointOptions>>().Value.GatewayPort == 0;

        // Made at the first request, so that a silo which nobody looks at starts no slower.
        var shell = new Lazy<(string Html, string Policy)>(() => MakeShell(embedded));
        foreach (string path in new[] { "/", "/new", PathOf("{id}"), "/new-experiment", "/experiments/{id}" })
        {
            routes.MapGet(path, context => ServeShellAsync(context, shell.Value)).ExcludeFromDescription();
        }

        routes.MapGet(Assets + "{**name}", ServeAssetAsync).ExcludeFromDescription();
    }

    private static Task ServeShellAsync(HttpContext context, (string Html, string Policy) shell)
    {
        context.Response.ContentType = "text/html; charset=utf-8";
        context.Response.Headers.ContentSecurityPolicy = shell.Policy;
        return context.Response.WriteAsync(shell.Html);
    }

    private static Task ServeAssetAsync(HttpContext context)
    {
        if (context.GetRouteValue("name") is not string name || !WebAssets.Names.Contains(name))
        {
            return Results.NotFound().ExecuteAsync(context);
        }

        string type = Path.GetExtension(name) switch
        {
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => "text/javascript",
        };

        // A browser keeps the file, and asks each time whether it still holds, so an upgrade takes effect at once.
        byte[] bytes = Encoding.UTF8.GetBytes(WebAssets.Text(name));
        var tag = new EntityTagHeaderValue($"\"{Convert.ToBase64String(SHA256.HashData(bytes))}\"");
        context.Response.Headers.CacheControl = "private, no-cache";
        return Results.Bytes(bytes, $"{type}; charset=utf-8", entityTag: tag).ExecuteAsync(context);
    }

    private static (string, string) MakeShell(bool embedded)
    {
        IReadOnlyList<string> modules = WebAssets.ModulesOf(Entry);
        var imports = modules.ToDictionary(name => name, name => Assets + name);
        string map = JsonSerializer.Serialize(new { imports });
        string policy = $"default-src 'none'; script-src 'self' {WebAssets.PolicyHash(map)}; style-src 'self'; "
            + "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
            + "require-trusted-types-for 'script'";
        string html = $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>ChaosOpt</title>
            <link rel="icon" href="{Assets}{WebAssets.Icon}">
            <link rel="stylesheet" href="{Assets}{WebAssets.StyleSheet}">
            <link rel="stylesheet" href="{Assets}{PageStyle}">
            <script type="importmap">{map}</script>
            {string.Join('\n', modules.Select(name => $"<link rel=\"modulepreload\" href=\"{Assets}{name}\">"))}
            <script type="module" src="{Assets}{Entry}"></script>
            </head>
            <body data-largest-study="{FileLimits.Size}"{(embedded ? " data-embedded" : "")}>
            <header class="bar">
            <nav aria-label="Site">
            <a class="brand" href="/"><img src="{Assets}{WebAssets.Icon}" alt="" width="26" height="26">ChaosOpt</a>
            <a href="/">Studies</a>
            <a href="/new">New study</a>
            <a href="/new-experiment" class="spare">New experiment</a>
            <a href="/orleans/" class="aside" title="Orleans' dashboard of silos and grains">Cluster</a>
            <a href="/openapi/v1.json" title="The OpenAPI document">API</a>
            </nav>
            </header>
            <div id="connection" role="alert"></div>
            <main><noscript><p class="notice warn">This page needs JavaScript.</p></noscript></main>
            </body>
            </html>

            """;
        return (html, policy);
    }
}
