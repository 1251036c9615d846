using System.Numerics;
using System.Numerics.Tensors;
using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// Marches the HJB equation from the horizon back to the start at one resolution, and tabulates it.
/// </summary>
internal sealed class ExponentialScheme
{
    // V changes fastest near the horizon, so stored times double away from it, starting 2^-14 of
    // the horizon before.
    private const int Octaves = 14;
    private const int DenseOctaves = 6;

    // Time is counted in whole ticks, so steps of every rung land exactly on the stored times.
    private const int FinestRung = 52;

    // The first steps smooth U's infinite slope at great speed, which says nothing about the rest.
    private const double WorkBeforeForecast = 2e7;

    private readonly InvestmentModel _model;
    private readonly Domain _domain;
    private readonly Resolution _resolution;
    private readonly double[] _intensities;
    private readonly StepLadder _ladder;
    private readonly long[] _slices;
    private long _now;
    private double _work;

    private ExponentialScheme(InvestmentModel model, Domain domain, Resolution resolution)
    {
        _model = model;
        _domain = domain;
        _resolution = resolution;
        _intensities = domain.Intensities(resolution.IntensityNodes);
        _ladder = new(
            IntensityOperator.Build(model.Attacks, _intensities),
            model.Economics.HorizonYears / resolution.SlicesPerOctave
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
        var surface = AtHorizon(_resolution.LevelGrid(_domain, ScaleFor(0)));
        var levels = _resolution.StoredLevels(_domain, surface.Grid.Scale);
        var toStored = surface.Grid.ResamplerTo(levels);
        var stored = new Sheet(levels.Length, _intensities.Length);
        var size = levels.Length * _intensities.Length;
        var values = GC.AllocateUninitializedArray<float>(size * _slices.Length);
        var marginals = GC.AllocateUninitializedArray<float>(size * _slices.Length);
        for (var slice = 0; slice < _slices.Length; slice++)
        {
            if (!MarchTo(_slices[slice], surface, workLimit))
            {
                return null;
            }

            toStored(surface.Values, stored);
            TensorPrimitives.ConvertTruncating<double, float>(
                stored.Cells,
                values.AsSpan(slice * size, size)
            );
            toStored(surface.MarginalValues, stored);
            TensorPrimitives.ConvertTruncating<double, float>(
                stored.Cells,
                marginals.AsSpan(slice * size, size)
            );

            // As the steep layer at h = 0 widens, a coarser grid holds it and allows longer steps.
            var old = surface;
            var scale =
                old.Grid.Scale < _domain.LevelScale && slice + 1 < _slices.Length
                    ? ScaleFor(slice)
                    : 0;
            if (scale > 1.4 * old.Grid.Scale || scale == _domain.LevelScale)
            {
                var grid = _resolution.LevelGrid(_domain, scale);
                surface = new(_model, grid, _intensities, sheet =>
                    old.Grid.ResamplerTo(grid.Levels)(old.Values, sheet)
                );
                toStored = grid.ResamplerTo(levels);
            }
        }

        return new(
            new([.. _slices.Select(Years)]),
            new(levels),
            new(_intensities),
            values,
            marginals
        );
    }

    private bool MarchTo(long target, ValueSurface surface, double workLimit)
    {
        var cells = surface.Values.Rows * surface.Values.Columns;
        while (_now < target)
        {
            var stable =
                Math.ILogB(
                    Math.Max(surface.Speed * _ladder.Length(0) / ValueSurface.NodesPerStep, 0.5)
                ) + 1;
            var rung = Math.Max(
                Math.Max(stable, 0),
                FinestRung - BitOperations.Log2((ulong)(target - _now))
            );
            while (
                rung is >= 0 and <= FinestRung
                && !surface.TryStep(_ladder.Matrices(rung), _ladder.Length(rung))
            )
            {
                rung++;
            }

            // On the last grid steps get no longer, so there is no need to wait for a solve that
            // cannot finish.
            var ahead =
                _work < WorkBeforeForecast
                    ? 0
                    : (surface.Grid.Scale == _domain.LevelScale ? _slices[^1] : target) - _now;
            _work += cells;
            if (
                rung > FinestRung
                || !(
                    _work + (cells * surface.Speed * Years(ahead) / ValueSurface.NodesPerStep)
                    < workLimit
                )
            )
            {
                return false;
            }

            _now += 1L << (FinestRung - rung);
        }

        return true;
    }

    private ValueSurface AtHorizon(LevelGrid grid) => new(_model, grid, _intensities, sheet =>
        {
            var width = sheet.Columns / Vector<double>.Count;
            for (var row = 0; row < sheet.Rows; row++)
            {
                sheet
                    .Vectors.Slice(row * width, width)
                    .Fill(Vector.Create(_model.Economics.TerminalValue(grid.Levels[row])));
            }
        });

    private double ScaleFor(int slice) =>
        _domain.LevelScaleBetween(
            Years(_slices[Math.Max(slice, 1)]),
            Years(_slices[slice + 1]),
            _resolution.Contrast
        );

    private double Years(long ticks) => ticks * _ladder.Length(FinestRung);

    private static long[] Slices(int perOctave)
    {
        var horizon = (long)perOctave << FinestRung;
        List<long> slices = [0];
        for (var octave = Octaves; octave >= 0; octave--)
        {
            var width =
                1L
                << (FinestRung - Math.Min(octave + 1, Octaves) + (octave < DenseOctaves ? 0 : 1));
            while (slices[^1] < horizon >> octave)
            {
                slices.Add(slices[^1] + width);
            }
        }

        return [.. slices];
    }
}
