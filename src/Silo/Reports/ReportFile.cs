using System.Net;
using System.Text;
using System.Text.Json;
using ChaosOpt.Silo.Web;

namespace ChaosOpt.Silo.Reports;

/// <summary>A report: one HTML file that holds its data and the page's own modules, and may request nothing.</summary>
internal static class ReportFile
{
    /// <summary>The whole file.</summary>
    /// <param name="kind">Names the module <c>report/KIND.js</c>, whose <c>show(root, data)</c> draws it.</param>
    /// <param name="title">The title of the browser's tab.</param>
    /// <param name="json">The data.</param>
    public static string Html(string kind, string title, string json)
    {
        string entry = $"report/{kind}.js";
        var imports = WebAssets.ModulesOf(entry).ToDictionary(name => name, name => DataUrl("text/javascript", name));
        string map = JsonSerializer.Serialize(new { imports });
        string start = $"import {{ show }} from \"{entry}\"; "
            + "show(document.querySelector(\"main\"), JSON.parse(document.getElementById(\"data\").textContent));";

        // A browser takes the hash after it has turned each line's end into a line feed.
        string style = WebAssets.Text(WebAssets.StyleSheet).ReplaceLineEndings("\n");
        string policy = "default-src 'none'; "
            + $"script-src {WebAssets.PolicyHash(map)} {WebAssets.PolicyHash(start)} data:; "
            + $"style-src {WebAssets.PolicyHash(style)}; img-src data:; base-uri 'none'; form-action 'none'";
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="referrer" content="no-referrer">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <link rel="icon" href="{DataUrl("image/svg+xml", WebAssets.Icon)}">
            <style>{style}</style>
            </head>
            <body>
            <noscript><p class="notice warn">This report needs JavaScript to draw itself. It loads nothing from
            anywhere. Its numbers stand in the file, as the JSON of the element "data".</p></noscript>
            <main></main>
            <footer>Made with ChaosOpt {typeof(ReportFile).Assembly.GetName().Version?.ToString(3)}.</footer>
            <script type="application/json" id="data">{Inert(json)}</script>
            <script type="importmap">{map}</script>
            <script type="module">{start}</script>
            </body>
            </html>

            """;
    }

    /// <summary>Writes <see cref="Html"/>. An earlier file stays as it is until the new one is whole.</summary>
    /// <exception cref="IOException">It cannot be written; the message names the file and the cause.</exception>
    public static void Write(string path, string kind, string title, string json)
    {
        byte[] html = Encoding.UTF8.GetBytes(Html(kind, title, json));
        WithDraft(path, draft =>
        {
            using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                file.Write(html);
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        });
    }

    /// <summary>Finds out whether the report's folder takes a file, and leaves nothing there.</summary>
    /// <exception cref="IOException">It does not.</exception>
    public static void Probe(string path) => WithDraft(path, draft => File.WriteAllBytes(draft, []));

    private static void WithDraft(string path, Action<string> work)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string draft = Path.Combine(folder, $".{Guid.NewGuid():N}.tmp");
        try
        {
            try
            {
                work(draft);
            }
            finally
            {
                if (File.Exists(draft))
                {
                    File.Delete(draft);
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error is DirectoryNotFoundException ? "Its folder does not exist."
                : Directory.Exists(path) ? "It is a folder."
                : error.Message.Replace(draft, path, StringComparison.Ordinal);
            throw new IOException($"The report {path} cannot be written: {cause}", error);
        }
    }

    /// <summary>JSON has these only in strings, where an escape means the same and cannot end a script.</summary>
    private static string Inert(string json) => json
        .Replace("<", "\\u003C", StringComparison.Ordinal)
        .Replace("\u2028", "\\u2028", StringComparison.Ordinal)
        .Replace("\u2029", "\\u2029", StringComparison.Ordinal);

    private static string DataUrl(string type, string asset) =>
        $"data:{type};base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(WebAssets.Text(asset)))}";
}
