namespace CyberInvest.Analysis;

/// <summary>How the number of attacks in a log compares with a model's.</summary>
internal enum CountVerdict
{
    Close,

    /// <summary>The total agrees, but the rate changed during the log.</summary>
    RateChanged,

    /// <summary>The difference is beyond chance, and large enough to matter.</summary>
    RateOff,
}

/// <summary>How the waits between attacks in a log compare with a model's.</summary>
internal enum WaitVerdict
{
    WithinChance,

    /// <summary>The difference is beyond chance, but too small to matter.</summary>
    SmallMisfit,

    /// <summary>The difference is beyond chance, and large enough to matter.</summary>
    PoorFit,
}

/// <summary>What the check of a model against a log comes to.</summary>
internal static class FitVerdicts
{
    public static CountVerdict OnCounts(FitCheck fit)
    {
        if (fit.IsRateOff)
        {
            return CountVerdict.RateOff;
        }

        return fit.Trend is null ? CountVerdict.Close : CountVerdict.RateChanged;
    }

    public static WaitVerdict OnWaits(FitDiagnostics diagnostics)
    {
        if (diagnostics.IsPoor)
        {
            return WaitVerdict.PoorFit;
        }

        return diagnostics.IsBeyondChance ? WaitVerdict.SmallMisfit : WaitVerdict.WithinChance;
    }
}
