using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// Investment fixed in advance, at one rate in each cell of an outlook, and what it is worth there.
/// Nothing here is simulated.
/// </summary>
internal sealed class Schedule
{
    public Schedule(Outlook outlook, double level, double[] rates)
    {
        var breach = outlook.Model.Breach;
        var economics = outlook.Model.Economics;
        Outlook = outlook;
        Rates = rates;
        Levels = new double[rates.Length + 1];
        Levels[0] = level;
        // The attacks that fail here and would have succeeded at level zero.
        var stopped = 0.0;
        for (var cell = 0; cell < rates.Length; cell++)
        {
            foreach (var exposure in outlook.Exposures(cell))
            {
                var chance = BreachProbability(cell, exposure);
                Breaches += exposure.Attacks * chance;
                stopped += exposure.Attacks * (breach.Vulnerability - chance);
            }

            Levels[cell + 1] = outlook.Cells[cell].Apply(Levels[cell], rates[cell]);
            Spend += rates[cell] * outlook.Cells[cell].Years;
            Cost += economics.Cost(rates[cell]) * outlook.Cells[cell].Years;
        }

        NetBenefit = (economics.MeanLoss * stopped) - Cost + economics.TerminalValue(Levels[^1]);
    }

    public Outlook Outlook { get; }

    public double[] Rates { get; }

    /// <summary>H at the cells' edges.</summary>
    public double[] Levels { get; }

    /// <summary>∫z dt.</summary>
    public double Spend { get; }

    /// <summary>∫(δz + γz²/2) dt.</summary>
    public double Cost { get; }

    /// <summary>The attacks expected to succeed.</summary>
    public double Breaches { get; }

    /// <summary>
    /// J: loss avoided compared with level zero, less the cost, plus the worth of the level left.
    /// </summary>
    public double NetBenefit { get; }

    public double ExpectedLoss => Outlook.Model.Economics.MeanLoss * Breaches;

    public static Schedule Constant(Outlook outlook, double level, double rate)
    {
        var rates = new double[outlook.Cells.Length];
        Array.Fill(rates, rate);
        return new Schedule(outlook, level, rates);
    }

    /// <summary>H at a point within a cell.</summary>
    public double LevelAt(int cell, Exposure exposure) =>
        exposure.FromCellStart.Apply(Levels[cell], Rates[cell]);

    /// <summary>S(H) at a point within a cell.</summary>
    public double BreachProbability(int cell, Exposure exposure) =>
        Outlook.Model.Breach.Probability(LevelAt(cell, exposure));

    /// <summary>
    /// The smooth rate that the cells stand for: straight from the middle of one to the next.
    /// </summary>
    public double RateAt(double time)
    {
        var cell = Outlook.CellAt(time);
        var lastMiddlePassed = time < Middle(cell) ? cell - 1 : cell;
        var before = Math.Clamp(lastMiddlePassed, 0, Rates.Length - 2);
        var after = before + 1;

        var share = (time - Middle(before)) / (Middle(after) - Middle(before));
        return Rates[before] + (Math.Clamp(share, 0, 1) * (Rates[after] - Rates[before]));
    }

    public double LevelAt(double time)
    {
        var cell = Outlook.CellAt(time);
        var yearsIntoCell = time - Outlook.Times[cell];
        return Outlook.Model.Economics.LevelAfter(Levels[cell], Rates[cell], yearsIntoCell);
    }

    /// <summary>
    /// Var(L) = ∫ E[λ] (E[η²]S − η̄²S² + η̄²(S + βG)²) dt. G(t) = ∫ S(u) e^(−(ξ−β)(u−t)) du from t
    /// to the horizon, so βG is the number of breaches among the followers of one attack at t.
    /// </summary>
    public double LossVariance(double varianceOfOneLoss)
    {
        var (attacks, breach, economics) = Outlook.Model;
        var squaredLoss = economics.MeanLoss * economics.MeanLoss;
        var variance = 0.0;
        var closingG = 0.0;
        for (var cell = Rates.Length - 1; cell >= 0; cell--)
        {
            var years = Outlook.Cells[cell].Years;
            var closingChance = breach.Probability(Levels[cell + 1]);
            foreach (var exposure in Outlook.Exposures(cell))
            {
                var chance = BreachProbability(cell, exposure);
                var yearsToClose = years - exposure.FromCellStart.Years;
                var followers =
                    attacks.Jump * EarlierG(yearsToClose, chance, closingChance, closingG);

                var ofAttack = (varianceOfOneLoss + squaredLoss) * chance;
                var ofFollowers = squaredLoss * followers * ((2 * chance) + followers);
                variance += exposure.Attacks * (ofAttack + ofFollowers);
            }

            closingG = EarlierG(years, breach.Probability(Levels[cell]), closingChance, closingG);
        }

        return variance;
    }

    private double Middle(int cell) => (Outlook.Times[cell] + Outlook.Times[cell + 1]) / 2;

    /// <summary>
    /// G some years before a time at which it is known, with S straight in between.
    /// </summary>
    private double EarlierG(double years, double chance, double laterChance, double laterG)
    {
        var reversion = Outlook.Model.Attacks.Reversion;
        return (laterG * Math.Exp(-reversion * years))
            + (laterChance * Relaxation.Integral(reversion, years))
            + ((chance - laterChance) * years * Relaxation.Phi(2, -reversion * years));
    }
}
