using System.Numerics.Tensors;

namespace CyberInvest.Analysis;

/// <summary>
/// Estimates what a column would add to a mix's log-likelihood, without fitting it. This is Rao's
/// score test, which allows for what the mix's own columns can do in its place.
/// </summary>
internal sealed class ColumnScreen
{
    private readonly double[] _rates;
    private readonly double _expected;
    private readonly double[][] _present;
    private readonly Cholesky _overlaps;
    private readonly double[] _candidate;

    public ColumnScreen(RateMix mix)
    {
        _rates = mix.Rates();
        _candidate = new double[_rates.Length];
        _expected = mix.BaselineShare * _rates.Length;
        _present = new double[mix.Columns.Count][];
        var overlaps = new double[_present.Length, _present.Length];
        foreach (var (i, column) in mix.Columns.Index())
        {
            _expected += mix.Weight(i) * column.Integrals.Sum();
            _present[i] = new double[_rates.Length];
            FillChanges(column, _present[i]);
            for (var j = 0; j <= i; j++)
            {
                overlaps[i, j] = TensorPrimitives.Dot<double>(_present[i], _present[j]);
            }
        }

        _overlaps = new Cholesky(overlaps);
    }

    public double Gain(RateColumn column)
    {
        FillChanges(column, _candidate);
        var slope = TensorPrimitives.Sum<double>(_candidate) - (column.Integrals.Sum() - _expected);
        if (slope <= 0)
        {
            return 0;
        }

        var shared = Array.ConvertAll(_present, present =>
            TensorPrimitives.Dot<double>(present, _candidate)
        );
        var curvature =
            TensorPrimitives.Dot<double>(_candidate, _candidate)
            - TensorPrimitives.Dot<double>(shared, _overlaps.Solve(shared));
        return curvature > 0 ? slope * slope / (2 * curvature) : 0;
    }

    // How the logarithm of each row's rate changes as weight moves to the column.
    private void FillChanges(RateColumn column, double[] changes)
    {
        TensorPrimitives.Divide<double>(column.Values.AsSpan(0, _rates.Length), _rates, changes);
        TensorPrimitives.Add<double>(changes, -1, changes);
    }
}
