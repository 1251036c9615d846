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
    // Office hours and weekends are no sine waves, so a cycle may show in a harmonic.
    private const int Harmonics = 3;

    private const int NeighboursEachSide = 5;

    // A smaller swing does not distort a fit.
    private const double SmallestSwing = 0.1;

    // About two, since a single cycle cannot be told from a trend.
    private const double FewestCycles = 1.9;

    private const double FalseAlarmChance = 0.001;

    // Noise power is exponential with mean 1, and each harmonic is one more try.
    private static readonly double PowerThreshold = Math.Log(Harmonics / FalseAlarmChance);

    private static readonly Cycle[] Cycles =
    [
        new("daily", 1 / Years.Days),
        new("weekly", 7 / Years.Days),
        new("yearly", 365.2425 / Years.Days),
    ];

    public static IEnumerable<Rhythm> FindAll(AttackHistory history, AttackProcess process)
    {
        foreach (var cycle in Cycles.Where(cycle => history.Length >= FewestCycles * cycle.Period))
        {
            var swing = Enumerable
                .Range(1, Harmonics)
                .Max(harmonic => SignificantSwing(history, process, cycle.Period / harmonic));
            if (swing > 0)
            {
                yield return new Rhythm(cycle.Name, swing);
            }
        }
    }

    // Zero unless the wave is large and beyond chance.
    private static double SignificantSwing(
        AttackHistory history,
        AttackProcess process,
        double period
    )
    {
        // The log's clock cannot show a wave shorter than two of its steps.
        if (period < 2 * Years.Of(history.Step))
        {
            return 0;
        }

        var frequency = Math.Tau / period;
        var wave = WaveAt(history, process, frequency);
        var isCandidate = wave.Swing > SmallestSwing && wave.Power > PowerThreshold;
        if (!isCandidate)
        {
            return 0;
        }

        // Where the process fits badly the noise is not white, so a line must also stand out from
        // its neighbours.
        var noise = NeighbourPower(history, process, frequency);
        return wave.Power > PowerThreshold * noise ? wave.Swing : 0;
    }

    // The lowest frequencies are left out, because a trend would show in them.
    private static double NeighbourPower(
        AttackHistory history,
        AttackProcess process,
        double frequency
    ) =>
        Enumerable
            .Range(-NeighboursEachSide, (2 * NeighboursEachSide) + 1)
            .Where(offset => offset != 0)
            .Select(offset => frequency + (offset * Math.Tau / history.Length))
            .Where(neighbour => neighbour > frequency / 3)
            .Select(neighbour => WaveAt(history, process, neighbour).Power)
            .Median();

    private static Wave WaveAt(AttackHistory history, AttackProcess process, double frequency)
    {
        var attacks = Complex.Zero;
        foreach (var time in history.Times)
        {
            var (sin, cos) = Math.SinCos(frequency * time);
            attacks += new Complex(cos, sin);
        }

        // The same transform of a rate of 1, and of the excitation, in closed form.
        var end = Complex.FromPolarCoordinates(1, frequency * history.Length);
        var steady = (end - 1) / new Complex(0, frequency) * history.Streams.Count;
        var leftAtEnd = history.Times.Sum(time =>
            Math.Exp(-process.Decay * (history.Length - time))
        );
        var excited = (attacks - (end * leftAtEnd)) / new Complex(process.Decay, -frequency);

        var residual = attacks - (process.Baseline * steady) - (process.Jump * excited);
        var power = residual.Magnitude * residual.Magnitude / history.Count;
        var swing = 2 * (attacks - (history.Rate * steady)).Magnitude / history.Count;
        return new Wave(power, swing);
    }

    private readonly record struct Cycle(string Name, double Period);

    /// <param name="Power">|∫e^(iωt)(dN − λdt)|²/N.</param>
    /// <param name="Swing">The amplitude of the same wave in dN alone.</param>
    private readonly record struct Wave(double Power, double Swing);
}
