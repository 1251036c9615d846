namespace CyberInvest.Agent;

/// <summary>
/// What to do when a feed no longer continues where the state left off: stop, unless the user has
/// accepted the loss.
/// </summary>
internal sealed class GapRule(bool accepted, Notices notices)
{
    public void Meet(string gap)
    {
        if (!accepted)
        {
            throw new InvalidDataException(
                $"{gap}. The agent would miss attacks, so it has stopped. "
                    + "Start it once with --accept-gap to keep its state and go on with what is there now, or give it a new, empty state."
            );
        }

        notices.Warn(
            $"{gap}. Going on, as --accept-gap allows: attacks are missed, so the recommended spend may be too low."
        );
    }
}
