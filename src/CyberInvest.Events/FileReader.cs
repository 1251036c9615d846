using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Unicode;

namespace CyberInvest.Events;

/// <summary>
/// Takes one file's findings to the sorter. Times that depend on the whole file (its year, its
/// order of day and month, whether the newest come first) wait in a spill file until
/// <see cref="Finish"/>.
/// </summary>
internal sealed class FileReader : IRecordSink
{
    private const int NamesKept = 8;

    private readonly FileSummary _account;
    private readonly int _index;
    private readonly ReadOptions _options;
    private readonly ReadingSorter _sorter;
    private readonly SpillFile _waiting;
    private readonly RecordParser _parser;
    private (long Start, long End) _waited;
    private (string? Format, string? TimeField) _last;

    public FileReader(
        FileSummary account,
        int index,
        ReadOptions options,
        DateTimeOffset now,
        ReadingSorter sorter,
        SpillFile waiting
    )
    {
        _account = account;
        _index = index;
        _options = options;
        _sorter = sorter;
        _waiting = waiting;
        _parser = new(options, this, default);
        Times = new(options, new()) { Now = now };
    }

    public TimeResolver Times { get; }

    public RecordFilter Filter => _parser.Filter;

    public void Read(Stream file)
    {
        var documents = new DocumentReader(_parser, _options, new());
        var start = _waiting.Length;
        try
        {
            FileDecoder.Read(file, documents, isMessage: false);
        }
        catch (InvalidDataException fault)
            when (!fault.Message.StartsWith(_account.Name + ", line", StringComparison.Ordinal))
        {
            throw new InvalidDataException($"{_account.Name}: {fault.Message}.");
        }

        _account.Layout = documents.Layout;
        _account.Notes.AddRange(documents.Notes);
        _waited = (start, _waiting.Length);
    }

    public void Finish()
    {
        if (_waited.End > _waited.Start && Times.OrderDoubt is { } doubt)
        {
            throw new InvalidDataException($"{_account.Name}, {doubt}");
        }

        var waiting = _waiting.Read(_waited.Start, _waited.End);
        while (waiting.MoveNext())
        {
            var packed = waiting.Current[Unsafe.SizeOf<RawTimestamp>()..];
            var stamp = MemoryMarshal.Read<RawTimestamp>(waiting.Current);
            var header = PackedReading.Of(packed);
            if (Admit(stamp, header.Line, header.Count, out var ticks))
            {
                var room = _sorter.Add(ticks, packed.Length);
                packed.CopyTo(room);
                MemoryMarshal.Write(room, header with { Ticks = ticks });
            }
        }

        _account.Zone = Times.ZoneUsed;
        _account.Notes.AddRange(Times.Notes());
        if (_account is { Accepted: 0, Ignored: 0, Rejected: > 0 })
        {
            throw _account.Refusal("no record could be read");
        }
    }

    public void Accept(ParsedRecord record)
    {
        if (record.IsDoubtful)
        {
            throw new InvalidDataException(
                $"{_account.Name}, line {record.Line}: {record.Reason}."
            );
        }

        var stamp = Times.Observe(record);
        Note(record);
        if (record.Kind is ReadingKind.Ignored or ReadingKind.Rejected)
        {
            SetAside(record.Kind, record.Reason!, record.Line, record.Count);
        }
        else if (Times.DependsOnOthers(stamp))
        {
            var room = _waiting.Add(Unsafe.SizeOf<RawTimestamp>() + PackedReading.Size(record));
            MemoryMarshal.Write(room, stamp);
            PackedReading.Pack(record, _index, 0, room[Unsafe.SizeOf<RawTimestamp>()..]);
        }
        else if (Admit(stamp, record.Line, record.Count, out var ticks))
        {
            PackedReading.Pack(
                record,
                _index,
                ticks,
                _sorter.Add(ticks, PackedReading.Size(record))
            );
        }
    }

    private bool Admit(in RawTimestamp stamp, long line, int count, out long ticks)
    {
        if (Times.Resolve(stamp, out ticks) is { } reason)
        {
            SetAside(ReadingKind.Rejected, reason, line, count);
            return false;
        }

        _account.Accepted += count;
        _account.Timed += stamp.HasClock ? count : 0;
        return true;
    }

    private void SetAside(ReadingKind kind, string reason, long line, int count)
    {
        if (kind == ReadingKind.Rejected && _options.Strict)
        {
            throw new InvalidDataException(
                $"{_account.Name}, line {line}: {reason}. Mend the record, or drop --strict to skip it."
            );
        }

        _account.SetAside(kind, reason, line, count);
    }

    private void Note(ParsedRecord record)
    {
        if (record.Kind != ReadingKind.Rejected && (record.Format, record.TimeField) != _last)
        {
            _last = (record.Format, record.TimeField);
            Note(_account.Formats, record.Format);
            Note(_account.TimeFields, record.TimeField);
            if (
                record.Format is NativeRecords.Name or Splunk.FormatName
                && record.Fields.Number(CountTable.Count) is not null
            )
            {
                Note(
                    _account.Notes,
                    "each record counts once, whatever its count says; to use the counts, keep only the time and count"
                );
            }
        }

        if (
            !Utf8.IsValid(record.Fields[record.Entity])
            || !Utf8.IsValid(record.Fields[record.Signature])
        )
        {
            Note(
                _account.Notes,
                "some text is not UTF-8 and was read as Windows-1252; if names look wrong, save the file as UTF-8"
            );
        }
    }

    private static void Note(List<string> names, string? name)
    {
        if (name is not null && names.Count < NamesKept && !names.Contains(name))
        {
            names.Add(name);
        }
    }
}
