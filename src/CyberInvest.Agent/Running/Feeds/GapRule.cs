using CyberInvest.Text;
using Microsoft.Extensions.Logging;

namespace CyberInvest.Agent;

/// <summary>
/// What to do when a feed no longer continues where the state left off: stop, unless the user has
/// accepted the loss.
/// </summary>
internal sealed class GapRule(bool accepted, ILogger logger)
{
    /// <param name="gap">What was found, with no full stop.</param>
    public void StopOrWarn(string gap)
    {
        if (!accepted)
        {
            throw new InvalidDataException(
                $"{gap}. The agent would miss attacks, so it has stopped. Start it once with "
                    + $"{SettingName.AcceptGap} to keep its state and go on with what is there "
                    + "now, or give it a new, empty state."
            );
        }

        logger.GapAccepted(gap, SettingName.AcceptGap);
    }
}
