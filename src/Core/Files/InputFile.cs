using ChaosOpt.Problems;

namespace ChaosOpt.Files;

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
                UnauthorizedAccessException => "There is no permission to read this file.",
                ArgumentException => $"{Wording.Quote(path)} is not the name of a file.",
                _ => error.Message,
            };
            throw new StudyException(null, cause, path);
        }
    }

    /// <summary>The decoded text of a file of at most <paramref name="largest"/> bytes. It may be a pipe.</summary>
    public static string ReadText(string path, int largest)
    {
        using FileStream file = Open(path);
        using var bytes = new MemoryStream();
        byte[] chunk = new byte[1 << 16];
        long size = file.CanSeek ? file.Length : 0;
        try
        {
            while (size <= largest && file.Read(chunk) is > 0 and int count)
            {
                bytes.Write(chunk, 0, count);
                size = bytes.Length;
            }
        }
        catch (IOException error)
        {
            throw new StudyException(null, error.Message, path);
        }

        return size <= largest
            ? TextDecoding.Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length))
            : throw new StudyException(null, $"The file is larger than the limit of {largest >> 20} MiB.", path);
    }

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
