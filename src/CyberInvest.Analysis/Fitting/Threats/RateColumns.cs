using System.Runtime.CompilerServices;
using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// The columns from which one threat's rate is mixed, each made when first asked for. The window
/// is cut into blocks of equal length on that threat's clock, so that some can be held out.
/// </summary>
internal sealed class RateColumns
{
    public const int Blocks = 20;

    // It keeps an average clear of subnormal numbers, which are many times slower.
    private const double Trace = 1e-30;

    // The attacks before the log are taken to have come at the rate of its first tenth.
    private const int OpeningBlocks = 2;

    // With this many rows, the columns of fifty sources take about 100 MB.
    private const int LongestKept = 16_000;

    private readonly ThreatHistory _history;
    private readonly Func<long, double> _clock;
    private readonly double _blockLength;
    private readonly int[] _firstRows = new int[Blocks + 1];
    private readonly Timeline?[] _timelines;
    private readonly RateColumn?[,] _columns;

    // For each entity, the times at which a column is read, rising.
    private readonly Probe[][] _probes;

    /// <param name="history">The attacks.</param>
    /// <param name="target">The threat whose rate is wanted.</param>
    /// <param name="clock">Its years from the start of the window to a time in UTC ticks.</param>
    /// <param name="mostRows">
    /// Beyond this many, the rate is read at a sample of the target's attacks. All still raise it.
    /// </param>
    public RateColumns(ThreatHistory history, int target, Func<long, double> clock, int mostRows)
    {
        _history = history;
        _clock = clock;
        Target = target;
        Length = clock(history.End);
        _blockLength = Length / Blocks;
        Scales = new TimeScales(history.Length, history.Step);
        _timelines = new Timeline?[history.Threats];
        _columns = new RateColumn?[history.Threats, Scales.Count];
        _probes = PlaceProbes(SampleTimes(mostRows));
    }

    public int Target { get; }

    public TimeScales Scales { get; }

    /// <summary>The window, in years on the target's clock.</summary>
    public double Length { get; }

    /// <summary>The attacks at which the rate is read.</summary>
    public int Rows => _firstRows[Blocks];

    /// <summary>Where a block's rows begin. They end where the next block's begin.</summary>
    public int FirstRow(int block) => _firstRows[block];

    public RateColumn Get(int source, int scale) => _columns[source, scale] ??= Make(source, scale);

    /// <summary>
    /// Like <see cref="Get"/>, but a long column is not kept, as most are looked at once.
    /// </summary>
    public RateColumn Peek(int source, int scale) =>
        Rows <= LongestKept ? Get(source, scale) : _columns[source, scale] ?? Make(source, scale);

    private int BlockOf(double time) => Math.Min((int)(time / _blockLength), Blocks - 1);

    // One is drawn from each run of attacks. Taking every nth would be fooled by attacks in pairs.
    private List<double>[] SampleTimes(int mostRows)
    {
        var run = ((_history.CountOf(Target) - 1) / mostRows) + 1;
        var random = new SeededRandom(seed: 0, stream: 2);
        var samples = new List<double>[_history.Entities];
        var seen = 0;
        var drawn = 0;
        foreach (var (entity, stream) in _history.Streams(Target).Index())
        {
            samples[entity] = [];
            foreach (var ticks in stream)
            {
                if (seen % run == 0)
                {
                    drawn = seen + (int)(random.Uniform() * run);
                }

                if (seen == drawn)
                {
                    samples[entity].Add(_clock(ticks));
                }

                seen++;
            }
        }

        return samples;
    }

    // The slots are the rows in the order of their blocks, and then the end of each block.
    private Probe[][] PlaceProbes(List<double>[] samples)
    {
        foreach (var times in samples)
        {
            foreach (var time in times)
            {
                _firstRows[BlockOf(time) + 1]++;
            }
        }

        for (var block = 0; block < Blocks; block++)
        {
            _firstRows[block + 1] += _firstRows[block];
        }

        int[] nextRows = [.. _firstRows];
        var probes = new Probe[samples.Length][];
        foreach (var (entity, times) in samples.Index())
        {
            probes[entity] = new Probe[times.Count + Blocks];
            var next = 0;
            for (var block = 0; block < Blocks; block++)
            {
                while (next < times.Count && BlockOf(times[next]) == block)
                {
                    probes[entity][next + block] = new Probe(times[next], nextRows[block]);
                    nextRows[block]++;
                    next++;
                }

                probes[entity][next + block] = new Probe((block + 1) * _blockLength, Rows + block);
            }
        }

        return probes;
    }

    private Timeline Merge(int source)
    {
        var points = _history.CountOf(source) + Rows + (Blocks * _history.Entities);
        var timeline = new Timeline(points, _history.Entities);
        var point = 0;
        foreach (var (entity, stream) in _history.Streams(source).Index())
        {
            var times = Array.ConvertAll(stream, ticks => _clock(ticks));
            var next = 0;
            var last = 0.0;
            var block = 0;
            foreach (var probe in _probes[entity])
            {
                // An attack must not predict itself, so the probe comes first at equal times.
                while (next < times.Length && times[next] < probe.Time)
                {
                    timeline.Gaps[point] = times[next] - last;
                    timeline.Slots[point] = Timeline.Attack;
                    timeline.Counts[block]++;
                    last = times[next];
                    next++;
                    point++;
                }

                timeline.Gaps[point] = probe.Time - last;
                timeline.Slots[point] = probe.Slot;
                last = probe.Time;
                point++;
                if (probe.Slot >= Rows)
                {
                    block++;
                }
            }

            timeline.EntityEnds[entity] = point;
        }

        return timeline;
    }

    private RateColumn Make(int source, int scale)
    {
        var timeline = _timelines[source] ??= Merge(source);
        var decay = Scales.Decay(scale);
        var attacks = (double)_history.CountOf(source);
        var meanRate = attacks / (Length * _history.Entities);
        var opening = timeline.Counts.Take(OpeningBlocks).Sum() / attacks * Blocks / OpeningBlocks;
        var values = Average(timeline, decay, decay / meanRate, opening);

        // Each attack adds one to the area under the average, less what is yet to fade.
        var integrals = new double[Blocks];
        var before = opening * _history.Entities;
        for (var block = 0; block < Blocks; block++)
        {
            var after = values[Rows + block];
            var area = timeline.Counts[block] + ((before - after) * meanRate / decay);
            integrals[block] = area / attacks * Rows;
            before = after;
        }

        return new RateColumn(source, scale, values, integrals);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Average(Timeline timeline, double decay, double jump, double opening)
    {
        var fades = timeline.Fades;
        RowSums.Fades(timeline.Gaps, decay, fades);

        var slots = timeline.Slots;
        var values = new double[Rows + Blocks];
        var point = 0;
        foreach (var end in timeline.EntityEnds)
        {
            var average = opening;
            while (point < end)
            {
                average = (average * fades[point]) + Trace;
                if (slots[point] == Timeline.Attack)
                {
                    average += jump;
                }
                else
                {
                    values[slots[point]] += average;
                }

                point++;
            }
        }

        return values;
    }

    private readonly record struct Probe(double Time, int Slot);

    /// <summary>One source's attacks and the probes, in order of entity and then time.</summary>
    private sealed class Timeline(int points, int entities)
    {
        /// <summary>The slot of a point that is an attack.</summary>
        public const int Attack = -1;

        public double[] Gaps { get; } = new double[points];

        public int[] Slots { get; } = new int[points];

        /// <summary>Room to work in.</summary>
        public double[] Fades { get; } = new double[points];

        public int[] EntityEnds { get; } = new int[entities];

        /// <summary>The source's attacks in each block.</summary>
        public int[] Counts { get; } = new int[Blocks];
    }
}
