using CyberInvest.Model;

namespace CyberInvest.Agent;

/// <summary>
/// Carries levels and spends from one portfolio to another, by the names of the controls. A new
/// control starts at its initial level.
/// </summary>
internal sealed class ControlTransfer(Portfolio from, Portfolio to)
{
    // For each new control, its index among the old ones, or -1.
    private readonly int[] _oldIndexes =
    [
        .. to.Controls.Select(control => from.IndexOfControl(control.Name)),
    ];

    /// <summary>The controls whose levels have no place in the new portfolio.</summary>
    public IEnumerable<string> Lost =>
        from.Controls.Select(control => control.Name).Where(name => to.IndexOfControl(name) < 0);

    public EntityState Apply(EntityState state)
    {
        state.Position = Apply(state.Position);
        state.Recorded = Apply(state.Recorded);
        return state;
    }

    private Position Apply(in Position position)
    {
        var zeros = SmallVector.Zeros(_oldIndexes.Length);
        return position with
        {
            Levels = Reordered(position.Levels, forNew: to.InitialLevels),
            Rates = Reordered(position.Rates, forNew: zeros),
            Spends = Reordered(position.Spends, forNew: zeros),
        };
    }

    private SmallVector Reordered(SmallVector old, SmallVector forNew)
    {
        var values = new SmallVector.Builder(_oldIndexes.Length);
        for (var control = 0; control < _oldIndexes.Length; control++)
        {
            var oldIndex = _oldIndexes[control];
            values[control] = oldIndex < 0 ? forNew[control] : old[oldIndex];
        }

        return values.Build();
    }
}
