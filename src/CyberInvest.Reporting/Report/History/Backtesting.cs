using CyberInvest.Agent;
using CyberInvest.Analysis;
using CyberInvest.Solver;

namespace CyberInvest.Reporting;

/// <summary>Runs a backtest beside the agent.</summary>
internal static class Backtesting
{
    public static Backtest Beside(AgentState agentState) =>
        new(
            (Policy)agentState.Policy,
            isRolling: agentState.Options.Horizon == HorizonMode.Rolling,
            isSpendReported: agentState.Options.Spend == SpendMode.Reported
        );

    /// <summary>Give it every output of the agent, in order.</summary>
    public static void Observe(this Backtest backtest, in AgentOutput output)
    {
        if (output.Recommendation is not { } advice)
        {
            return;
        }

        if (advice.Cause is Cause.Attack or Cause.Spend)
        {
            backtest.Record(advice.Entity, advice.Position, isAttack: advice.Cause == Cause.Attack);
        }
        else
        {
            backtest.Pass(advice.Entity, advice.Position);
        }
    }
}
