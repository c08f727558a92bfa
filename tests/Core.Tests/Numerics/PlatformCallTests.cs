using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

namespace ChaosOpt.Tests.Numerics;

/// <summary>
/// Reads which methods the library calls, to keep out those whose bits differ between machines. Where it fails, call
/// <c>PortableMath</c> instead.
/// </summary>
public sealed partial class PlatformCallTests
{
    [Fact]
    public void The_library_calls_no_function_that_depends_on_the_machine() =>
        Assert.Equal("", string.Join(' ', Calls(typeof(Study)).Where(call => MachineDependent().IsMatch(call))));

    [Theory]
    [InlineData("System.Math.Pow")]
    [InlineData("System.Math.Log")]
    [InlineData("System.Double.SinPi")]
    public void Such_calls_are_found_in_these_tests(string call) =>
        Assert.Contains(call, Calls(typeof(PlatformCallTests)).Where(each => MachineDependent().IsMatch(each)));

    private static List<string> Calls(Type inAssembly)
    {
        using var file = new PEReader(File.OpenRead(inAssembly.Assembly.Location));
        MetadataReader reader = file.GetMetadataReader();
        return
        [
            .. from member in reader.MemberReferences.Select(reader.GetMemberReference)
               where member.Parent.Kind == HandleKind.TypeReference
               let type = reader.GetTypeReference((TypeReferenceHandle)member.Parent)
               select string.Join('.', new[] { type.Namespace, type.Name, member.Name }.Select(reader.GetString)),
        ];
    }

    /// <summary>
    /// The elementary functions, what may fuse a multiplication or only estimates, sums across a vector of the
    /// machine's width, and Math.NET's special functions and distributions, which call the platform's.
    /// </summary>
    [GeneratedRegex("""
        ^System\.(MathF?|Double|Single|Half|Numerics\.(Vector\d?|Complex)|Runtime\.Intrinsics\.Vector\d+)\.
            ((Exp|Log)(2|10)?(M1|P1)?|Pow|Cbrt|RootN|Hypot|Lerp|\w+Estimate
            |(Sin|Cos|Tan|Asin|Acos|Atan2?|SinCos)(h|Pi)?)$
        |^System\.Numerics\.Vector\.(Sum|Dot)$
        |^System\.Numerics\.Tensors\.
        |^MathNet\.Numerics\.(?!LinearAlgebra\.)
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex MachineDependent();
}
