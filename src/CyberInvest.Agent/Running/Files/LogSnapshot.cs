namespace CyberInvest.Agent;

/// <summary>
/// Every file of a log, held open and in order. Rotation may go on while they are opened, so
/// nothing learnt from a snapshot may be acted on until <see cref="IsConsistent"/> has confirmed
/// it.
/// </summary>
internal sealed class LogSnapshot(LogFolder folder) : IDisposable
{
    private readonly HashSet<LogFile> _owned = [];
    private readonly HashSet<LogFile> _copies = [];
    private List<RotatedFile> _rotated = [];

    /// <summary>
    /// The rotated files as listed before any was opened, so that every later change shows against
    /// it.
    /// </summary>
    public List<FolderEntry> Listing { get; private set; } = [];

    /// <summary>The rotated files from the oldest, and then the live one.</summary>
    public List<LogFile> Files { get; } = [];

    /// <summary>The file under the log's own name, if there is one.</summary>
    public LogFile? Live { get; private set; }

    public int RotatedCount => _rotated.Count;

    public IEnumerable<LogFile> Rotated => Files.Take(RotatedCount);

    /// <summary>False if a file moved before it could be opened.</summary>
    public bool TryOpen()
    {
        Listing = folder.ListRotated();
        var opened = new List<RotatedFile>();
        foreach (var entry in Listing)
        {
            var file = folder.OpenRotated(entry);
            if (file is null)
            {
                return false;
            }

            _owned.Add(file);
            opened.Add(new RotatedFile(file, folder.NameOf(file)));
        }

        _rotated = RotationOrder.OldestFirst(
            opened.FindAll(file => !IsBeingCompressed(file, opened))
        );
        Files.AddRange(_rotated.Select(rotated => rotated.File));

        // Opened last, so that it is no shorter than a copy that is being made of it.
        Live = folder.OpenLive();
        if (Live is not null)
        {
            _owned.Add(Live);
            Files.Add(Live);
        }

        FindCopies();
        return true;
    }

    /// <summary>
    /// Whether the names are still the same and each still has the same content. Content never
    /// returns to a name that it has left, so the snapshot then shows the folder as it was at one
    /// moment.
    /// </summary>
    public bool IsConsistent()
    {
        var listing = folder.ListRotated();
        if (!listing.Select(entry => entry.Name).SequenceEqual(Listing.Select(entry => entry.Name)))
        {
            return false;
        }

        foreach (var file in Rotated)
        {
            using var again = folder.OpenRotated(listing.Find(entry => entry.Name == file.Name));
            if (again is null || !again.Head.AsSpan().SequenceEqual(file.Head))
            {
                return false;
            }

            // The newest may still be written to.
            var hasGrown = file == _rotated[^1].File && again.State.Length > file.State.Length;
            if (again.State != file.State && !hasGrown)
            {
                return false;
            }
        }

        using var live = folder.OpenLive();
        return Live is null || (live is not null && live.Head.AsSpan().StartsWith(Live.Head));
    }

    /// <summary>Whether a file has lines that the next one does not.</summary>
    public bool HasOwnLines(LogFile file) => file.HasContent && !_copies.Contains(file);

    /// <summary>Reports numbers that the series skips just before the file at this index.</summary>
    public LogGap? MissingBefore(int index)
    {
        if (index == 0)
        {
            return null;
        }

        var before = _rotated[index - 1].Name.Number;
        var description =
            $"a rotated file is missing between {Files[index - 1].Name} and {Files[index].Name}";
        if (index < RotatedCount)
        {
            var step = before - _rotated[index].Name.Number;
            return step is > 1 or < -1 ? LogGap.Certain(description) : null;
        }

        // A series usually starts at 0 or 1, but can be set to start at any number.
        var isLowest = !_rotated.Exists(rotated => rotated.Name.Number < before);
        return before > 1 && isLowest ? LogGap.Possible(description) : null;
    }

    /// <summary>Leaves it to the caller to close this file.</summary>
    public void Release(LogFile file) => _owned.Remove(file);

    public void Dispose()
    {
        foreach (var file in _owned)
        {
            file.Dispose();
        }
    }

    // Both forms exist meanwhile, and only the plain one is whole.
    private static bool IsBeingCompressed(RotatedFile rotated, List<RotatedFile> all)
    {
        var file = rotated.File;
        var plain = all.Find(other => other.File.Name == rotated.Name.Uncompressed)?.File;
        return plain is not null
            && plain != file
            && (!file.IsReadable || plain.Head.AsSpan().StartsWith(file.Head));
    }

    private void FindCopies()
    {
        var withContent = Files.FindAll(file => file.HasContent);
        for (var i = 1; i < withContent.Count; i++)
        {
            if (withContent[i - 1].IsCopyOf(withContent[i]))
            {
                _copies.Add(withContent[i - 1]);
            }
        }
    }
}
