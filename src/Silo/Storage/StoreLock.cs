namespace ChaosOpt.Silo.Storage;

/// <summary>
/// Keeps a second process out of a local store. The system lifts the lock however the first one ends.
/// </summary>
internal static class StoreLock
{
    /// <summary>Takes the lock, making its folder if need be; null where another process has it.</summary>
    /// <param name="store">The store, as its user named it.</param>
    /// <param name="path">The lock's file.</param>
    /// <exception cref="StoreException">The folder cannot be written.</exception>
    public static FileStream? TryTake(string store, string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error) when (IsSharingViolation(error))
        {
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new StoreException($"The store {store} cannot be written: {error.Message}", error);
        }
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.</summary>
    private static bool IsSharingViolation(IOException error) =>
        error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
