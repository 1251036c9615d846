using CyberInvest.Model;

namespace CyberInvest.Agent;

/// <summary>
/// Opens one alert when λ passes a threshold drawn from the model, and closes it when λ is back at
/// its long-run mean.
/// </summary>
internal sealed class ClusterWatch
{
    private readonly AttackProcess _attacks;
    private readonly double _normal;

    public ClusterWatch(AttackProcess attacks, AgentOptions options)
    {
        _attacks = attacks;
        _normal = attacks.LongRunMean;
        if (_normal > attacks.Baseline)
        {
            var law = new IntensityLaw(attacks);
            var threshold = Math.Max(
                law.Quantile(options.AlertPercentile / 100),
                law.LevelReached(options.AlertsPerYear)
            );
            Threshold = threshold;
            TimesPerYear = law.ClimbsPerYear(threshold);
        }
    }

    /// <summary>Null when the model has no clusters.</summary>
    public double? Threshold { get; }

    /// <summary>How many alerts a year the model expects.</summary>
    public double TimesPerYear { get; }

    /// <summary>When the open alert closes if no attack comes.</summary>
    public long Due(in EntityState state) =>
        state.Cluster.Open is null
            ? Utc.Never
            : Utc.After(state.Clock, _attacks.YearsToFall(state.Intensity, _normal));

    public void BeforeAttack(ref EntityState state)
    {
        if (state.Cluster.Open is null && (state.Intensity <= _normal || state.Attacks == 0))
        {
            state.Cluster = Episode.From(state);
        }
    }

    public Alert? AfterAttack(ref EntityState state)
    {
        state.Cluster.Score = Math.Max(state.Cluster.Score, state.Intensity);
        if (state.Cluster.Open is not null || Threshold is null || state.Intensity < Threshold)
        {
            return null;
        }

        var alert = state.Cluster.OpenAlert(
            AlertKind.Cluster,
            state,
            NormalAttacks(state),
            TimesPerYear
        );
        return state.Cluster.Open = alert with
        {
            Threshold = Threshold,
            PeakIntensity = state.Cluster.Score,
        };
    }

    public Alert Close(ref EntityState state) =>
        state.Cluster.CloseAlert(state, NormalAttacks(state)) with
        {
            PeakIntensity = state.Cluster.Score,
        };

    private double NormalAttacks(in EntityState state) =>
        _normal * Utc.YearsBetween(state.Cluster.Since, state.Clock);
}
