using CyberInvest.Model;

namespace CyberInvest.Agent;

/// <summary>
/// Opens an alert when no attack has come for implausibly long, so that a dead feed does not read
/// as safety.
/// </summary>
internal sealed class SilenceWatch(AttackProcess attacks, AgentOptions options)
{
    // A gap in which the model expects k attacks has chance e^−k, and there is one gap for every
    // attack.
    private readonly double _limit = Math.Max(
        3,
        Math.Log(attacks.LongRunMean / options.FalseAlarmsPerYear)
    );

    /// <summary>
    /// When the alert opens if no attack comes, or never if that is after <paramref name="by"/>.
    /// </summary>
    public long Due(in EntityState state, long by)
    {
        // The first test is only a cheap bound that spares most steps the exact one.
        var left = _limit - state.Silence.Score;
        var intensity = state.Intensity;
        var years = Utc.YearsBetween(state.Clock, by);
        return
            state.Silence.Open is not null
            || Math.Max(intensity, attacks.Baseline) * years < left
            || attacks.Compensator(intensity, years) < left
            ? Utc.Never
            : Utc.After(state.Clock, left > 0 ? YearsUntilExpected(left, intensity) : 0);
    }

    public Alert Open(ref EntityState state) =>
        state.Silence.OpenAlert(
            AlertKind.Silence,
            state,
            state.Silence.Score,
            options.FalseAlarmsPerYear
        );

    public static Alert? Close(ref EntityState state) =>
        state.Silence.Open is null ? null : state.Silence.CloseAlert(state, state.Silence.Score);

    private double YearsUntilExpected(double count, double intensity) =>
        Roots.OfFalling(years => count - attacks.Compensator(intensity, years), precision: 1e-14);
}
