namespace ChaosOpt.Text;

/// <summary>Opens a file that a user named, or says in plain words why it cannot be read.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error switch
            {
                _ when Directory.Exists(path) => "This is a folder, not a file.",
                FileNotFoundException => $"There is no such file.{NearestNeighbour(path)}",
                DirectoryNotFoundException => "There is no such file, nor its folder.",
                PathTooLongException => "This is too long for the name of a file.",
                UnauthorizedAccessException => "There is no permission to read this file.",
                ArgumentException => $"{Wording.Quote(path)} is not the name of a file.",
                _ => error.Message,
            };
            throw new StudyException(null, cause, error is PathTooLongException ? Wording.Quote(path) : path);
        }
    }

    /// <summary>The decoded text of a file of at most <paramref name="largest"/> bytes. It may be a pipe.</summary>
    public static string ReadText(string path, int largest)
    {
        using FileStream file = Open(path);
        try
        {
            using MemoryStream bytes =
                file.CanSeek && file.Length > largest ? throw TooLarge(largest, path) : Drain(file, largest);
            return bytes.Length <= largest
                ? TextDecoding.Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length))
                : throw TooLarge(largest, path);
        }
        catch (IOException error)
        {
            throw new StudyException(null, error.Message, path);
        }
    }

    /// <summary>The bytes of a stream whose length may be unknown, up to just past a limit.</summary>
    public static MemoryStream Drain(Stream stream, int largest)
    {
        var bytes = new MemoryStream();
        byte[] chunk = new byte[1 << 16];
        while (bytes.Length <= largest && stream.Read(chunk) is > 0 and int count)
        {
            bytes.Write(chunk, 0, count);
        }

        bytes.Position = 0;
        return bytes;
    }

    public static StudyException TooLarge(int largest, string source) =>
        new(null, $"The file is larger than the limit of {largest >> 20} MiB.", source);

    private static string NearestNeighbour(string path)
    {
        const int MostNeighbours = 1000;
        try
        {
            string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
            IEnumerable<string> names = new DirectoryInfo(folder).EnumerateFiles().Select(file => file.Name);
            return Suggestion.For(Path.GetFileName(path), names.Take(MostNeighbours).Order(StringComparer.Ordinal));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
