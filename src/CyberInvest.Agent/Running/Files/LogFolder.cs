using System.Text.RegularExpressions;

namespace CyberInvest.Agent;

/// <summary>A log and the rotated files beside it, by name.</summary>
internal sealed class LogFolder(string path, ILogFileSystem fileSystem)
{
    private readonly string _folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
    private readonly Regex _pattern = RotatedName.PatternFor(path);

    public List<FolderEntry> ListRotated()
    {
        var entries = fileSystem.List(_folder, _pattern.IsMatch);
        entries.Sort((first, second) => string.CompareOrdinal(first.Name, second.Name));
        return entries;
    }

    public RotatedName NameOf(LogFile rotated) => RotatedName.Parse(_pattern, rotated.Name);

    /// <summary>Opens the file that now has the log's own name, if there is one.</summary>
    public LogFile? OpenLive() => LogFile.Open(fileSystem, path);

    public FileState? LiveState()
    {
        using var live = fileSystem.Open(path);
        return live is null ? null : fileSystem.StateOf(live);
    }

    /// <summary>Null if the file has gone since it was listed.</summary>
    public LogFile? OpenRotated(FolderEntry entry)
    {
        try
        {
            return LogFile.Open(fileSystem, Path.Combine(_folder, entry.Name));
        }
        catch (UnauthorizedAccessException denial)
        {
            return LogFile.Denied(fileSystem, entry, denial);
        }
    }
}
