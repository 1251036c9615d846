using CyberInvest.Text;

namespace CyberInvest.Events;

/// <summary>
/// Warns once when the readers for an older model meet a format whose rule has changed. The readers
/// that share it must be on one thread.
/// </summary>
internal sealed class RuleChangeWatch(Action<Warning> warn)
{
    private bool _hasWarned;
    private string? _lastUnchanged;

    public void Observe(ParsedRecord record)
    {
        var format = record.ChangedRule ?? record.Format;
        if (_hasWarned || format is null || record.Kind == ReadingKind.Rejected)
        {
            return;
        }

        if (
            record.ChangedRule is null
            && (format == _lastUnchanged || FirstRules.StillHoldFor(format))
        )
        {
            _lastUnchanged = format;
            return;
        }

        _hasWarned = true;
        warn(
            new Warning(
                "rules_changed",
                $"The rule for counting {SafeText.Line(format)} records has changed, and the model was not "
                    + "fitted under the new one, so it may not match these attacks. "
                    + "Run `cyberinvest fit` again, or add "
                    + $"{SettingName.Where} {WhereClause.FirstRules} to count as before."
            )
        );
    }
}
