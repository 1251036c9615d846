using System.Globalization;
using System.Text;

namespace CyberInvest.Text;

/// <summary>
/// Attackers write much of what is in a log. Their text must not forge lines or steer a terminal.
/// </summary>
internal static class SafeText
{
    /// <summary>The limit for a whole line of output, which may quote several values.</summary>
    public const int WholeLineLimit = 2000;

    // Enough to recognise a name or a value, without letting one record fill the screen.
    private const int DefaultLimit = 200;

    /// <summary>
    /// One line of bounded length, with control and direction characters spelled out.
    /// </summary>
    public static string Line(string? text, int limit = DefaultLimit) =>
        Escape(Shorten(text ?? "", limit));

    /// <summary>
    /// A message that may quote users' text. Later lines are indented, so none can pass for a
    /// message of its own.
    /// </summary>
    public static string Lines(string text) => string.Join("\n  ", text.Split('\n').Select(Escape));

    private static string Shorten(string text, int limit)
    {
        if (text.Length <= limit)
        {
            return text;
        }

        // The two halves of a surrogate pair stay together.
        var length = char.IsHighSurrogate(text[limit - 1]) ? limit - 1 : limit;
        return text[..length] + "…";
    }

    private static string Escape(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            if (IsInvisible(character))
            {
                safe.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}");
            }
            else
            {
                safe.Append(character);
            }
        }

        return safe.ToString();
    }

    private static bool IsInvisible(char character) =>
        char.GetUnicodeCategory(character)
            is UnicodeCategory.Control
                or UnicodeCategory.Format
                or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator;
}
