using System.Runtime.Loader;

/// <summary>
/// Runs inside a process whose <c>DOTNET_STARTUP_HOOKS</c> names this assembly, and has it list the assemblies that it
/// loaded. The runtime looks for this name, in no namespace.
/// </summary>
internal static class StartupHook
{
    public const string ListFile = "assemblies.txt";

    public static void Initialize()
    {
        // Orleans reads the attributes of every loaded assembly, and those of this one are xUnit's.
        var beside = new AssemblyDependencyResolver(typeof(StartupHook).Assembly.Location);
        AssemblyLoadContext.Default.Resolving += (context, name) =>
            beside.ResolveAssemblyToPath(name) is { } path ? context.LoadFromAssemblyPath(path) : null;

        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
            File.WriteAllLines(ListFile, AppDomain.CurrentDomain.GetAssemblies().Select(each => each.GetName().Name!));
    }
}
