namespace ChaosOpt.Silo.Storage;

/// <summary>Tells a disk of this machine from one that other machines may share.</summary>
internal static class FileSystems
{
    /// <summary>
    /// False for NFS, SMB, Lustre, FUSE and the like, and for a kind that the runtime does not know, as many of those
    /// on compute clusters are.
    /// </summary>
    public static bool IsLocal(string folder)
    {
        try
        {
            var drive = new DriveInfo(folder);
            return drive.DriveType is DriveType.Fixed or DriveType.Ram or DriveType.Removable
                || drive.DriveFormat is "overlay";
        }
        catch (Exception error) when (error is ArgumentException or IOException or UnauthorizedAccessException)
        {
            // Windows has no drive for a path on a share.
            return false;
        }
    }
}
