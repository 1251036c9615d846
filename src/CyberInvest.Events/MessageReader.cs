namespace CyberInvest.Events;

/// <summary>
/// Reads the messages of one partition, or the lines of one followed file, in order. Not safe
/// across threads.
/// </summary>
internal sealed class MessageReader : IFindingSink
{
    // Partitions repeat each other's names, and a pool for each would not stay in the processor's
    // cache.
    [ThreadStatic]
    private static TextPool? _threadPool;

    private readonly Interpreter _interpreter;
    private readonly DocumentReader _documents;
    private readonly TimeResolver _times;
    private readonly ByteWindow _window = new();
    private readonly List<(int Index, Stamp Stamp)> _unresolved = [];
    private List<Reading> _into = [];
    private string _origin = "";
    private long _position;
    private int _before;

    public MessageReader(ReadOptions options, ReaderMemory? memory = null)
    {
        _times = new(options, memory ?? default);
        _interpreter = new(options, this, memory ?? default);
        _documents = new(_interpreter, options, memory ?? default);
    }

    public ReaderMemory Memory =>
        _times.Remember(
            new()
            {
                Header = _documents.Header?.Line,
                Delimiter = _documents.Header?.Delimiter ?? 0,
                TimeField = _interpreter.FoundTimeField,
                LastFailure = _interpreter.LastFailure,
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
            if (Unpacking.IsPlain(message))
            {
                _window.Hold(message);
                _documents.Read(_window);
            }
            else
            {
                Unpacking.Read(new MemoryStream(message.ToArray()), _documents, isMessage: true);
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

    void IFindingSink.Accept(Finding finding)
    {
        if (_into.Count - _before >= Limits.MessageRecords)
        {
            throw new InvalidDataException(
                $"the message has over {Limits.MessageRecords:N0} records, and the rest were not read; split it"
            );
        }

        var stamp = _times.Observe(finding);
        if (finding.Kind is ReadingKind.Ignored or ReadingKind.Rejected)
        {
            Add(finding.Kind, finding.Reason, finding.Count);
        }
        else
        {
            var fields = finding.Fields;
            var pool = _threadPool ??= new();
            var attack = new Attack(
                default,
                pool.Get(fields[finding.Entity]) ?? Attack.DefaultEntity
            )
            {
                Source = pool.Get(fields[finding.Source]),
                Signature = pool.Get(fields[finding.Signature]),
                Severity = finding.Severity,
                Id = finding.Id.IsEmpty ? null : fields.Decode(finding.Id),
            };
            _unresolved.Add((_into.Count, stamp));
            _into.Add(
                new(finding.Kind, attack)
                {
                    Count = finding.Count,
                    Amount = finding.Amount,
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
