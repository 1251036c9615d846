using System.IO.Hashing;
using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// What the words of one text say about an attack's class. Each part may be null.
/// </summary>
/// <param name="Named">The class that the whole text names.</param>
/// <param name="Strong">By <see cref="AttackClasses.Words"/>.</param>
/// <param name="Weak">By <see cref="AttackClasses.WeakWords"/>.</param>
/// <param name="Service">By <see cref="AttackClasses.Services"/>.</param>
internal sealed record WordVerdict(string? Named, string? Strong, string? Weak, string? Service);

/// <summary>
/// Looks for the words of <see cref="AttackClasses"/> in signatures and categories.
/// </summary>
internal sealed class WordMatcher
{
    // Logs repeat a few texts, so verdicts are kept. This bounds them where a log does not.
    private const int MaxKept = 4096;

    private readonly Dictionary<ulong, WordVerdict> _kept = [];

    public WordVerdict Read(ReadOnlySpan<byte> text)
    {
        text = text[..Math.Min(text.Length, Limits.TextBytes)];
        var hash = XxHash3.HashToUInt64(text);
        if (_kept.TryGetValue(hash, out var verdict))
        {
            return verdict;
        }

        if (_kept.Count == MaxKept)
        {
            _kept.Clear();
        }

        verdict = Judge(Encoding.Latin1.GetString(text));
        _kept.Add(hash, verdict);
        return verdict;
    }

    private static WordVerdict Judge(string text)
    {
        // "DDoS" must stay whole, and "SSHBruteForce" must be split, so both readings are tried.
        var words = Words(text, splitsCase: false);
        var parts = Words(text, splitsCase: true);
        var whole = words.Trim();
        return new WordVerdict(
            AttackClasses.Names.FirstOrDefault(name => name == whole),
            Earliest(AttackClasses.Words, words) ?? Earliest(AttackClasses.Words, parts),
            Earliest(AttackClasses.WeakWords, words) ?? Earliest(AttackClasses.WeakWords, parts),
            AttackClasses.Services.FirstOrDefault(sign => sign.Text == whole)?.Class
        );
    }

    /// <summary>The text's words in lower case, with one space before and after each.</summary>
    private static string Words(string text, bool splitsCase)
    {
        var words = new StringBuilder(" ");
        for (var at = 0; at < text.Length; at++)
        {
            var isInWord = char.IsAsciiLetterOrDigit(text[at]);
            var isBreak = !isInWord || (splitsCase && StartsPart(text, at));
            if (isBreak && words[^1] != ' ')
            {
                words.Append(' ');
            }

            if (isInWord)
            {
                words.Append(char.ToLowerInvariant(text[at]));
            }
        }

        return words.Append(' ').ToString();
    }

    private static bool StartsPart(string text, int at)
    {
        var followsLower = at > 0 && char.IsAsciiLetterLower(text[at - 1]);
        var leadsLower = at + 1 < text.Length && char.IsAsciiLetterLower(text[at + 1]);
        return char.IsAsciiLetterUpper(text[at]) && (followsLower || leadsLower);
    }

    /// <summary>
    /// Of two signs that start together, the later in the list is the more exact.
    /// </summary>
    private static string? Earliest(IReadOnlyList<ClassSign> signs, string words)
    {
        string? found = null;
        var earliest = int.MaxValue;
        foreach (var sign in signs)
        {
            var pattern = sign.Text.EndsWith('*') ? $" {sign.Text[..^1]}" : $" {sign.Text} ";
            var at = words.IndexOf(pattern, StringComparison.Ordinal);
            if (at >= 0 && at <= earliest)
            {
                earliest = at;
                found = sign.Class;
            }
        }

        return found;
    }
}
