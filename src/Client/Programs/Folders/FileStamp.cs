namespace ChaosOpt.Client.Programs.Folders;

/// <summary>What tells that a file has been written, without reading it.</summary>
internal readonly record struct FileStamp(DateTime Written, long Length)
{
    /// <summary>How long until a write is sure to give another time. Some file systems count whole seconds.</summary>
    public TimeSpan TimeToSettle
    {
        get
        {
            var tick = TimeSpan.FromMilliseconds(Written.Ticks % TimeSpan.TicksPerSecond == 0 ? 2000 : 20);
            return TimeSpan.FromTicks(Math.Clamp((Written + tick - DateTime.UtcNow).Ticks, 0, tick.Ticks));
        }
    }

    public static FileStamp Of(FileInfo file) => new(file.LastWriteTimeUtc, file.Length);

    /// <summary>Of the file that the path leads to; null where there is none.</summary>
    public static FileStamp? At(string path)
    {
        var file = new FileInfo(path);
        return (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true))
            is FileInfo { Exists: true } target ? Of(target) : null;
    }
}
