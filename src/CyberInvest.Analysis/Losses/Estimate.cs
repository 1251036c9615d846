namespace CyberInvest.Analysis;

/// <summary>
/// A figure and its standard error from simulation, which is zero for one that is calculated.
/// </summary>
internal readonly record struct Estimate(double Value, double Error = 0)
{
    /// <summary>
    /// The mean of a figure, less the part of its luck that shows in a related figure whose true
    /// mean is known.
    /// </summary>
    public static Estimate Controlled<T>(
        T[] samples,
        Func<T, double> figure,
        Func<T, double> control,
        double controlMean
    )
    {
        var mean = samples.Average(figure);
        var sampledControl = samples.Average(control);
        var own = 0.0;
        var shared = 0.0;
        var controls = 0.0;
        foreach (var sample in samples)
        {
            var y = figure(sample) - mean;
            var x = control(sample) - sampledControl;
            own = own + (y * y);
            shared = shared + (x * y);
            controls = controls + (x * x);
        }

        // A control that never varied, as when no simulated year had an attack, says nothing about
        // the slope.
        var slope =
            controls > 1e-20 * samples.Length * sampledControl * sampledControl
                ? shared / controls
                : 0;
        var residual = Math.Max(0, own - (slope * shared)) / (samples.Length - 2);
        return new(
            mean - (slope * (sampledControl - controlMean)),
            Math.Sqrt(residual / samples.Length)
        );
    }

    public Estimate Times(double factor) => new(Value * factor, Error * factor);

    /// <summary>Errors are added, which is their worst case.</summary>
    public Estimate Plus(Estimate other) => new(Value + other.Value, Error + other.Error);

    public Estimate Root() =>
        Value > 0
            ? new(Math.Sqrt(Value), Error / (2 * Math.Sqrt(Value)))
            : new(0, Math.Sqrt(Error));
}
