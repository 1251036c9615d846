using System.Text.RegularExpressions;

namespace CyberInvest.Agent;

/// <summary>The files that rotation makes of a log, beside it: auth.log.1, auth.log.2.gz, auth.log-20250131, eve-2025-01-31.json.</summary>
internal static class Generations
{
    /// <summary>Opens whichever generation holds the marked line, at that line, and names those written after it, oldest first.</summary>
    public static (LogFile File, string[] Later)? Find(string path, MessageMark mark)
    {
        string[] names = [.. Rotated(path), path];
        for (var i = names.Length - 1; i >= 0; i--)
        {
            if (LogFile.OpenAt(names[i], mark) is { } file)
            {
                return (file, names[(i + 1)..]);
            }
        }

        return null;
    }

    private static IEnumerable<string> Rotated(string path)
    {
        const string Stamp = "[-._][0-9][-0-9_.T]*";
        var (stem, extension) = (Regex.Escape(Path.GetFileNameWithoutExtension(path)), Regex.Escape(Path.GetExtension(path)));
        var rotated = new Regex($@"^{stem}({extension}({Stamp}|\.old)|[-._][0-9]{{4}}[-0-9_.T]*{extension})(\.gz)?$");
        var folder = new DirectoryInfo(Path.GetDirectoryName(Path.GetFullPath(path))!);

        // While a file is being compressed both forms exist. Among files of one age, logrotate's higher number is the older.
        return (folder.Exists ? folder.GetFiles() : [])
            .Where(file => rotated.IsMatch(file.Name) && !(file.Extension == ".gz" && File.Exists(file.FullName[..^3])))
            .OrderBy(file => file.LastWriteTimeUtc).ThenByDescending(file => file.Name, StringComparer.Ordinal)
            .Select(file => file.FullName);
    }
}
