using CyberInvest.Analysis;
using CyberInvest.Text;
using static CyberInvest.Reporting.Blocks;

namespace CyberInvest.Reporting;

/// <summary>Loss against budget.</summary>
internal sealed class BudgetsSection(PortfolioReportData data)
{
    private readonly ReportFormat _format = data.Format;
    private readonly PlanWording _wording = data.Wording;
    private readonly BudgetChoice _plan = data.Analysis.Budgets.First(choice => choice.IsPlan);
    private readonly BudgetChoice[] _choices =
    [
        .. data.Analysis.Budgets.OrderBy(choice => choice.Cost),
    ];

    /// <summary>Null when there is no other budget to compare with.</summary>
    public Section? Build()
    {
        if (_choices.Length <= 1)
        {
            return null;
        }

        string[] headings =
        [
            "Choice",
            $"Full cost {_wording.Period}",
            $"Expected loss {_wording.Period}",
            $"Against the plan, over {_wording.Horizon}",
        ];
        var write = ReportFormat.ForTable([_choices[^1].Cost]);
        var figure = Figure(
            "budget-curve",
            $"Loss against budget, in {_format.Unit}",
            Takeaway(),
            Plots(
                PlotOf($"Expected loss {_wording.Period}", choice => choice.ExpectedLoss),
                PlotOf($"Losses and costs over {_wording.Horizon}", choice => choice.Total)
            ),
            Table(headings, _choices.Select(choice => RowOf(choice, write))),
            Note(
                "More money always lowers the loss, but less with each step. The plan stops where "
                    + "losses and costs together are lowest, or at its cap. They are counted as "
                    + "the plan counts them, with any discount, premiums and extra weight on "
                    + "large losses. A cap holds at every moment, so it also slows the first "
                    + "purchases."
            )
        );
        return new Section("budgets", "What if we spend less, or more?", figure);
    }

    private string Takeaway()
    {
        var cheaper = _choices.Where(choice => choice.Cost < _plan.Cost);
        if (cheaper.MinBy(choice => Math.Abs(choice.Cost - (_plan.Cost / 2))) is { } half)
        {
            return $"A budget of {_format.Money(half.Cost)} would add "
                + $"{_format.Money(half.ExpectedLoss - _plan.ExpectedLoss)} to the expected loss "
                + $"{_wording.Period}, and leave you {_format.Money(half.Total - _plan.Total)} "
                + $"worse off over {_wording.Horizon}.";
        }

        var best = _choices.MinBy(choice => choice.Total)!;
        return $"A budget of {_format.Money(best.Cost)} would leave you "
            + $"{_format.Money(_plan.Total - best.Total)} better off over {_wording.Horizon}.";
    }

    private Plot PlotOf(string title, Func<BudgetChoice, double> figure)
    {
        var curve = _choices.Select(choice => new PlotPoint(choice.Cost, figure(choice)));
        return new Plot(
            $"{title} ({_format.Unit})",
            $"Budget {_wording.Period} ({_format.Unit})",
            new Series("Other budgets", Tone.None, curve),
            Strategy.Optimal.ToSeries([new PlotPoint(_plan.Cost, figure(_plan))], Stroke.Dots)
        );
    }

    private Row RowOf(BudgetChoice choice, Func<double, string> write)
    {
        var extra = choice.Total - _plan.Total;
        var verdict = extra > 0 ? $"{write(extra)} worse" : $"{write(Math.Abs(extra))} better";
        return new Row(
            Name(choice),
            write(choice.Cost),
            write(choice.ExpectedLoss),
            choice.IsPlan ? "–" : verdict
        )
        {
            IsRecommended = choice.IsPlan,
        };
    }

    private string Name(BudgetChoice choice)
    {
        if (choice.IsPlan)
        {
            return Strategy.Optimal.Title();
        }

        if (choice.IsOverspent)
        {
            return $"{Figures.Percent((choice.Cost / _plan.Cost) - 1)} more of everything";
        }

        return choice.Cap switch
        {
            null => "No cap",
            0 => Strategy.None.Title(),
            var cap => $"Capped at {_format.Rate(cap.Value)}",
        };
    }
}
