namespace CyberInvest.Reporting;

/// <summary>
/// The report on a portfolio: what to buy, what it leaves, and then the evidence.
/// </summary>
internal static class PortfolioReport
{
    public static FinishedReport Of(PortfolioReportData data, ReportSources sources)
    {
        Section?[] sections =
        [
            new PurchasesSection(data).Build(),
            new BudgetsSection(data).Build(),
            new ExposureSection(data).Build(),
            new ForecastSection(data, sources.Written).Build(),
            new PastCostsSection(data).Build(),
            new InputsSection(data).Build(),
        ];
        var summary = new BudgetSummary(data).Build();
        var warnings = PortfolioReportWarnings.Of(data);
        var page = ReportPage.Render(
            summary,
            sections,
            warnings,
            sources with
            {
                WithoutLogs = "no log",
            }
        );
        return new FinishedReport(page, data.Wording.Headline(), warnings);
    }
}
