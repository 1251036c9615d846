using CyberInvest.Text;

namespace CyberInvest.Model;

/// <summary>What a threat, a control or an offer may be called.</summary>
internal static class PortfolioNames
{
    /// <summary>Room for a detector's signature, which a fit may name a threat after.</summary>
    public const int MaxLength = 120;

    public static string Rule { get; } =
        FormattableString.Invariant(
            $"1 to {MaxLength} printable characters, with no space at either end"
        );

    public static bool IsValid(string name) => name.Length > 0 && name == From(name);

    /// <summary>A valid name that resembles any text. It is empty if the text is blank.</summary>
    public static string From(string text)
    {
        var visible = SafeText.Line(text.Trim(), MaxLength).Replace('\uFFFD', '?');
        visible = visible.Replace('\uFFFC', '?');
        return visible.Length <= MaxLength ? visible : SafeText.Line(visible, MaxLength - 1);
    }
}
