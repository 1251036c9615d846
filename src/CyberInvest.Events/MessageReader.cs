namespace CyberInvest.Events;

/// <summary>
/// Reads the messages of one partition, or the lines of one followed file, in order. Not safe
/// across threads.
/// </summary>
internal sealed class MessageReader : IRecordSink
{
    // Partitions repeat each other's names, and a pool for each would not stay in the processor's
    // cache.
    [ThreadStatic]
    private static TextPool? _threadPool;

    private readonly RecordParser _parser;
    private readonly DocumentReader _documents;
    private readonly TimeResolver _times;
    private readonly ByteWindow _window = new();
    private readonly List<(int Index, RawTimestamp RawTimestamp)> _unresolved = [];
    private List<Reading> _into = [];
    private string _origin = "";
    private long _position;
    private int _before;

    public MessageReader(ReadOptions options, ReaderMemory? memory = null)
    {
        _times = new(options, memory ?? default);
        _parser = new(options, this, memory ?? default);
        _documents = new(_parser, options, memory ?? default);
    }

    public ReaderMemory Memory =>
        _times.Remember(
            new()
            {
                Header = _documents.Header?.Line,
                Delimiter = _documents.Header?.Delimiter ?? 0,
                TimeField = _parser.FoundTimeField,
                LastFailure = _parser.LastFailure,
            }
        );

    /// <summary>
    /// Adds a reading for each record in the message: none for a header or a blank. Bad bytes
    /// become rejected readings.
    /// </summary>
    public void Read(
        ReadOnlySpan<byte> message,
        string origin,
        long position,
        DateTimeOffset now,
        List<Reading> into
    )
    {
        _origin = origin;
        _position = position;
        _into = into;
        _before = into.Count;
        _times.Now = now;
        try
        {
            if (FileDecoder.IsPlain(message))
            {
                _window.Hold(message);
                _documents.Read(_window);
            }
            else
            {
                FileDecoder.Read(new MemoryStream(message.ToArray()), _documents, isMessage: true);
            }
        }
        catch (InvalidDataException fault)
        {
            Add(ReadingKind.Rejected, fault.Message);
        }

        // Times are resolved last, since a later record of a batch may settle the order of day and
        // month.
        foreach (var (index, stamp) in _unresolved)
        {
            var reading = into[index];
            into[index] = _times.Resolve(stamp, out var ticks) is { } reason
                ? reading with
                {
                    Kind = ReadingKind.Rejected,
                    Attack = default,
                    Reason = reason,
                }
                : reading with
                {
                    Attack = reading.Attack with { Time = new(ticks, TimeSpan.Zero) },
                };
        }

        _unresolved.Clear();
    }

    void IRecordSink.Accept(ParsedRecord record)
    {
        if (_into.Count - _before >= Limits.MessageRecords)
        {
            throw new InvalidDataException(
                $"the message has over {Limits.MessageRecords:N0} records, and the rest were not read; split it"
            );
        }

        var stamp = _times.Observe(record);
        if (record.Kind is ReadingKind.Ignored or ReadingKind.Rejected)
        {
            Add(record.Kind, record.Reason, record.Count);
        }
        else
        {
            var fields = record.Fields;
            var pool = _threadPool ??= new();
            var attack = new Attack(
                default,
                pool.Get(fields[record.Entity]) ?? Attack.DefaultEntity
            )
            {
                Source = pool.Get(fields[record.Source]),
                Signature = pool.Get(fields[record.Signature]),
                Severity = record.Severity,
                Id = record.Id.IsEmpty ? null : fields.Decode(record.Id),
            };
            _unresolved.Add((_into.Count, stamp));
            _into.Add(
                new(record.Kind, attack)
                {
                    Count = record.Count,
                    Amount = record.Amount,
                    Origin = _origin,
                    Position = _position,
                }
            );
        }
    }

    private void Add(ReadingKind kind, string? reason, int count = 1) =>
        _into.Add(
            new(kind, default)
            {
                Reason = reason,
                Count = count,
                Origin = _origin,
                Position = _position,
            }
        );
}
