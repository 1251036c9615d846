using System.Buffers;
using System.Text;
using System.Text.Json;
using CyberInvest.Analysis;

namespace CyberInvest.Reporting;

/// <summary>A colour of page.css.</summary>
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

/// <summary>One series, in rising order of X.</summary>
internal sealed record Line(
    string Name,
    Tone Tone,
    IEnumerable<(double X, double Y)> Points,
    Stroke Stroke = Stroke.Solid
);

/// <summary>A function of both axes, shown by colour.</summary>
internal sealed record Surface(string Name, Func<double, double, double> At);

/// <summary>One pair of axes. It goes into the page as JSON, for charts.js to draw.</summary>
/// <param name="Measure">What the vertical axis shows, with its unit.</param>
/// <param name="Across">
/// What the horizontal axis shows; null when it is dates, placed by <see cref="OnDates"/>.
/// </param>
/// <param name="Lines">The series.</param>
internal sealed record Plot(string Measure, string? Across, params IEnumerable<Line> Lines)
{
    private const int Columns = 36;
    private const int Rows = 24;

    public (double From, double To)? XRange { get; init; }

    public (double From, double To)? YRange { get; init; }

    /// <summary>Stretches of the horizontal axis to shade.</summary>
    public IEnumerable<(double From, double To)> Bands { get; init; } = [];

    /// <summary>It needs both ranges.</summary>
    public Surface? Surface { get; init; }

    public bool IsPercent { get; init; }

    /// <summary>Low and wide, for stacking over one time axis.</summary>
    public bool IsStrip { get; init; }

    /// <summary>Evenly spaced points of a function, both ends included.</summary>
    public static (double X, double Y)[] Sample(
        double from,
        double to,
        Func<double, double> y,
        int count = 49
    ) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => from + ((to - from) * i / (count - 1)))
                .Select(x => (x, y(x))),
        ];

    public static double OnDates(DateTimeOffset time) => time.ToUnixTimeMilliseconds();

    /// <summary>
    /// The writer escapes &lt;, so no text can end the script element that holds the JSON.
    /// </summary>
    public Html ToHtml()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            Write(json);
        }

        return Html.Of(
            $"""<div><script type="application/json">{Html.Trusted(Encoding.UTF8.GetString(buffer.WrittenSpan))}</script></div>"""
        );
    }

    private void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("measure", Measure);
        json.WriteString("across", Across);
        json.WriteBoolean("dated", Across is null);
        json.WriteBoolean("percent", IsPercent);
        json.WriteBoolean("strip", IsStrip);
        WriteRange(json, "xRange", XRange);
        WriteRange(json, "yRange", YRange);
        WriteRows(
            json,
            "bands",
            Bands.Select(band => new[] { ShortX(band.From), ShortX(band.To) })
        );
        json.WriteStartArray("lines");
        foreach (var line in Lines)
        {
            json.WriteStartObject();
            json.WriteString("name", line.Name);
            json.WriteString("tone", line.Tone.ToString().ToLowerInvariant());
            json.WriteString("stroke", line.Stroke.ToString().ToLowerInvariant());
            WriteRows(
                json,
                "points",
                line.Points.Select(point => new[] { ShortX(point.X), Short(point.Y) })
            );
            json.WriteEndObject();
        }

        json.WriteEndArray();
        if (this is { Surface: { } surface, XRange: var (left, right), YRange: var (bottom, top) })
        {
            var width = (right - left) / Columns;
            var height = (top - bottom) / Rows;
            json.WriteStartObject("surface");
            json.WriteString("name", surface.Name);
            json.WriteNumber("width", width);
            json.WriteNumber("height", height);
            WriteRows(
                json,
                "cells",
                from row in Enumerable.Range(0, Rows)
                from column in Enumerable.Range(0, Columns)
                let x = left + ((column + 0.5) * width)
                let y = bottom + ((row + 0.5) * height)
                select new[] { Short(x), Short(y), Short(surface.At(x, y)) }
            );
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteRange(
        Utf8JsonWriter json,
        string name,
        (double From, double To)? range
    )
    {
        if (range is var (from, to) && to > from)
        {
            json.WritePropertyName(name);
            JsonSerializer.Serialize(json, new[] { from, to });
        }
    }

    // A figure that does not exist, such as a gain over nothing, leaves no point.
    private static void WriteRows(Utf8JsonWriter json, string name, IEnumerable<double[]> rows)
    {
        json.WritePropertyName(name);
        JsonSerializer.Serialize(json, rows.Where(row => row.All(double.IsFinite)));
    }

    private static double Short(double value) =>
        double.IsFinite(value) ? Significant.Round(value, 6) : value;

    private double ShortX(double value) => Across is null ? value : Short(value);
}
