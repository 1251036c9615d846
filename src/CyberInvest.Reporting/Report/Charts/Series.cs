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
}

internal readonly record struct PlotPoint(double X, double Y);

/// <summary>One line, or one set of dots or bars, in rising order of X.</summary>
internal sealed record Series(
    string Name,
    Tone Tone,
    IEnumerable<PlotPoint> Points,
    Stroke Stroke = Stroke.Solid
);
