using CyberInvest.Model;

namespace CyberInvest.Agent;

/// <summary>The alerts of the paper's model, whose levels come from the law of its λ.</summary>
internal sealed class PaperWatches(HawkesProcess attacks, AgentOptions options) : IAlertWatches
{
    private readonly ClusterWatch _clusters = new(attacks, options);
    private readonly SilenceWatch _silence = new(attacks, options);
    private readonly DriftWatch _drift = new(attacks, options);

    public double? ClusterThreshold => _clusters.Threshold;

    public void Begin(ref EntityState state)
    {
        var episode = Episode.From(state);
        state.Cluster = episode;
        state.Silence = episode;
        state.Surplus = episode;
        state.Shortfall = episode;
    }

    public void Adopt(ref EntityState state, bool hasProcessChanged)
    {
        if (state.ByThreat is not null)
        {
            state.ByThreat = null;
            Begin(ref state);
        }

        if (hasProcessChanged)
        {
            // Evidence against the old model says nothing about the new one.
            state.Surplus.Score = 0;
            state.Shortfall.Score = 0;
        }
    }

    public AlertsDue Due(in EntityState state, long by) =>
        new(_clusters.Due(state), _silence.Due(state, by));

    public void BeforeAdvance(ref EntityState state, long stop) =>
        _silence.BeforeAdvance(ref state, stop);

    public void RaiseDue(ref EntityState state, AlertsDue due, List<AgentOutput> outputs)
    {
        if (state.Clock == due.Closing)
        {
            var closed = _clusters.Close(ref state);
            outputs.AddAlert(closed);
        }

        if (state.Clock == due.Silence)
        {
            var opened = _silence.Open(ref state);
            outputs.AddAlert(opened);
        }
    }

    public void BeforeAttack(ref EntityState state, List<AgentOutput> outputs)
    {
        if (SilenceWatch.Close(ref state) is { } endOfSilence)
        {
            outputs.AddAlert(endOfSilence);
        }

        _clusters.BeforeAttack(ref state);
    }

    public void AfterAttack(
        ref EntityState state,
        in EntityEvent attack,
        FiguresBefore before,
        List<AgentOutput> outputs
    )
    {
        if (_clusters.AfterAttack(ref state) is { } cluster)
        {
            outputs.AddAlert(cluster);
        }

        // The drift watch reads the gap that this attack ends, so the next one begins after it.
        _drift.AfterAttack(ref state, before.Intensity, outputs);
        state.Silence = Episode.From(state);
    }

    public IEnumerable<Alert> Closings(EntityState state, AlertKind kind)
    {
        if (kind == AlertKind.Cluster && state.Cluster.Open is not null)
        {
            yield return _clusters.Close(ref state);
        }

        if (kind == AlertKind.Silence && SilenceWatch.Close(ref state) is { } endOfSilence)
        {
            yield return endOfSilence;
        }
    }
}
