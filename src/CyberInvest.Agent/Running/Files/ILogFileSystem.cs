namespace CyberInvest.Agent;

/// <summary>
/// All that following a log asks of the file system, so that a test can rotate the log between any
/// two calls.
/// </summary>
internal interface ILogFileSystem
{
    /// <summary>The files in a folder whose names are wanted, in any order.</summary>
    List<FolderEntry> List(string folder, Func<string, bool> isWanted);

    /// <summary>
    /// A seekable stream that stays with the file when it is renamed or deleted. Null if there is
    /// no such file.
    /// </summary>
    Stream? Open(string path);

    /// <summary>The present state of a file that <see cref="Open"/> returned.</summary>
    FileState StateOf(Stream file);
}

internal readonly record struct FileState(long Length, DateTime LastWrite);

internal readonly record struct FolderEntry(string Name, FileState State);
