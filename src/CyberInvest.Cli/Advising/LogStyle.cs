namespace CyberInvest.Cli.Advising;

/// <summary>What the agent writes to standard output.</summary>
internal enum LogStyle
{
    /// <summary>Sentences, thinned to what is worth reading.</summary>
    People,

    /// <summary>Every output as a JSON line.</summary>
    Json,

    /// <summary>Warnings only.</summary>
    Quiet,
}
