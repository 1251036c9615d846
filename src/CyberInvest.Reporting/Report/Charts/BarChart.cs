using System.Globalization;

namespace CyberInvest.Reporting;

/// <summary>One row of a bar chart: a stretch of the axis, with its figure in words.</summary>
internal sealed record Bar(string Name, double From, double To, string Figure);

/// <summary>Horizontal bars on one axis. They are markup, so that long names wrap.</summary>
internal static class BarChart
{
    /// <param name="bars">The rows, from the top.</param>
    /// <param name="origin">Where to mark the axis.</param>
    public static Html Of(IReadOnlyList<Bar> bars, double origin)
    {
        double[] ends = [origin, .. bars.Select(bar => bar.From), .. bars.Select(bar => bar.To)];
        var axis = new AxisRange(ends.Min(), ends.Max());
        var rows = bars.Select(bar => BarRow(bar, axis, origin));
        return Html.Of($"""<dl class="ranking">{rows}</dl>""");
    }

    private static Html BarRow(Bar bar, AxisRange axis, double origin)
    {
        var left = PercentOf(axis, Math.Min(bar.From, bar.To) - axis.From);
        var width = PercentOf(axis, Math.Abs(bar.To - bar.From));
        var mark = PercentOf(axis, origin - axis.From);
        return Html.Of(
            $"""
            <div><dt>{bar.Name}</dt><dd class="track">
            <i style="left:{left};width:{width}"></i>
            <b style="left:{mark}"></b></dd><dd>{bar.Figure}</dd></div>
            """
        );
    }

    private static string PercentOf(AxisRange axis, double length)
    {
        var share = axis.Length > 0 ? length / axis.Length : 0;
        return share.ToString("0.##%", CultureInfo.InvariantCulture);
    }
}
