using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace ChaosOpt.Silo.Http.Access;

/// <summary>
/// How a request shows the token. A browser cannot put it into a header of a page or of an event stream, so it trades
/// it for a cookie.
/// </summary>
internal static class SignIn
{
    private const string Scheme = "Bearer ";

    private static readonly TimeSpan Validity = TimeSpan.FromDays(7);

    public static void MapSignIn(this IEndpointRouteBuilder routes) => routes.MapPost("/sign-in", TradeAsync);

    public static bool Shows(HttpRequest request, AccessToken token, DateTimeOffset now) => Bearer(request) is { } given
        ? token.Is(given)
        : request.Cookies[CookieName(request)] is { } pass && token.Signed(pass, now);

    /// <summary>Refuses a request for want of the token. A person gets the form, at the address asked for.</summary>
    public static async Task AskAsync(HttpContext context)
    {
        (HttpRequest request, HttpResponse response) = (context.Request, context.Response);
        response.Headers.WWWAuthenticate = "Bearer realm=\"chaosopt\"";
        if (!HttpMethods.IsGet(request.Method) || request.Path.StartsWithSegments(HttpSite.Api)
            || !request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal))
        {
            throw new ProblemException(
                StatusCodes.Status401Unauthorized,
                "Authorization",
                Bearer(request) is null
                    ? "This silo needs its token. Send 'Authorization: Bearer TOKEN' or, in a browser, reload the page."
                    : "This is not the silo's token.");
        }

        using var form = new StreamReader(typeof(SignIn).Assembly.GetManifestResourceStream("SignIn.html")!);
        string nonce = RandomNumberGenerator.GetHexString(32);
        response.StatusCode = StatusCodes.Status401Unauthorized;
        response.ContentType = "text/html; charset=utf-8";
        response.Headers.ContentSecurityPolicy =
            $"default-src 'none'; script-src 'nonce-{nonce}'; style-src 'nonce-{nonce}'; connect-src 'self'; "
            + "img-src data:; form-action 'none'; base-uri 'none'; frame-ancestors 'none'";
        await response.WriteAsync((await form.ReadToEndAsync()).Replace("{nonce}", nonce, StringComparison.Ordinal));
    }

    /// <summary>The guard has checked the request. Only the token earns a cookie, so none outlives its time.</summary>
    private static Task TradeAsync(HttpContext context)
    {
        (HttpRequest request, IServiceProvider services) = (context.Request, context.RequestServices);
        if (services.GetRequiredService<SiteOptions>().Token is { } token && Bearer(request) is not null)
        {
            context.Response.Cookies.Append(
                CookieName(request),
                token.Pass(services.GetRequiredService<TimeProvider>().GetUtcNow() + Validity),
                new CookieOptions
                {
                    HttpOnly = true,
                    SameSite = SameSiteMode.Strict,
                    Secure = request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal),
                });
        }

        context.Response.StatusCode = StatusCodes.Status204NoContent;
        return Task.CompletedTask;
    }

    private static string? Bearer(HttpRequest request) =>
        request.Headers.Authorization is [{ } header] && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? header[Scheme.Length..].Trim()
            : null;

    /// <summary>Cookies know no ports, and two clusters on one machine must not sign each other out.</summary>
    private static string CookieName(HttpRequest request) =>
        FormattableString.Invariant($"chaosopt-{request.Host.Port ?? 0}");
}
