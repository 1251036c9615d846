namespace CyberInvest.Model;

/// <summary>
/// Replaces a file so that readers, and a crash, see either all of the old one or all of the new.
/// </summary>
internal static class AtomicFile
{
    public static void Write(string path, ReadOnlySpan<byte> contents)
    {
        // Renaming over a link or a device, such as /dev/stdout, would replace the link or device
        // itself.
        if (IsDevice(path))
        {
            File.WriteAllBytes(path, contents);
            return;
        }

        var target = Resolve(path);
        if (Directory.Exists(target))
        {
            throw new InvalidDataException($"{path}: this is a folder. Name a file to write.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(target) ?? ".");
        var temporary = $"{target}.{Path.GetRandomFileName()}.tmp";
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                stream.Write(contents);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>The full path of the file that a name leads to, through any links.</summary>
    public static string Resolve(string path)
    {
        var file = new FileInfo(path);
        if (file.LinkTarget is null)
        {
            return Path.GetFullPath(path);
        }

        return file.ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
    }

    public static bool IsDevice(string path) =>
        IsInDeviceFolder(Path.GetFullPath(path)) || IsInDeviceFolder(Resolve(path));

    // /dev/shm holds ordinary files.
    private static bool IsInDeviceFolder(string fullPath) =>
        fullPath.StartsWith("/dev/", StringComparison.Ordinal)
        && !fullPath.StartsWith("/dev/shm/", StringComparison.Ordinal);
}
