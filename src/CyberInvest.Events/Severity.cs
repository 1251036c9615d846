namespace CyberInvest.Events;

/// <summary>The one scale that every format's severity is mapped to.</summary>
public enum Severity
{
    /// <summary>The record gives none.</summary>
    Unknown,

    /// <summary>Informational.</summary>
    Info,

    /// <summary>Low.</summary>
    Low,

    /// <summary>Medium.</summary>
    Medium,

    /// <summary>High.</summary>
    High,

    /// <summary>Critical.</summary>
    Critical,
}
