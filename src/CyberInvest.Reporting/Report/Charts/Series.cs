namespace CyberInvest.Reporting;

/// <summary>A colour of page.css, which has a variable of each name.</summary>
internal enum Tone
{
    Plan,
    None,
    Constant,
    Quiet,
    Average,
    Attack,
    Light,
    Dark,
}

internal enum Stroke
{
    Solid,
    Dashed,
    Dots,
    Bars,

    /// <summary>
    /// One part of a stack. All parts have points at the same X, and take their colours from their
    /// order. Where there are more parts than colours, the last ones are drawn as one.
    /// </summary>
    Area,

    /// <summary>Shaded from each point's Y up to its High.</summary>
    Range,
}

/// <param name="X">Across.</param>
/// <param name="Y">Up.</param>
/// <param name="High">The top of a range, whose bottom is Y.</param>
internal readonly record struct PlotPoint(double X, double Y, double? High = null);

/// <summary>One line, area, or set of dots or bars, in rising order of X.</summary>
internal sealed record Series(
    string Name,
    Tone Tone,
    IEnumerable<PlotPoint> Points,
    Stroke Stroke = Stroke.Solid
);
