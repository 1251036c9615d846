using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// Investment fixed in advance, at one rate in each cell of an outlook, and what it is worth there.
/// Nothing here is simulated.
/// </summary>
internal sealed class Schedule
{
    public Schedule(Outlook outlook, double level, double[] rates)
    {
        var (_, breach, economics) = outlook.Model;
        Outlook = outlook;
        Rates = rates;
        Levels = new double[rates.Length + 1];
        Levels[0] = level;
        var stopped = 0.0;
        for (var cell = 0; cell < rates.Length; cell++)
        {
            foreach (var (carry, attacks) in outlook.Exposures(cell))
            {
                var chance = breach.Probability(carry.Level(Levels[cell], rates[cell]));
                Breaches += attacks * chance;
                stopped += attacks * (breach.Vulnerability - chance);
            }

            Levels[cell + 1] = outlook.Cells[cell].Level(Levels[cell], rates[cell]);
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
        return new(outlook, level, rates);
    }

    /// <summary>
    /// The smooth rate that the cells stand for: straight from the middle of one to the next.
    /// </summary>
    public double RateAt(double time)
    {
        double Middle(int cell) => (Outlook.Times[cell] + Outlook.Times[cell + 1]) / 2;
        var own = Outlook.CellAt(time);
        var before = Math.Clamp(time < Middle(own) ? own - 1 : own, 0, Rates.Length - 2);
        var share = Math.Clamp(
            (time - Middle(before)) / (Middle(before + 1) - Middle(before)),
            0,
            1
        );
        return Rates[before] + (share * (Rates[before + 1] - Rates[before]));
    }

    public double LevelAt(double time)
    {
        var cell = Outlook.CellAt(time);
        return Outlook.Model.Economics.LevelAfter(
            Levels[cell],
            Rates[cell],
            time - Outlook.Times[cell]
        );
    }

    /// <summary>
    /// Var(L) = ∫ E[λ] (E[η²]S − η̄²S² + η̄²(S + βG)²) dt. G(t) = ∫ S(u) e^(−(ξ−β)(u−t)) du from t
    /// to the horizon, so βG is the number of breaches among the followers of one attack at t.
    /// </summary>
    public double LossVariance(double varianceOfOneLoss)
    {
        var (process, breach, economics) = Outlook.Model;
        var square = economics.MeanLoss * economics.MeanLoss;
        var variance = 0.0;
        var ahead = 0.0;
        for (var cell = Rates.Length - 1; cell >= 0; cell--)
        {
            var years = Outlook.Cells[cell].Years;
            var closing = breach.Probability(Levels[cell + 1]);
            foreach (var (carry, attacks) in Outlook.Exposures(cell))
            {
                var chance = breach.Probability(carry.Level(Levels[cell], Rates[cell]));
                var followers =
                    process.Jump
                    * Ahead(process.Reversion, years - carry.Years, chance, closing, ahead);
                variance +=
                    attacks
                    * (
                        ((varianceOfOneLoss + square) * chance)
                        + (square * followers * ((2 * chance) + followers))
                    );
            }

            ahead = Ahead(
                process.Reversion,
                years,
                breach.Probability(Levels[cell]),
                closing,
                ahead
            );
        }

        return variance;
    }

    /// <summary>
    /// G some years before a time at which it is known, with S straight in between.
    /// </summary>
    private static double Ahead(
        double reversion,
        double years,
        double chance,
        double laterChance,
        double later
    ) =>
        (later * Math.Exp(-reversion * years))
        + (laterChance * Relaxation.Integral(reversion, years))
        + ((chance - laterChance) * years * Relaxation.Phi(2, -reversion * years));
}
