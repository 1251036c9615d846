using CyberInvest.Agent;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Demo;

/// <summary>
/// Keeps the portfolio demo to a screenful. It passes the agent's outputs on from shortly before
/// the wave, and remembers where the money stood then and at the wave's height.
/// </summary>
/// <param name="log">Gets what is shown.</param>
/// <param name="waveStart">When the wave begins.</param>
internal sealed class WaveStory(IOutputSink log, DateTimeOffset waveStart) : IOutputSink
{
    private static readonly TimeSpan LeadIn = TimeSpan.FromDays(3);

    private Recommendation? _before;
    private Recommendation? _height;

    public string Name => log.Name;

    public bool TryWrite(in AgentOutput output)
    {
        if (output.Recommendation is { } advice)
        {
            Remember(advice);
        }

        var time = output.Alert?.Time ?? output.Recommendation?.Time;
        var isShown = time >= waveStart - LeadIn;
        return !isShown || log.TryWrite(output);
    }

    public bool TryReject(in Rejection rejection) => log.TryReject(rejection);

    public void EndBatch() => log.EndBatch();

    public bool TryFlush(TimeSpan wait) => log.TryFlush(wait);

    public void WriteTable(Terminal terminal, Portfolio portfolio)
    {
        if (_before is not { } before || _height is not { } height)
        {
            return;
        }

        var heading = $"full cost, {portfolio.Economics.Unit} a year";
        var table = new TextTable(heading, "before the wave", "at its height");
        foreach (var (calm, busy) in before.Controls.Zip(height.Controls))
        {
            table.Add(calm.Name, Figures.Rounded(calm.CostRate), Figures.Rounded(busy.CostRate));
        }

        table.Add(
            "all controls",
            Figures.Rounded(before.CostRate),
            Figures.Rounded(height.CostRate)
        );
        table.Write(terminal);
    }

    private void Remember(in Recommendation advice)
    {
        if (advice.Time < waveStart)
        {
            _before = advice;
        }
        else if (_height is null || advice.CostRate > _height.Value.CostRate)
        {
            _height = advice;
        }
    }
}
