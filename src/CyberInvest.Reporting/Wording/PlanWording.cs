using System.Globalization;
using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>What a portfolio's plan says, in sentences.</summary>
internal sealed class PlanWording(PlanAnalysis analysis)
{
    // More lines than this no longer read as a sentence.
    private const int MostLinesInHeadline = 6;

    // A smaller purchase would read as zero beside the others.
    private const double NotableShareOfBudget = 0.005;

    /// <summary>"this year", or the whole of a shorter horizon.</summary>
    public string Period =>
        analysis.Plan.FirstYear.Years < 1 ? $"over the next {Horizon}" : "this year";

    public string Horizon => Durations.Describe(Years.ToSpan(analysis.Plan.Schedule.Years));

    private PortfolioEconomics Economics => analysis.Portfolio.Economics;

    private double Cost => analysis.Plan.FirstYear.Cost;

    /// <summary>What to budget and for what, and why that differs from a usual year.</summary>
    public string Headline() => string.Join(' ', Reasons().Prepend(BudgetSentence()));

    /// <summary>What to budget, and for what.</summary>
    public string BudgetSentence()
    {
        if (analysis.Portfolio.Controls.IsEmpty)
        {
            return "The portfolio has no controls, so this only measures its risk.";
        }

        if (Economics.Budget == 0)
        {
            return "The budget is 0, so nothing is bought.";
        }

        if (Cost == 0)
        {
            return $"Budget nothing {Period}: no control pays.";
        }

        return $"Budget {Money(Cost)} {Period}: {Lines()}.";
    }

    /// <summary>
    /// The sentences that follow it: how it compares with a usual year, and any cap.
    /// </summary>
    public IEnumerable<string> Reasons()
    {
        string?[] sentences = Cost > 0 ? [Usual(), Cap()] : [];
        return sentences.OfType<string>();
    }

    /// <summary>A sentence for each reason why some controls get nothing.</summary>
    public IEnumerable<string> NotBought()
    {
        if (Names(line => line.Purchase == Purchase.DoesNotPay) is { } notPaying)
        {
            yield return $"More money does not pay in {notPaying}.";
        }

        if (Names(line => line.Purchase == Purchase.OverBudget) is { } leftOut)
        {
            yield return $"More money would pay in {leftOut}, but the cap leaves none {Period}.";
        }

        if (Names(line => line.Purchase == Purchase.Later) is { } later)
        {
            yield return $"The plan buys {later} only in later years.";
        }
    }

    /// <summary>Which purchases pay across the whole range of the file's intervals.</summary>
    public IEnumerable<string> Ranges(PlanRanges ranges)
    {
        yield return $"With {Figures.Count(ranges.Intervals, "figure")} known only as intervals, "
            + $"the right budget lies between {Amount(ranges.Cost.Low)} and "
            + $"{Money(ranges.Cost.High)}, in 9 of 10 cases.";

        var byLine = analysis.Lines.Zip(ranges.Lines).ToDictionary();
        if (Names(line => byLine[line].PaysThroughout) is { } safe)
        {
            yield return $"Across the whole range, the money for {safe} pays.";
        }

        if (Names(line => line.Cost > 0 && !byLine[line].PaysThroughout) is { } doubtful)
        {
            yield return $"The money for {doubtful} pays in only a part of the range.";
        }

        var least = NotableShareOfBudget * ranges.Cost.High;
        if (Names(line => line.Cost == 0 && byLine[line].Cost.High > least) is { } possible)
        {
            yield return $"In a part of the range, the plan would also buy {possible}.";
        }
    }

    /// <summary>The choice of insurance, and the price at which it would change.</summary>
    public string Insurance()
    {
        var best = analysis.Offers.First(compared => compared.Offer == analysis.BestOffer);
        var name = SafeText.Line(best.Offer.Name);
        if (analysis.Plan.Insurance == InsuranceOffer.None)
        {
            var turn = best.BreakEven is null
                ? ""
                : $" It would pay below {Price(best.BreakEven)}.";
            return $"Buy no insurance. The nearest offer is '{name}'.{turn}";
        }

        var advice =
            $"Take the insurance offer '{name}', at {Money(best.Premium)} a year on top of the "
            + "budget.";
        if (best.BreakEven is null)
        {
            return advice;
        }

        var rival =
            best.Rival == InsuranceOffer.None
                ? "going without"
                : $"'{SafeText.Line(best.Rival.Name)}'";
        return $"{advice} Above {Price(best.BreakEven)}, {rival} would be better.";
    }

    /// <summary>"a", "a and b", "a, b and c".</summary>
    private static string Listed(IEnumerable<string> names)
    {
        string[] safe = [.. names.Select(name => SafeText.Line(name))];
        return safe.Length == 1 ? safe[0] : $"{string.Join(", ", safe[..^1])} and {safe[^1]}";
    }

    private string? Names(Func<ControlLine, bool> isWanted)
    {
        string[] names = [.. analysis.Lines.Where(isWanted).Select(line => line.Name)];
        return names.Length == 0 ? null : Listed(names);
    }

    private string Lines()
    {
        var bought = analysis.Lines.Where(line => line.Cost > 0);
        ControlLine[] lines = [.. bought.OrderByDescending(line => line.Cost)];
        var named = lines.Length > MostLinesInHeadline ? MostLinesInHeadline - 1 : lines.Length;
        var parts = lines[..named]
            .Select(line => $"{Amount(line.Cost)} for {SafeText.Line(line.Name)}")
            .ToList();
        if (named < lines.Length)
        {
            var rest = Amount(lines[named..].Sum(line => line.Cost));
            parts.Add($"{rest} for {Figures.Count(lines.Length - named, "other")}");
        }

        return string.Join(", ", parts);
    }

    private string? Usual()
    {
        if (analysis.Usual is not { } usual)
        {
            return null;
        }

        if (!usual.IsNotable)
        {
            // Under a cap that binds, a wave costs no more, and that must not read as calm.
            return BudgetChoice.IsHeldBack(analysis.Plan) ? null : "That is about as usual.";
        }

        var isMore = usual.Extra > 0;
        var difference =
            $"That is {Amount(Math.Abs(usual.Extra))} {(isMore ? "more" : "less")} than usual";
        if (usual.Causes.Count == 0)
        {
            return $"{difference}.";
        }

        var isUnnamed = usual.Causes is [Threat.DefaultName];
        if (isUnnamed)
        {
            return $"{difference}, because of a {(isMore ? "wave of" : "lull in")} attacks.";
        }

        var causes = Listed(usual.Causes);
        return isMore
            ? $"{difference}, because of the {causes} {Figures.Noun(usual.Causes.Count, "wave")}."
            : $"{difference}, because of a lull in {causes}.";
    }

    private string? Cap()
    {
        if (Economics.Budget is not { } cap || !BudgetChoice.IsHeldBack(analysis.Plan))
        {
            return null;
        }

        var free = analysis.Budgets.First(choice => choice.Cap is null);
        return $"The cap of {Money(cap)} a year holds it back: with none it would be "
            + $"{Amount(free.Cost)}.";
    }

    private string Price(BreakEven price)
    {
        var premium = $"{Money(price.Premium)} a year";
        return price.Loading is { } loading
            ? $"a loading of {Figures.Rounded(loading, digits: 2)} ({premium})"
            : premium;
    }

    private string Money(double amount) => Figures.Money(amount, Economics.Unit);

    /// <summary>With the decimals of the whole budget, unless it would then read as zero.</summary>
    private string Amount(double amount)
    {
        const int MaxDecimals = 9;
        var decimals = Math.Max(Figures.DecimalsFor(Cost, 3), Figures.DecimalsFor(amount, 1));
        return decimals > MaxDecimals
            ? Figures.Rounded(amount)
            : amount.ToString($"N{decimals}", CultureInfo.InvariantCulture);
    }
}
