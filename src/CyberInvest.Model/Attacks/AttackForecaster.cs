namespace CyberInvest.Model;

/// <summary>
/// The mean excitation and the mean count of attacks, a fixed time ahead. They obey a linear
/// differential equation, which is solved exactly, so terms of seconds and of years can mix.
/// </summary>
/// <remarks>
/// Making one takes time cubic in the number of terms, and using it only quadratic. So keep it for
/// all the forecasts of one length.
/// </remarks>
internal sealed class AttackForecaster
{
    private readonly int _terms;
    private readonly int _threats;

    // Applied to the excitation, a zero count for each threat, and a constant 1, in that order,
    // this gives the change in each.
    private readonly double[,] _change;

    /// <param name="process">The attacks.</param>
    /// <param name="years">How far ahead, on the calendar.</param>
    /// <param name="factors">How fast each threat's clock runs throughout; null for 1.</param>
    public AttackForecaster(HawkesProcess process, double years, SmallVector? factors = null)
    {
        _terms = process.Terms.Length;
        _threats = process.Threats.Length;
        _change = MatrixExponential.MinusIdentity(Generator(process, factors), years);
    }

    private int ConstantColumn => _terms + _threats;

    /// <summary>The excitation to expect at the end.</summary>
    public SmallVector ExpectedExcitation(SmallVector excitation) =>
        excitation + Changes(excitation, firstRow: 0, rows: _terms);

    /// <summary>The attacks to expect from each threat, followers included.</summary>
    public SmallVector ExpectedAttacks(SmallVector excitation) =>
        Changes(excitation, firstRow: _terms, rows: _threats);

    /// <summary>
    /// The transpose of a forecast. Given what a unit of each term is worth at the end, and what
    /// each threat's attacks are worth on the way, it gives what a unit of each term is worth at
    /// the start.
    /// </summary>
    public double[] WorthAtStart(double[] ofTerms, double[] ofAttacks)
    {
        double[] worth = [.. ofTerms];
        for (var row = 0; row < ConstantColumn; row++)
        {
            // Most threats do not excite each other, so most rows count for nothing.
            var weight = row < _terms ? ofTerms[row] : ofAttacks[row - _terms];
            for (var term = 0; weight != 0 && term < _terms; term++)
            {
                worth[term] += weight * _change[row, term];
            }
        }

        return worth;
    }

    private SmallVector Changes(SmallVector excitation, int firstRow, int rows)
    {
        var changes = new SmallVector.Builder(rows);
        for (var row = 0; row < rows; row++)
        {
            var change = _change[firstRow + row, ConstantColumn];
            for (var term = 0; term < _terms; term++)
            {
                change += _change[firstRow + row, term] * excitation[term];
            }

            changes[row] = change;
        }

        return changes.Build();
    }

    /// <summary>Each term fades and gains β times its source's λ. Each count gains its λ.</summary>
    private double[,] Generator(HawkesProcess process, SmallVector? factors)
    {
        var generator = new double[ConstantColumn + 1, ConstantColumn + 1];
        foreach (var (index, term) in process.Terms.Index())
        {
            var targetFactor = factors?[term.Target] ?? 1;
            var sourceFactor = factors?[term.Source] ?? 1;
            var decay = term.Decay * targetFactor;
            generator[index, index] = -decay;
            generator[index, ConstantColumn] = decay * process.QuietExcitation[index];
            generator[_terms + term.Target, index] = targetFactor;
            for (var other = 0; other < _terms; other++)
            {
                if (process.Terms[other].Target == term.Source)
                {
                    generator[index, other] += term.Jump * sourceFactor;
                }
            }
        }

        return generator;
    }
}
