using System.Globalization;

namespace CyberInvest.Benchmarks.Measuring;

/// <summary>
/// The median time and the allocation of one operation, for one value of a benchmark's parameter.
/// </summary>
internal sealed record Timing(string Case, double Seconds, long Bytes)
{
    /// <summary>The parameter, where it is a count.</summary>
    public int Count => int.Parse(Case, CultureInfo.InvariantCulture);

    public double Milliseconds => Seconds * 1e3;

    public double Nanoseconds => Seconds * 1e9;
}
