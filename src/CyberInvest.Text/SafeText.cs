using System.Globalization;
using System.Text;

namespace CyberInvest.Text;

/// <summary>
/// Attackers write much of what is in a log. Their text must not forge lines or steer a terminal.
/// </summary>
internal static class SafeText
{
    /// <summary>
    /// One line of bounded length, with control and direction characters spelled out.
    /// </summary>
    public static string Line(string? text, int limit = 200) =>
        Escape(
            text is null ? ""
            : text.Length > limit
                ? text[..(char.IsHighSurrogate(text[limit - 1]) ? limit - 1 : limit)] + "…"
            : text
        );

    /// <summary>
    /// A message that may quote users' text. Later lines are indented, so none can pass for a
    /// message of its own.
    /// </summary>
    public static string Lines(string text) => string.Join("\n  ", text.Split('\n').Select(Escape));

    private static string Escape(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (var letter in text)
        {
            var hidden =
                char.GetUnicodeCategory(letter)
                is UnicodeCategory.Control
                    or UnicodeCategory.Format
                    or UnicodeCategory.LineSeparator
                    or UnicodeCategory.ParagraphSeparator;
            _ = hidden
                ? safe.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:x4}")
                : safe.Append(letter);
        }

        return safe.ToString();
    }
}
