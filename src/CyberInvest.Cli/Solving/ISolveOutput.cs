using CyberInvest.Cli.Shell;

namespace CyberInvest.Cli.Solving;

/// <summary>What `solve` says about the policy that it wrote.</summary>
internal interface ISolveOutput
{
    void WriteJson(Terminal terminal);

    void WriteText(Terminal terminal);
}
