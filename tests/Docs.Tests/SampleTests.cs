using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace ChaosOpt.Docs.Tests;

/// <summary>Builds each C# block as a new console project would, which sees only the public API, and runs it.</summary>
public sealed class SampleTests(LoneSilo silo)
{
    private const string UsualGateway = "127.0.0.1:30000";
    private const string Promise = "// Prints: ";
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).Split('.') is ["System", ..] or ["ChaosOpt", "Core" or "Client", _])
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string> Blocks => Block.PlacesOf("csharp");

    [Theory, MemberData(nameof(Blocks))]
    public async Task Every_sample_runs_and_its_last_line_of_output_is_the_promised_one(string place)
    {
        string code = Block.At(place).Text;
        string promised = Assert.Single(code.Split(Promise)[1..]).Split('\n')[0];
        if (code.Contains("ChaosOptClient", StringComparison.Ordinal))
        {
            Assert.Contains(UsualGateway, code);
            code = code.Replace(UsualGateway, await silo.GatewayAsync(), StringComparison.Ordinal);
        }

        MethodInfo main = Compile(code);
        string printed = await Task.Run(() => Run(main), TestContext.Current.CancellationToken);

        Assert.Equal(promised, printed.TrimEnd().Split('\n')[^1]);
    }

    private static MethodInfo Compile(string code)
    {
        var compilation = CSharpCompilation.Create(
            "Sample",
            [CSharpSyntaxTree.ParseText(code), CSharpSyntaxTree.ParseText(ImplicitUsings)],
            References,
            new CSharpCompilationOptions(
                OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable));
        using var image = new MemoryStream();

        Assert.All(
            compilation.Emit(image).Diagnostics,
            each => Assert.True(each.Severity < DiagnosticSeverity.Warning, each.ToString()));
        return Assembly.Load(image.ToArray()).EntryPoint!;
    }

    // No other class prints, and the tests of one class run in turn.
    private static string Run(MethodInfo main)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        TextWriter console = Console.Out;
        using var output = new StringWriter();
        Console.SetOut(output);
        try
        {
            main.Invoke(null, [Array.Empty<string>()]);
            return output.ToString();
        }
        finally
        {
            Console.SetOut(console);
        }
    }
}
