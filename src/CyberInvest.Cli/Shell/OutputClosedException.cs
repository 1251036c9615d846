namespace CyberInvest.Cli.Shell;

/// <summary>Whatever was reading standard output has gone, as `head` does.</summary>
internal sealed class OutputClosedException()
    : IOException("Standard output was closed by its reader.");
