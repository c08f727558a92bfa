using System.Runtime.InteropServices;

namespace ChaosOpt.Client.Programs.Processes;

/// <summary>The few POSIX calls that .NET does not offer: above all, starting a program in its own session.</summary>
internal static partial class Libc
{
    public const int Hangup = 1;
    public const int Interrupt = 2;
    public const int Kill = 9;
    public const int BrokenPipe = 13;
    public const int Terminate = 15;

    /// <summary>More bytes than any C library's spawn attributes, file actions or signal set take.</summary>
    public const int OpaqueSize = 1024;

    private const string Library = "libc";

    /// <summary>POSIX_SPAWN_SETSIGDEF, POSIX_SPAWN_SETSIGMASK and POSIX_SPAWN_SETSID.</summary>
    public static short SpawnFlags => (short)(0x04 | 0x08 | (OperatingSystem.IsMacOS() ? 0x400 : 0x80));

    [LibraryImport(Library, EntryPoint = "posix_spawn", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Spawn(
        out int id, string file, nint actions, nint attributes, [In] string?[] arguments, [In] string?[] environment);

    [LibraryImport(Library, EntryPoint = "posix_spawn_file_actions_init")]
    public static partial int InitActions(nint actions);

    [LibraryImport(Library, EntryPoint = "posix_spawn_file_actions_destroy")]
    public static partial int DestroyActions(nint actions);

    [LibraryImport(Library, EntryPoint = "posix_spawn_file_actions_adddup2")]
    public static partial int AddDuplicate(nint actions, int descriptor, int target);

    [LibraryImport(
        Library, EntryPoint = "posix_spawn_file_actions_addchdir_np", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int AddFolder(nint actions, string folder);

    [LibraryImport(Library, EntryPoint = "posix_spawnattr_init")]
    public static partial int InitAttributes(nint attributes);

    [LibraryImport(Library, EntryPoint = "posix_spawnattr_destroy")]
    public static partial int DestroyAttributes(nint attributes);

    [LibraryImport(Library, EntryPoint = "posix_spawnattr_setflags")]
    public static partial int SetFlags(nint attributes, short flags);

    [LibraryImport(Library, EntryPoint = "posix_spawnattr_setsigmask")]
    public static partial int SetBlockedSignals(nint attributes, nint signals);

    [LibraryImport(Library, EntryPoint = "posix_spawnattr_setsigdefault")]
    public static partial int SetDefaultSignals(nint attributes, nint signals);

    [LibraryImport(Library, EntryPoint = "sigemptyset")]
    public static partial int ClearSignals(nint signals);

    [LibraryImport(Library, EntryPoint = "sigaddset")]
    public static partial int AddSignal(nint signals, int signal);

    [LibraryImport(Library, EntryPoint = "waitpid", SetLastError = true)]
    public static partial int Wait(int id, out int status, int options);

    [LibraryImport(Library, EntryPoint = "getpgid")]
    public static partial int GroupOf(int id);

    /// <summary>Sends a signal to a process or, with minus its leader's id, to a group.</summary>
    [LibraryImport(Library, EntryPoint = "kill")]
    public static partial int Signal(int id, int signal);
}
