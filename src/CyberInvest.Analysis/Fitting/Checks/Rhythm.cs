using System.Numerics;
using CyberInvest.Model;
using MathNet.Numerics.Statistics;

namespace CyberInvest.Analysis;

/// <summary>
/// A daily, weekly or yearly cycle in the attacks. It is sought in what the fitted process leaves
/// unexplained, dN − λdt, which is white noise however strong true clustering is; a cycle is a line
/// in its spectrum.
/// </summary>
/// <param name="Name">"daily", "weekly" or "yearly".</param>
/// <param name="Swing">The amplitude of its strongest wave, as a share of the mean rate.</param>
internal sealed record Rhythm(string Name, double Swing)
{
    private const int Harmonics = 3;
    private const int NeighboursEachSide = 5;
    private const double SmallestSwing = 0.1;

    // Noise power is exponential with mean 1, so one cycle in a thousand passes this by chance.
    private static readonly double Threshold = Math.Log(Harmonics / 0.001);

    private static readonly (string Name, double Years)[] Cycles =
    [
        ("daily", 1 / Years.Days),
        ("weekly", 7 / Years.Days),
        ("yearly", 365.2425 / Years.Days),
    ];

    public static IEnumerable<Rhythm> In(AttackHistory history, AttackProcess process) =>
        from cycle in Cycles
        where history.Length >= 1.9 * cycle.Years
        let swing = Enumerable
            .Range(1, Harmonics)
            .Max(harmonic => SwingOfLine(history, process, cycle.Years / harmonic))
        where swing > 0
        select new Rhythm(cycle.Name, swing);

    // Zero unless the wave is large and beyond chance.
    private static double SwingOfLine(AttackHistory history, AttackProcess process, double period)
    {
        var frequency = Math.Tau / period;
        if (
            period < 2 * Years.Of(history.Step)
            || Spectrum(history, process, frequency) is not { Swing: > SmallestSwing } line
        )
        {
            return 0;
        }

        // Where the process fits badly the noise is not white, so a line must also stand out from
        // its neighbours.
        var noise = Enumerable
            .Range(-NeighboursEachSide, (2 * NeighboursEachSide) + 1)
            .Where(k => k != 0)
            .Select(k => frequency + (k * Math.Tau / history.Length))
            .Where(neighbour => neighbour > frequency / 3)
            .Select(neighbour => Spectrum(history, process, neighbour).Power);
        return line.Power > Threshold && line.Power > Threshold * noise.Median() ? line.Swing : 0;
    }

    // |∫e^(iωt)(dN − λdt)|²/N in closed form, and the amplitude of the same wave in dN alone.
    private static (double Power, double Swing) Spectrum(
        AttackHistory history,
        AttackProcess process,
        double frequency
    )
    {
        var attacks = Complex.Zero;
        foreach (var (sin, cos) in history.Times.Select(time => Math.SinCos(frequency * time)))
        {
            attacks += new Complex(cos, sin);
        }

        var end = Complex.FromPolarCoordinates(1, frequency * history.Length);
        var steady = (end - 1) / new Complex(0, frequency) * history.Streams.Count;
        var unspent = history.Times.Sum(time => Math.Exp(-process.Decay * (history.Length - time)));
        var excited = (attacks - (end * unspent)) / new Complex(process.Decay, -frequency);
        var residual = attacks - (process.Baseline * steady) - (process.Jump * excited);
        return (
            residual.Magnitude * residual.Magnitude / history.Count,
            2 * (attacks - (history.Rate * steady)).Magnitude / history.Count
        );
    }
}
