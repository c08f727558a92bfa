using System.Text;
using System.Text.Json.Nodes;
using PuppeteerSharp;

namespace ChaosOpt.Site.Tests.Pages;

public sealed class FormTests(SharedSilo silo, Browser browser)
{
    [Fact]
    public async Task An_error_stands_at_its_line_as_text_and_the_draft_survives_a_reload()
    {
        const string Start = "[objective]\nformula = \"x\"\n[variables]\n";
        const string Text = Start + "x = { min = 0, max = 1, scale = \"<img src=x>\" }\n";
        await using Tab tab = await browser.OpenAsync(silo, "/new");
        tab.Excuse("status of 400");
        await tab.PasteAsync(Text);
        await tab.Page.ClickAsync("[type=submit]");

        await tab.ShowsAsync("Line 4 variables.x.scale", "#error");
        Assert.Contains("<img src=x>", await tab.TextAsync("#error"), StringComparison.Ordinal);
        Assert.Equal($"study true {Start.Length}", await tab.EvaluateAsync<string>(
            "`${document.activeElement.id} ${study.ariaInvalid} ${study.selectionStart}`"));

        await tab.Page.ReloadAsync();
        await tab.UntilAsync("text => window.study?.value === text", Text);
        await tab.Page.ClickAsync(".examples button");
        Assert.Contains("330 ml", await tab.EvaluateAsync<string>("study.value"), StringComparison.Ordinal);
        await tab.Page.ClickAsync("#undo");
        Assert.Equal(Text, await tab.EvaluateAsync<string>("study.value"));

        await tab.PasteAsync("[objective]\nformula = \"x + zz\"\n[variables]\nx = [0, 1]\n");
        await tab.Page.ClickAsync("[type=submit]");
        await tab.ShowsAsync("  x + zz\n      ^", "#error");

        // The silo must take every example as it stands.
        string[] examples = await tab.EvaluateAsync<string[]>(
            "import('app/examples.js').then(({ examples }) => examples.map(each => each.text))");
        Assert.NotEmpty(examples);
        foreach (string example in examples)
        {
            (await silo.Api.DeleteAsync(await silo.Api.SubmitAsync(example, "?evaluations=1"))).Expect(204);
        }
    }

    [Fact]
    public async Task A_file_opens_in_any_usual_encoding_and_is_submitted_once_under_its_name()
    {
        const string Text = "# 20 °C\n[objective]\nformula = \"x\"\n[variables]\nx = [0, 1]\n[stop]\nevaluations = 5\n";
        using var workspace = new Workspace();
        await using Tab tab = await browser.OpenAsync(silo, "/new");
        IElementHandle picker = await tab.Page.WaitForSelectorAsync("[type=file]");

        await OpenAsync("picture.toml", [0x89, 0x50, 0, 0, 0, 0x0D]);
        await tab.ShowsAsync("picture.toml is not text", "#error");
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1];
        foreach (Encoding encoding in encodings)
        {
            await tab.PasteAsync("other");
            await OpenAsync("from-disk.toml", [.. encoding.Preamble, .. encoding.GetBytes(Text.Replace("\n", "\r\n"))]);
            await tab.UntilAsync("text => study.value === text", Text);
        }

        await tab.GoAsync(
            () => tab.Page.EvaluateExpressionAsync("study.form.requestSubmit(), study.form.requestSubmit()"));
        await tab.ShowsAsync("from-disk", "h1");
        Assert.Single(tab.Requests, url => url.EndsWith("?name=from-disk", StringComparison.Ordinal));
        JsonNode list = (await silo.Api.GetAsync($"{ApiClient.Studies}?limit=200")).Expect(200);
        Assert.Single(list["studies"]!.AsArray(), study => (string?)study!["name"] == "from-disk");

        Task OpenAsync(string name, byte[] bytes)
        {
            File.WriteAllBytes(workspace.PathOf(name), bytes);
            return picker.UploadFileAsync(workspace.PathOf(name));
        }
    }
}
