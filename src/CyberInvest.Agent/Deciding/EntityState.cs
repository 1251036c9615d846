namespace CyberInvest.Agent;

/// <summary>
/// All that the agent knows of one entity. Times are UTC ticks. Every field must be mapped to the
/// checkpoint.
/// </summary>
internal record struct EntityState
{
    public string Entity;

    /// <summary>When its first horizon began.</summary>
    public long Start;

    /// <summary>The time that the figures below hold for. It never goes back.</summary>
    public long Clock;

    public double Intensity;
    public double Level;
    public double Spend;
    public double Rate;
    public long Attacks;
    public long SpendRecords;

    /// <summary>The figures just after its last attack or spend record.</summary>
    public Standing Recorded;

    /// <summary>Since λ last rose above its long-run mean. The score is λ's peak.</summary>
    public Episode Cluster;

    /// <summary>
    /// Since the last attack. The score is the number of attacks the model expected.
    /// </summary>
    public Episode Silence;

    /// <summary>
    /// Since the evidence for more attacks than the model allows was last zero. The score is that
    /// evidence.
    /// </summary>
    public Episode Surplus;

    /// <summary>Likewise for fewer attacks.</summary>
    public Episode Shortfall;
}

internal readonly record struct Standing(double Intensity, double Level, double Spend);

/// <summary>A stretch of time that may turn out to deserve an alert.</summary>
/// <param name="Since">When it began, in UTC ticks.</param>
/// <param name="AttacksBefore">The entity's attacks before then.</param>
/// <param name="RateBefore">The recommended rate then.</param>
internal record struct Episode(long Since, long AttacksBefore, double RateBefore)
{
    public double Score;

    /// <summary>Its alert, while that is open.</summary>
    public Alert? Open;

    public static Episode From(in EntityState state) => new(state.Clock, state.Attacks, state.Rate);

    public Alert OpenAlert(
        AlertKind kind,
        in EntityState state,
        double expectedAttacks,
        double timesPerYear
    )
    {
        var id = OutputId.Of(state.Entity, OutputJson.Name(kind), Utc.Time(Since), state.Attacks);
        return Open = Describe(
            new(id, kind, AlertState.Opened, default, state.Entity) { TimesPerYear = timesPerYear },
            state,
            expectedAttacks
        );
    }

    public Alert CloseAlert(in EntityState state, double expectedAttacks)
    {
        var opened = Open ?? throw new InvalidOperationException("No alert is open.");
        Open = null;
        return Describe(opened with { State = AlertState.Closed }, state, expectedAttacks);
    }

    private readonly Alert Describe(Alert alert, in EntityState state, double expectedAttacks) =>
        alert with
        {
            Time = Utc.Time(state.Clock),
            Since = Utc.Time(Since),
            Attacks = state.Attacks - AttacksBefore,
            ExpectedAttacks = expectedAttacks,
            Intensity = state.Intensity,
            Rate = state.Rate,
            RateBefore = RateBefore,
        };
}
