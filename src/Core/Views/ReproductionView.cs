using System.Text.Json;
using ChaosOpt.Reproduction;

namespace ChaosOpt.Views;

/// <summary>What <c>reproduce</c> prints as JSON, and its report draws.</summary>
internal sealed record ReproductionView(IReadOnlyList<PaperReport> Papers)
{
    public IReadOnlyList<string> Rules { get; } = Verdicts.Rules;

    /// <summary>Errors below this count as none, so a log axis ends here.</summary>
    public double Negligible { get; } = Verdicts.Negligible;

    public string ToJson() => JsonSerializer.Serialize(this, StudyResult.JsonOptions);
}
