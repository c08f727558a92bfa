using System.Text.Json.Nodes;

namespace ChaosOpt.Cli.Tests;

/// <summary>What a finished process left behind.</summary>
internal sealed record Outcome(int Code, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    public string[] Lines => Output.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n');

    /// <summary>The printed result without its running time: what one seed must always give.</summary>
    public string Answer
    {
        get
        {
            JsonObject result = Json.AsObject();
            Assert.True(result.Remove("elapsedSeconds"));
            return result.ToJsonString();
        }
    }

    public Outcome Expect(int code)
    {
        Assert.True(code == Code, $"Expected exit code {code}, but got {Code}.\n{Error}\n{Output}");
        return this;
    }
}
