using System.Reflection;

namespace ChaosOpt.Silo.Storage;

/// <summary>A database's migrations, embedded as <c>Name.1.sql</c>, <c>Name.2.sql</c> and so on.</summary>
internal static class SchemaScripts
{
    /// <summary>The scripts in order: the first makes version 1 of the schema, and the last the current one.</summary>
    public static IReadOnlyList<string> Of(string database)
    {
        var scripts = new List<string>();
        Assembly own = typeof(SchemaScripts).Assembly;
        while (own.GetManifestResourceStream($"{database}.{scripts.Count + 1}.sql") is { } file)
        {
            using var reader = new StreamReader(file);
            scripts.Add(reader.ReadToEnd());
        }

        return scripts;
    }
}
