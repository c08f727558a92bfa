using System.Net;
using Microsoft.AspNetCore.Http;

namespace ChaosOpt.Silo.Http.Access;

/// <summary>Keeps out other web sites in the user's browser and, where there is a token, whoever lacks it.</summary>
internal sealed class Guard(RequestDelegate next, SiteOptions options, TimeProvider clock)
{
    private const string Foreign = "Another web site cannot use this silo.";

    public Task InvokeAsync(HttpContext context)
    {
        HttpRequest request = context.Request;
        Protect(context.Response.Headers);
        if (request.Path == HttpSite.Live || request.Path == HttpSite.Ready)
        {
            return next(context);
        }

        if (!IsOwn(request.Host))
        {
            throw Refusal(
                "Host", "This host name is not allowed. Use localhost, or give a proxy's address as --public-url.");
        }

        if (request.Headers.Origin is { Count: > 0 } origin && !IsOwn(origin.ToString(), request.Host))
        {
            throw Refusal("Origin", $"{Foreign} If this is its own page behind a proxy, set --public-url.");
        }

        // Browsers send no Origin for an image, a script or a frame. Another port counts as "same-site".
        if (request.Headers["Sec-Fetch-Site"].ToString() is not ("" or "none" or "same-origin") && !IsLink(request))
        {
            throw Refusal("Sec-Fetch-Site", Foreign);
        }

        return options.Token is not { } token || SignIn.Shows(request, token, clock.GetUtcNow())
            ? next(context)
            : SignIn.AskAsync(context);
    }

    private static void Protect(IHeaderDictionary headers)
    {
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "DENY";
        headers.ContentSecurityPolicy = "frame-ancestors 'none'";
        headers.CacheControl = "no-store";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Referrer-Policy"] = "same-origin";
    }

    /// <summary>A link opens a page in a window whose content the site that linked to it cannot read.</summary>
    private static bool IsLink(HttpRequest request) =>
        HttpMethods.IsGet(request.Method)
        && request.Headers["Sec-Fetch-Mode"] == "navigate"
        && request.Headers["Sec-Fetch-Dest"] == "document"
        && !request.Path.StartsWithSegments(HttpSite.Api);

    private static ProblemException Refusal(string header, string detail) =>
        new(StatusCodes.Status403Forbidden, header, detail);

    private static bool Same(string one, string other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Any site can point its own name at 127.0.0.1. Beyond loopback a machine has names that it cannot know of, and
    /// the token keeps such a site out. The port is free, since a tunnel changes it.
    /// </summary>
    private bool IsOwn(HostString host) =>
        (options.Token is not null && !IPAddress.IsLoopback(options.EndPoint.Address))
        || Same(host.Host, "localhost")
        || (IPAddress.TryParse(host.Host, out IPAddress? address) && IPAddress.IsLoopback(address))
        || options.PublicUrls.Any(url => Same(url.Host, host.Host));

    private bool IsOwn(string origin, HostString host) =>
        Same(origin, $"http://{host.ToUriComponent()}")
        || (Uri.TryCreate(origin, UriKind.Absolute, out Uri? given) && options.PublicUrls.Any(
            url => (url.Scheme, url.IdnHost, url.Port) == (given.Scheme, given.IdnHost, given.Port)));
}
