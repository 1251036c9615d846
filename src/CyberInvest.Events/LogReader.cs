namespace CyberInvest.Events;

/// <summary>
/// Reads whole logs, in one pass and flat memory, and merges them by time. The path "-" is standard
/// input.
/// </summary>
internal sealed class LogReader(
    IReadOnlyList<string> paths,
    ReadOptions options,
    Stream standardInput,
    DateTimeOffset now
)
{
    // Small enough that a batch stays off the large object heap.
    private const int BatchSize = 512;

    private readonly ReadOptions _options = options.Validated();
    private readonly List<FileSummary> _files = [];

    /// <summary>
    /// How each file was read. Complete once <see cref="Read"/> has given its first reading.
    /// </summary>
    public IReadOnlyList<FileSummary> Files => _files;

    /// <summary>Whether no attack in any file had a time of day.</summary>
    public bool DayOnly =>
        _files.Exists(file => file.DayOnly) && _files.TrueForAll(file => file.Timed == 0);

    /// <summary>Bytes of records sorted in memory before they go to a temporary file.</summary>
    public int SortBytes { get; init; } = 16 << 20;

    /// <summary>
    /// Totals of the ignored and rejected records, then attacks and spends by time, with ties in
    /// the order read.
    /// </summary>
    public IEnumerable<Reading> Read()
    {
        using var sorter = new ReadingSorter(SortBytes);
        Load(sorter);
        foreach (
            var reading in _files.SelectMany(file =>
                SetAside(file, ReadingKind.Ignored).Concat(SetAside(file, ReadingKind.Rejected))
            )
        )
        {
            yield return reading;
        }

        var batches = Unpack(sorter.Sorted());
        foreach (var batch in sorter.HasSpilled ? Prefetch.InBackground(batches) : batches)
        {
            for (var index = 0; index < batch.Count; index++)
            {
                yield return batch[index];
            }
        }
    }

    private static IEnumerable<Reading> SetAside(FileSummary file, ReadingKind kind)
    {
        var named = file.Reasons.Where(reason => reason.Kind == kind).ToList();
        var others =
            (kind == ReadingKind.Ignored ? file.Ignored : file.Rejected)
            - named.Sum(reason => reason.Count);
        foreach (var reason in named.Append(new(kind, "other reasons", 0) { Count = others }))
        {
            for (var left = reason.Count; left > 0; left -= int.MaxValue)
            {
                var count = (int)Math.Min(left, int.MaxValue);
                yield return new(kind, default)
                {
                    Count = count,
                    Reason = reason.Reason,
                    Origin = file.Name,
                    Position = reason.Line,
                };
            }
        }
    }

    private IEnumerable<List<Reading>> Unpack(IRecordCursor sorted)
    {
        var pool = new TextPool();
        var entities = new HashSet<ulong>();
        var last = (string?)null;
        var batch = new List<Reading>(BatchSize);
        while (sorted.MoveNext())
        {
            var reading = PackedReading.Unpack(sorted.Current, pool, _files);
            if (
                !ReferenceEquals(last, reading.Attack.Entity)
                && entities.Add(StableHash.Of(last = reading.Attack.Entity))
                && entities.Count > Limits.Entities
            )
            {
                throw new InvalidDataException(
                    $"{reading.Origin}, line {reading.Position}: more than {Limits.Entities:N0} entities. Check --entity-field."
                );
            }

            batch.Add(reading);
            if (batch.Count == BatchSize)
            {
                yield return batch;
                batch = new(BatchSize);
            }
        }

        yield return batch;
    }

    private void Load(ReadingSorter sorter)
    {
        _files.Clear();
        if (
            paths
                .GroupBy(path => path is "-" or "" ? path : Path.GetFullPath(path))
                .FirstOrDefault(same => same.Count() > 1) is
            { } twice
        )
        {
            throw new InvalidDataException(
                $"{twice.First()} is given twice, which would count its attacks twice. Give it once."
            );
        }

        using var waiting = new SpillFile();
        var readers = new List<FileReader>();
        foreach (var path in paths)
        {
            _files.Add(new(path == "-" ? "standard input" : path));
            readers.Add(new(_files[^1], readers.Count, _options, now, sorter, waiting));
            using var file = path == "-" ? null : Open(path);
            readers[^1].Read(file ?? standardInput);
        }

        YearPlacement.Place([.. readers.Select(reader => reader.Times)], _options.Year);
        readers.ForEach(reader => reader.Finish());
        if (_files.TrueForAll(file => file.Accepted + file.Ignored == 0))
        {
            throw new InvalidDataException(
                $"{string.Join(", ", _files.Select(file => file.Name))}: there are no records. Check the export."
            );
        }

        // A log with no attacks may still have lost its first and last lines to rotation.
        if (
            _files.TrueForAll(file => file.Accepted == 0)
            && _files.Find(file => file.Rejected > 2) is { } unread
        )
        {
            throw unread.Refusal("no attack could be read");
        }

        RecordFilter.RefuseUnknownFields([.. readers.Select(reader => reader.Filter)]);
    }

    private static FileStream Open(string path) =>
        path == "" || Directory.Exists(path)
            ? throw new InvalidDataException(
                $"'{path}' is not a file. Name the log files, for example logs/*.json."
            )
            : new(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                0,
                FileOptions.SequentialScan
            );
}
