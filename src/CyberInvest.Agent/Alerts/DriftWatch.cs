using CyberInvest.Model;

namespace CyberInvest.Agent;

/// <summary>
/// Opens an alert when attacks no longer fit the model: Page's cumulative sum of the log-likelihood
/// ratio against a busier process, and against a quieter one. It is judged at attacks only, so
/// ticks make no difference; silence has its own alert.
/// </summary>
internal sealed class DriftWatch
{
    // A busy feed would prove every night and weekend a drift, so evidence is weighed as if from at
    // most this many attacks a year.
    private const double EvidencePerYear = 1000;

    private readonly double _baseline;
    private readonly double _normal;
    private readonly double _weight;
    private readonly double _limit;
    private readonly double _falseAlarms;
    private readonly (double Share, double Base) _busier;
    private readonly (double Share, double Base) _quieter;

    public DriftWatch(AttackProcess attacks, AgentOptions options)
    {
        _baseline = attacks.Baseline;
        _normal = attacks.LongRunMean;
        _falseAlarms = options.FalseAlarmsPerYear;
        _weight = Math.Min(1, EvidencePerYear / _normal);

        // The rivals are λ + Share·λ + Base·α: twice, and half, the rate in quiet times. In a
        // cluster they differ by less, and by less the more attacks feed on each other, since a
        // small share then makes a large change in the long run.
        var share = (1 - attacks.BranchingRatio) / 2;
        _busier = (share, 1 - share);
        _quieter = (-share, share - 0.5);

        // Under the model a sum passes k at about e^−k times the yearly information that its rival
        // would give. The two rivals together give about half a unit for each attack.
        _limit = Math.Max(3, Math.Log(0.5 * _weight * _normal / _falseAlarms));
    }

    /// <summary>Weighs an attack and the gap before it, given λ just before it.</summary>
    public void AfterAttack(
        ref EntityState state,
        double intensityBefore,
        List<AgentOutput> outputs
    )
    {
        var gap = Utc.YearsBetween(state.Silence.Since, state.Clock);
        var baseShare = Math.Min(1, _baseline / intensityBefore);
        Weigh(ref state.Surplus, _busier, state, gap, baseShare, outputs);
        Weigh(ref state.Shortfall, _quieter, state, gap, baseShare, outputs);
    }

    private void Weigh(
        ref Episode episode,
        (double Share, double Base) rival,
        in EntityState state,
        double gap,
        double baseShare,
        List<AgentOutput> outputs
    )
    {
        var extraExpected = (rival.Share * state.Silence.Score) + (rival.Base * _baseline * gap);
        var evidence = Math.Log(1 + rival.Share + (rival.Base * baseShare)) - extraExpected;

        // Capped, so that the alert closes as soon after a long drift as after a short one.
        episode.Score = Math.Min(episode.Score + (_weight * evidence), _limit);
        var normalAttacks = _normal * Utc.YearsBetween(episode.Since, state.Clock);
        if (episode.Score >= _limit && episode.Open is null)
        {
            outputs.Add(
                new(null, episode.OpenAlert(AlertKind.Drift, state, normalAttacks, _falseAlarms))
            );
        }
        else if (episode.Score <= 0)
        {
            if (episode.Open is not null)
            {
                outputs.Add(new(null, episode.CloseAlert(state, normalAttacks)));
            }

            episode = Episode.From(state);
        }
    }
}
