namespace CyberInvest.Analysis;

/// <summary>
/// A threat's rate over its mean, as a weighted average of some columns and a constant. A column's
/// weight is the share of the threat's attacks that it explains, and the constant is the baseline.
/// </summary>
/// <remarks>
/// The weights add up to 1, so the long-run rate is the log's own. Every threat keeps some
/// baseline, so the process is never explosive, however the threats are linked.
/// </remarks>
internal sealed class RateMix
{
    /// <summary>The least share of attacks that come from the baseline.</summary>
    public const double LeastBaseline = 0.01;

    // Each weight is credited with attacks that are not in the log, which keeps it above zero. A
    // wandering level gets more: a log barely tells its slow scales apart, and spreading the
    // weight over them forecasts better than betting on one.
    private const double PriorAttacks = 0.5;
    private const double PriorAttacksIfWandering = 3;

    // In log-likelihood. Decisions turn on gains a thousand times larger.
    private const double Tolerance = 1e-3;
    private const int MostSteps = 100;
    private const int MostHalvings = 30;

    // A step goes at most this far toward a weight of zero.
    private const double StepToBoundary = 0.95;

    // Rows are taken this many at a time, so that the work stays in the processor's cache.
    private const int Chunk = 512;

    private static readonly int[] AllBlocks = [.. Enumerable.Range(0, RateColumns.Blocks)];

    private readonly RateColumns _data;

    // The columns and then, unless the level wanders, the constant, whose weight is what the
    // baseline has beyond its least.
    private readonly int _size;
    private readonly double[] _rates;
    private readonly double[][] _ratios;

    private double[] _weights;
    private double _constant = 1;
    private double[]? _heldOut;

    private RateMix(RateColumns data, RateColumn[] columns, bool wanders, double[] start)
    {
        _data = data;
        Columns = columns;
        Wanders = wanders;
        _size = wanders ? columns.Length : columns.Length + 1;

        var total = start.Take(_size).Sum();
        _weights = [.. start.Take(_size).Select(weight => weight / total * (1 - LeastBaseline))];
        _rates = new double[Math.Min(data.Rows, Chunk)];
        _ratios = [.. _weights.Select(_ => new double[_rates.Length])];
    }

    public IReadOnlyList<RateColumn> Columns { get; }

    /// <summary>
    /// Whether the baseline is held at its least, so that no level is returned to.
    /// </summary>
    public bool Wanders { get; }

    /// <summary>Of the whole log, up to a constant.</summary>
    public double LogLikelihood { get; private set; }

    /// <summary>The share of attacks that follow from no other.</summary>
    public double BaselineShare => BaselineOf(_weights);

    /// <summary>Each block's log-likelihood, with the weights fitted to the other blocks.</summary>
    public double[] HeldOut => _heldOut ??= CrossValidate();

    private double Prior => Wanders ? PriorAttacksIfWandering : PriorAttacks;

    public static RateMix Steady(RateColumns data) => Fit(data, [], wanders: false, start: [1]);

    /// <summary>The best mix of some columns.</summary>
    /// <param name="data">Where the columns come from.</param>
    /// <param name="columns">What to mix.</param>
    /// <param name="wanders">Whether to hold the baseline at its least.</param>
    /// <param name="start">A guess at each column's weight, and then the baseline's.</param>
    public static RateMix Fit(RateColumns data, RateColumn[] columns, bool wanders, double[] start)
    {
        var mix = new RateMix(data, columns, wanders, start);
        mix.Maximise(AllBlocks);
        mix.LogLikelihood = AllBlocks.Sum(block => mix.Score(mix._weights, block));
        return mix;
    }

    public double Weight(int column) => _weights[column];

    /// <summary>The share of attacks that follow from a source's.</summary>
    public double ShareFrom(int source) =>
        Columns
            .Index()
            .Where(column => column.Item.Source == source)
            .Sum(column => Weight(column.Index));

    /// <summary>
    /// Whether a column from this source is too like one on this scale to need both.
    /// </summary>
    /// <param name="source">The source.</param>
    /// <param name="scale">The scale.</param>
    /// <param name="except">A column to overlook.</param>
    public bool HasNear(int source, int scale, RateColumn? except = null) =>
        Columns.Any(column =>
            !ReferenceEquals(column, except)
            && column.Source == source
            && Math.Abs(column.Scale - scale) < TimeScales.CoarseStep / 2
        );

    /// <summary>The best mix of other columns, sought from this one's weights.</summary>
    public RateMix Refit(IEnumerable<RateColumn> columns, bool wanders)
    {
        const double NewWeight = 0.05;
        RateColumn[] wanted = [.. columns];
        var start = wanted.Select(column => WeightOf(column) ?? NewWeight);
        return Fit(_data, wanted, wanders, [.. start, BaselineShare]);
    }

    /// <summary>The best mix with one column swapped for another.</summary>
    public RateMix Replace(int index, RateColumn column)
    {
        RateColumn[] columns = [.. Columns];
        columns[index] = column;
        return Fit(_data, columns, Wanders, _weights);
    }

    /// <summary>The best mix of the same sources and scales, on other rows.</summary>
    public RateMix On(RateColumns data)
    {
        var columns = Columns.Select(column => data.Get(column.Source, column.Scale));
        return Fit(data, [.. columns], Wanders, _weights);
    }

    /// <summary>
    /// The log-likelihood of some blocks, with the weights and the mean rate taken from the blocks
    /// before them alone.
    /// </summary>
    public double ScoreAhead(int firstBlock, int blocks)
    {
        var earlyShare = Math.Max(_data.FirstRow(firstBlock), 1) / (double)_data.Rows;
        var early = Copy();
        early._constant = earlyShare * RateColumns.Blocks / firstBlock;
        early.Maximise(AllBlocks[..firstBlock]);
        return Enumerable
            .Range(firstBlock, blocks)
            .Sum(block => early.Score(early._weights, block));
    }

    /// <summary>The rate at every row.</summary>
    public double[] Rates()
    {
        var rates = new double[_data.Rows];
        FillRates(_weights, firstRow: 0, rates);
        return rates;
    }

    private double? WeightOf(RateColumn column)
    {
        for (var i = 0; i < Columns.Count; i++)
        {
            if (ReferenceEquals(Columns[i], column))
            {
                return _weights[i];
            }
        }

        return null;
    }

    private RateMix Copy() => new(_data, [.. Columns], Wanders, _weights);

    private double BaselineOf(double[] weights) =>
        Wanders ? LeastBaseline : LeastBaseline + weights[^1];

    // Leaving out one block moves the weights little, so one Newton step finds them again.
    private double[] CrossValidate()
    {
        var slopes = Array.ConvertAll(AllBlocks, block => Differentiate([block]));
        var all = PriorSlopes();
        foreach (var slope in slopes)
        {
            all.Add(slope, weight: 1);
        }

        var scores = new double[RateColumns.Blocks];
        foreach (var block in AllBlocks)
        {
            var others = new Slopes(_size);
            others.Add(all, weight: 1);
            others.Add(slopes[block], weight: -1);
            var direction = others.NewtonStep();
            scores[block] = Score(Moved(direction, LongestStep(direction)), block);
        }

        return scores;
    }

    // Newton's method. The prior is a logarithmic barrier, so no weight reaches zero.
    private void Maximise(int[] blocks)
    {
        if (_size == 1)
        {
            return;
        }

        var value = Objective(_weights, blocks);
        for (var steps = 0; steps < MostSteps; steps++)
        {
            var slopes = Differentiate(blocks);
            slopes.Add(PriorSlopes(), weight: 1);
            var direction = slopes.NewtonStep();
            if (!(RowSums.Dot(slopes.Gradient, direction) > Tolerance))
            {
                return;
            }

            if (!TryStep(direction, blocks, ref value))
            {
                return;
            }
        }
    }

    private double LongestStep(double[] direction)
    {
        var length = 1.0;
        for (var i = 0; i < _size; i++)
        {
            if (direction[i] < 0)
            {
                length = Math.Min(length, -StepToBoundary * _weights[i] / direction[i]);
            }
        }

        return length;
    }

    private double[] Moved(double[] direction, double length)
    {
        double[] moved = [.. _weights];
        RowSums.Add(direction, length, moved);
        return moved;
    }

    private bool TryStep(double[] direction, int[] blocks, ref double value)
    {
        var length = LongestStep(direction);
        for (var halvings = 0; halvings < MostHalvings; halvings++)
        {
            var trial = Moved(direction, length);
            var trialValue = Objective(trial, blocks);
            if (trialValue > value)
            {
                _weights = trial;
                value = trialValue;
                return true;
            }

            length /= 2;
        }

        return false;
    }

    private double Objective(double[] weights, int[] blocks)
    {
        var value = 0.0;
        foreach (var weight in weights)
        {
            value += Prior * Math.Log(weight);
        }

        foreach (var block in blocks)
        {
            value += Score(weights, block);
        }

        return value;
    }

    private double Score(double[] weights, int block)
    {
        var score = -BaselineOf(weights) * Integral(Columns.Count, block);
        for (var i = 0; i < Columns.Count; i++)
        {
            score -= weights[i] * Integral(i, block);
        }

        var end = _data.FirstRow(block + 1);
        for (var row = _data.FirstRow(block); row < end; row += Chunk)
        {
            var rates = _rates.AsSpan(0, Math.Min(Chunk, end - row));
            FillRates(weights, row, rates);
            score += RowSums.SumOfLogarithms(rates);
        }

        return score;
    }

    private double Integral(int index, int block) =>
        index < Columns.Count
            ? Columns[index].Integrals[block]
            : _constant * _data.Rows / RateColumns.Blocks;

    private void FillRates(double[] weights, int firstRow, Span<double> rates)
    {
        rates.Fill(BaselineOf(weights) * _constant);
        for (var i = 0; i < Columns.Count; i++)
        {
            RowSums.Add(Columns[i].Values.AsSpan(firstRow), weights[i], rates);
        }
    }

    private Slopes PriorSlopes()
    {
        var slopes = new Slopes(_size);
        for (var i = 0; i < _size; i++)
        {
            slopes.Gradient[i] = Prior / _weights[i];
            slopes.Curvature[i, i] = slopes.Gradient[i] / _weights[i];
        }

        return slopes;
    }

    private Slopes Differentiate(int[] blocks)
    {
        var slopes = new Slopes(_size);
        foreach (var block in blocks)
        {
            for (var i = 0; i < _size; i++)
            {
                slopes.Gradient[i] -= Integral(i, block);
            }

            var end = _data.FirstRow(block + 1);
            for (var row = _data.FirstRow(block); row < end; row += Chunk)
            {
                AddRows(row, Math.Min(Chunk, end - row), slopes);
            }
        }

        return slopes;
    }

    private void AddRows(int firstRow, int rows, Slopes slopes)
    {
        var rates = _rates.AsSpan(0, rows);
        FillRates(_weights, firstRow, rates);
        for (var i = 0; i < _size; i++)
        {
            var ratios = _ratios[i].AsSpan(0, rows);
            var values = ratios;
            if (i < Columns.Count)
            {
                values = Columns[i].Values.AsSpan(firstRow);
            }
            else
            {
                values.Fill(_constant);
            }

            slopes.Gradient[i] += RowSums.Ratios(values, rates, offset: 0, ratios);
            for (var j = 0; j <= i; j++)
            {
                slopes.Curvature[i, j] += RowSums.Dot(ratios, _ratios[j]);
            }
        }
    }
}
