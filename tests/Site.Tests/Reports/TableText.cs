namespace ChaosOpt.Site.Tests.Reports;

internal static class TableText
{
    /// <summary>The rows of the table with this label, once it is there, with one space between words.</summary>
    public static async Task<string[]> RowsAsync(this Tab tab, string label)
    {
        const string Find = "label => [...document.querySelectorAll('.scroll')].findLast(e => e.ariaLabel === label)";
        await tab.UntilAsync(Find, label);
        return await tab.Page.EvaluateFunctionAsync<string[]>(
            $"label => [...({Find})(label).querySelectorAll('tbody tr')]"
            + @".map(row => row.innerText.replace(/\s+/g, ' ').trim())",
            label);
    }
}
