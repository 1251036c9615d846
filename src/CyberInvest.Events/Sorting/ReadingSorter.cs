using System.Runtime.InteropServices;

namespace CyberInvest.Events;

/// <summary>
/// A stable merge sort of packed readings by time, holding at most <paramref name="capacity"/>
/// bytes of them in memory.
/// </summary>
internal sealed class ReadingSorter(int capacity) : IDisposable
{
    // The sorted runs that did not fit in memory.
    private readonly SpillFile _spill = new();
    private readonly List<long> _runStarts = [];
    private long _lastSpilledTicks = long.MaxValue;

    // The readings still in memory.
    private readonly List<Entry> _entries = [];
    private readonly byte[] _bytes = GC.AllocateUninitializedArray<byte>(capacity);
    private int _used;
    private bool _isSorted = true;

    public bool HasSpilled => _runStarts.Count > 0;

    /// <summary>Space for one packed reading, to be filled before the next call.</summary>
    public Span<byte> Add(long ticks, int length)
    {
        if (_used + length > _bytes.Length)
        {
            Spill();
        }

        if (_entries.Count > 0 && ticks < _entries[^1].Ticks)
        {
            _isSorted = false;
        }

        var start = _used;
        _entries.Add(new Entry(ticks, start, length));
        _used += length;
        return _bytes.AsSpan(start, length);
    }

    public IRecordCursor Sorted()
    {
        SortEntries();
        var inMemory = new MemoryCursor(_entries, _bytes);
        if (!HasSpilled)
        {
            return inMemory;
        }

        var runEnds = _runStarts.Skip(1).Append(_spill.Length);
        var runs = _runStarts.Zip(runEnds, _spill.Read);
        return new MergingCursor([.. runs, inMemory]);
    }

    public void Dispose() => _spill.Dispose();

    private void SortEntries()
    {
        if (!_isSorted)
        {
            CollectionsMarshal.AsSpan(_entries).Sort();
        }
    }

    private void Spill()
    {
        SortEntries();

        // A log that is already in order stays one run, and needs no merging.
        if (_entries[0].Ticks < _lastSpilledTicks)
        {
            _runStarts.Add(_spill.Length);
        }

        foreach (var entry in _entries)
        {
            var destination = _spill.Add(entry.Length);
            _bytes.AsSpan(entry.Start, entry.Length).CopyTo(destination);
        }

        _lastSpilledTicks = _entries[^1].Ticks;
        _used = 0;
        _isSorted = true;
        _entries.Clear();
    }

    private readonly record struct Entry(long Ticks, int Start, int Length) : IComparable<Entry>
    {
        public int CompareTo(Entry other) =>
            Ticks != other.Ticks ? Ticks.CompareTo(other.Ticks) : Start - other.Start;
    }

    private sealed class MemoryCursor(List<Entry> entries, byte[] bytes) : IRecordCursor
    {
        private int _index = -1;

        public ReadOnlySpan<byte> Current =>
            bytes.AsSpan(entries[_index].Start, entries[_index].Length);

        public bool MoveNext()
        {
            _index++;
            return _index < entries.Count;
        }
    }

    private sealed class MergingCursor(IRecordCursor[] runs) : IRecordCursor
    {
        private const int NotStarted = -1;

        private readonly PriorityQueue<int, Entry> _waitingRuns = new();
        private int _currentRun = NotStarted;

        public ReadOnlySpan<byte> Current => runs[_currentRun].Current;

        public bool MoveNext()
        {
            if (_currentRun == NotStarted)
            {
                EnqueueAllRuns();
            }
            else if (runs[_currentRun].MoveNext())
            {
                _currentRun = _waitingRuns.EnqueueDequeue(_currentRun, Priority(_currentRun));
                return true;
            }

            return _waitingRuns.TryDequeue(out _currentRun, out _);
        }

        private void EnqueueAllRuns()
        {
            for (var run = 0; run < runs.Length; run++)
            {
                if (runs[run].MoveNext())
                {
                    _waitingRuns.Enqueue(run, Priority(run));
                }
            }
        }

        // On a tie the earlier run goes first, which keeps the sort stable.
        private Entry Priority(int run) =>
            new(PackedReading.HeaderOf(runs[run].Current).Ticks, Start: run, Length: 0);
    }
}
