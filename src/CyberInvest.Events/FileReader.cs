using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Unicode;

namespace CyberInvest.Events;

/// <summary>
/// Takes one file's findings to the sorter. Times that depend on the whole file (its year, its
/// order of day and month, whether the newest come first) wait in a spill file until
/// <see cref="Finish"/>.
/// </summary>
internal sealed class FileReader : IFindingSink
{
    private const int NamesKept = 8;

    private readonly FileAccount _account;
    private readonly int _index;
    private readonly ReadOptions _options;
    private readonly ReadingSorter _sorter;
    private readonly SpillFile _waiting;
    private readonly Interpreter _interpreter;
    private (long Start, long End) _waited;
    private (string? Format, string? TimeField) _last;

    public FileReader(
        FileAccount account,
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
        _interpreter = new(options, this, default);
        Times = new(options, new()) { Now = now };
    }

    public TimeResolver Times { get; }

    public RecordFilter Filter => _interpreter.Filter;

    public void Read(Stream file)
    {
        var documents = new DocumentReader(_interpreter, _options, new());
        var start = _waiting.Length;
        try
        {
            Unpacking.Read(file, documents, isMessage: false);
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
            var packed = waiting.Current[Unsafe.SizeOf<Stamp>()..];
            var stamp = MemoryMarshal.Read<Stamp>(waiting.Current);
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

    public void Accept(Finding finding)
    {
        if (finding.IsDoubtful)
        {
            throw new InvalidDataException(
                $"{_account.Name}, line {finding.Line}: {finding.Reason}."
            );
        }

        var stamp = Times.Observe(finding);
        Note(finding);
        if (finding.Kind is ReadingKind.Ignored or ReadingKind.Rejected)
        {
            SetAside(finding.Kind, finding.Reason!, finding.Line, finding.Count);
        }
        else if (Times.DependsOnOthers(stamp))
        {
            var room = _waiting.Add(Unsafe.SizeOf<Stamp>() + PackedReading.Size(finding));
            MemoryMarshal.Write(room, stamp);
            PackedReading.Pack(finding, _index, 0, room[Unsafe.SizeOf<Stamp>()..]);
        }
        else if (Admit(stamp, finding.Line, finding.Count, out var ticks))
        {
            PackedReading.Pack(
                finding,
                _index,
                ticks,
                _sorter.Add(ticks, PackedReading.Size(finding))
            );
        }
    }

    private bool Admit(in Stamp stamp, long line, int count, out long ticks)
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

    private void Note(Finding finding)
    {
        if (finding.Kind != ReadingKind.Rejected && (finding.Format, finding.TimeField) != _last)
        {
            _last = (finding.Format, finding.TimeField);
            Note(_account.Formats, finding.Format);
            Note(_account.TimeFields, finding.TimeField);
            if (
                finding.Format is NativeRecords.Name or Splunk.FormatName
                && finding.Fields.Number(Tally.Count) is not null
            )
            {
                Note(
                    _account.Notes,
                    "each record counts once, whatever its count says; to use the counts, keep only the time and count"
                );
            }
        }

        if (
            !Utf8.IsValid(finding.Fields[finding.Entity])
            || !Utf8.IsValid(finding.Fields[finding.Signature])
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
