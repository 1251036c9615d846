using System.Runtime.InteropServices;

namespace CyberInvest.Events;

/// <summary>
/// A stable merge sort of packed readings by time, holding at most <paramref name="capacity"/>
/// bytes of them in memory.
/// </summary>
internal sealed class ReadingSorter(int capacity) : IDisposable
{
    private readonly SpillFile _spill = new();
    private readonly List<long> _runStarts = [];
    private readonly List<Entry> _entries = [];
    private readonly byte[] _bytes = GC.AllocateUninitializedArray<byte>(capacity);
    private int _used;
    private bool _inOrder = true;
    private long _lastSpilled = long.MaxValue;

    public bool HasSpilled => _runStarts.Count > 0;

    /// <summary>Room for one packed reading, to be filled before the next call.</summary>
    public Span<byte> Add(long ticks, int length)
    {
        if (_used + length > _bytes.Length)
        {
            Spill();
        }

        _inOrder &= _entries.Count == 0 || _entries[^1].Ticks <= ticks;
        _entries.Add(new(ticks, _used, length));
        _used += length;
        return _bytes.AsSpan(_used - length, length);
    }

    public IRecordCursor Sorted()
    {
        Sort();
        var held = new Held(_entries, _bytes);
        var runs = _runStarts.Zip(_runStarts.Skip(1).Append(_spill.Length), _spill.Read);
        return HasSpilled ? new Merged([.. runs, held]) : held;
    }

    public void Dispose() => _spill.Dispose();

    private void Sort()
    {
        if (!_inOrder)
        {
            CollectionsMarshal.AsSpan(_entries).Sort();
        }
    }

    private void Spill()
    {
        Sort();
        if (_entries[0].Ticks < _lastSpilled)
        {
            _runStarts.Add(_spill.Length);
        }

        foreach (var entry in _entries)
        {
            _bytes.AsSpan(entry.Start, entry.Length).CopyTo(_spill.Add(entry.Length));
        }

        _lastSpilled = _entries[^1].Ticks;
        _used = 0;
        _inOrder = true;
        _entries.Clear();
    }

    private readonly record struct Entry(long Ticks, int Start, int Length) : IComparable<Entry>
    {
        public int CompareTo(Entry other) =>
            Ticks != other.Ticks ? Ticks.CompareTo(other.Ticks) : Start - other.Start;
    }

    private sealed class Held(List<Entry> entries, byte[] bytes) : IRecordCursor
    {
        private int _index = -1;

        public ReadOnlySpan<byte> Current =>
            bytes.AsSpan(entries[_index].Start, entries[_index].Length);

        public bool MoveNext() => ++_index < entries.Count;
    }

    private sealed class Merged(IRecordCursor[] runs) : IRecordCursor
    {
        private readonly PriorityQueue<int, Entry> _heads = new();
        private int _run = -1;

        public ReadOnlySpan<byte> Current => runs[_run].Current;

        public bool MoveNext()
        {
            for (var run = 0; _run < 0 && run < runs.Length; run++)
            {
                if (runs[run].MoveNext())
                {
                    _heads.Enqueue(run, Head(run));
                }
            }

            if (_run >= 0 && runs[_run].MoveNext())
            {
                _run = _heads.EnqueueDequeue(_run, Head(_run));
                return true;
            }

            return _heads.TryDequeue(out _run, out _);
        }

        // On a tie the earlier run goes first, which keeps the sort stable.
        private Entry Head(int run) => new(PackedReading.Of(runs[run].Current).Ticks, run, 0);
    }
}
