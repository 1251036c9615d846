using System.Numerics;
using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// Marches the HJB equation from the horizon back to the start at one resolution, and tabulates it.
/// </summary>
internal sealed class ExponentialScheme
{
    // V changes fastest near the horizon, so stored times double away from it, starting 2^-14 of
    // the horizon before. The last few octaves, which are most of the time, get twice as many.
    private const int Octaves = 14;
    private const int DenseOctaves = 6;

    // A step is the longest one, halved up to this many times. Time is counted in whole ticks of
    // the shortest, so that steps land exactly on the stored times.
    private const int MostHalvings = 52;

    // The first steps smooth U's infinite slope at great speed, which says nothing about the rest.
    private const double WorkBeforeForecast = 2e7;

    // Each change of grid adds a little error, so it waits until the scale has grown this much.
    private const double GrowthWorthNewGrid = 1.4;

    private readonly InvestmentModel _model;
    private readonly Domain _domain;
    private readonly Resolution _resolution;
    private readonly double[] _intensities;
    private readonly StepMatrixCache _steps;

    // The stored times, and the time reached, in ticks before the horizon.
    private readonly long[] _slices;
    private long _now;

    // Cells times steps so far.
    private double _work;

    private ExponentialScheme(InvestmentModel model, Domain domain, Resolution resolution)
    {
        _model = model;
        _domain = domain;
        _resolution = resolution;
        _intensities = domain.Intensities(resolution.IntensityNodes);
        _steps = new StepMatrixCache(
            IntensityOperator.Build(model.Attacks, _intensities),
            longestStep: model.Economics.HorizonYears / resolution.SlicesPerOctave
        );
        _slices = Slices(resolution.SlicesPerOctave);
    }

    /// <summary>
    /// The table, or null when it would take more cells times steps than
    /// <paramref name="workLimit"/>.
    /// </summary>
    public static PolicyTable? Solve(
        InvestmentModel model,
        Domain domain,
        Resolution resolution,
        double workLimit
    ) => new ExponentialScheme(model, domain, resolution).March(workLimit);

    private PolicyTable? March(double workLimit)
    {
        var surface = AtHorizon();
        var levels = _resolution.StoredLevels(_domain, surface.Grid.Scale);
        var toStoredLevels = new LevelResampler(surface.Grid, levels);
        var resampled = new PaddedMatrix(levels.Length, _intensities.Length);

        var cells = levels.Length * _intensities.Length * _slices.Length;
        var values = GC.AllocateUninitializedArray<float>(cells);
        var marginals = GC.AllocateUninitializedArray<float>(cells);
        for (var slice = 0; slice < _slices.Length; slice++)
        {
            if (!TryMarchTo(_slices[slice], surface, workLimit))
            {
                return null;
            }

            toStoredLevels.Resample(surface.Values, resampled);
            PolicyTable.StoreSlice(resampled.Cells, values, slice);
            toStoredLevels.Resample(surface.MarginalValues, resampled);
            PolicyTable.StoreSlice(resampled.Cells, marginals, slice);

            if (CoarserGrid(surface.Grid, slice) is { } grid)
            {
                surface = MovedTo(grid, surface);
                toStoredLevels = new LevelResampler(grid, levels);
            }
        }

        var yearsLeft = new Axis([.. _slices.Select(Years)]);
        return new PolicyTable(
            yearsLeft,
            new Axis(levels),
            new Axis(_intensities),
            values,
            marginals
        );
    }

    private bool TryMarchTo(long target, ValueSurface surface, double workLimit)
    {
        var cells = surface.Values.Rows * surface.Values.Columns;
        while (_now < target)
        {
            if (TryStep(surface, target - _now) is not { } ticks)
            {
                return false;
            }

            var yearsAhead = Years(TicksToForecast(target, surface.Grid));
            var workAhead = cells * surface.Speed * yearsAhead / ValueSurface.NodesPerStep;
            _work += cells;
            if (double.IsNaN(workAhead) || _work + workAhead >= workLimit)
            {
                return false;
            }

            _now += ticks;
        }

        return true;
    }

    /// <summary>
    /// Takes the longest stable step, and returns its ticks, or null if there is none.
    /// </summary>
    private long? TryStep(ValueSurface surface, long mostTicks)
    {
        var timesTooLong = surface.Speed * _steps.Length(halvings: 0) / ValueSurface.NodesPerStep;
        var halvingsForStability = Math.ILogB(Math.Max(timesTooLong, 0.5)) + 1;
        var halvingsToFit = MostHalvings - BitOperations.Log2((ulong)mostTicks);

        var fewest = Math.Max(Math.Max(halvingsForStability, 0), halvingsToFit);
        for (var halvings = fewest; halvings <= MostHalvings; halvings++)
        {
            if (surface.TryStep(_steps.Matrices(halvings), _steps.Length(halvings)))
            {
                return 1L << (MostHalvings - halvings);
            }
        }

        return null;
    }

    /// <summary>How far ahead the present speed tells the work to come.</summary>
    private long TicksToForecast(long target, LevelGrid grid)
    {
        if (_work < WorkBeforeForecast)
        {
            return 0;
        }

        // On the last grid steps get no longer, so there is no need to wait for a solve that cannot
        // finish.
        var end = IsCoarsest(grid) ? _slices[^1] : target;
        return end - _now;
    }

    private ValueSurface AtHorizon()
    {
        var grid = _resolution.LevelGrid(_domain, ScaleAfter(slice: 0));
        var values = new PaddedMatrix(grid.Levels.Length, _intensities.Length);
        for (var row = 0; row < values.Rows; row++)
        {
            values.Row(row).Fill(_model.Economics.TerminalValue(grid.Levels[row]));
        }

        return new ValueSurface(_model, grid, _intensities, values);
    }

    /// <summary>
    /// As the steep layer at h = 0 widens, a coarser grid holds it and allows longer steps. Null
    /// while the present grid should stay.
    /// </summary>
    private LevelGrid? CoarserGrid(LevelGrid grid, int slice)
    {
        if (IsCoarsest(grid) || slice == _slices.Length - 1)
        {
            return null;
        }

        var scale = ScaleAfter(slice);
        var isWorthIt = scale > GrowthWorthNewGrid * grid.Scale || scale == _domain.LevelScale;
        return isWorthIt ? _resolution.LevelGrid(_domain, scale) : null;
    }

    private ValueSurface MovedTo(LevelGrid grid, ValueSurface surface)
    {
        var values = new PaddedMatrix(grid.Levels.Length, _intensities.Length);
        new LevelResampler(surface.Grid, grid.Levels).Resample(surface.Values, values);
        return new ValueSurface(_model, grid, _intensities, values);
    }

    private bool IsCoarsest(LevelGrid grid) => grid.Scale == _domain.LevelScale;

    /// <summary>
    /// The level scale from one stored time to the next. At the horizon V has none.
    /// </summary>
    private double ScaleAfter(int slice) =>
        _domain.LevelScaleBetween(
            Years(_slices[Math.Max(slice, 1)]),
            Years(_slices[slice + 1]),
            _resolution.Contrast
        );

    private double Years(long ticks) => ticks * _steps.Length(MostHalvings);

    private static long[] Slices(int perOctave)
    {
        var horizon = (long)perOctave << MostHalvings;
        List<long> slices = [0];
        for (var octave = Octaves; octave >= 0; octave--)
        {
            // The first stretch, from zero, is as long as the octave after it.
            var halvings = Math.Min(octave + 1, Octaves);
            if (octave >= DenseOctaves)
            {
                halvings--;
            }

            var spacing = 1L << (MostHalvings - halvings);
            while (slices[^1] < horizon >> octave)
            {
                slices.Add(slices[^1] + spacing);
            }
        }

        return [.. slices];
    }
}
