namespace CyberInvest.Agent;

internal sealed class LocalFileSystem : ILogFileSystem
{
    public List<FolderEntry> List(string folder, Func<string, bool> isWanted)
    {
        try
        {
            return new DirectoryInfo(folder)
                .EnumerateFiles()
                .Where(file => isWanted(file.Name) && file.Exists && !IsBrokenLink(file))
                .Select(file => new FolderEntry(
                    file.Name,
                    new FileState(file.Length, file.LastWriteTimeUtc)
                ))
                .ToList();
        }
        catch (Exception fault)
            when (fault is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            // The log itself may be readable in a folder that cannot be listed. Its rotated files
            // then count as moved away.
            return [];
        }
    }

    public Stream? Open(string path)
    {
        FileStream file;
        try
        {
            file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 0
            );
        }
        catch (IOException fault)
            when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }

        if (!file.CanSeek)
        {
            file.Dispose();
            throw new InvalidDataException(
                $"{path}: a pipe or device cannot be followed. "
                    + "Name a file, or pipe it into `replay -`."
            );
        }

        return file;
    }

    public FileState StateOf(Stream file) =>
        new(file.Length, File.GetLastWriteTimeUtc(((FileStream)file).SafeFileHandle));

    // It would be listed for ever and never open, like a rotation that does not end.
    private static bool IsBrokenLink(FileInfo file) =>
        file.Attributes.HasFlag(FileAttributes.ReparsePoint)
        && file.ResolveLinkTarget(returnFinalTarget: true)?.Exists == false;
}
