namespace CyberInvest.Model;

/// <summary>Replaces a file so that readers, and a crash, see either all of the old one or all of the new.</summary>
internal static class AtomicFile
{
    public static void Write(string path, ReadOnlySpan<byte> contents)
    {
        // Renaming over a link or a device, such as /dev/stdout, would replace the link or device itself.
        var file = new FileInfo(path);
        if (file.FullName.StartsWith("/dev/", StringComparison.Ordinal) && !file.FullName.StartsWith("/dev/shm/", StringComparison.Ordinal))
        {
            File.WriteAllBytes(path, contents);
            return;
        }

        var target = (file.LinkTarget is null ? null : file.ResolveLinkTarget(returnFinalTarget: true)?.FullName) ?? file.FullName;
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
}
