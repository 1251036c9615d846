using System.Collections.Immutable;
using System.Text.RegularExpressions;

namespace CyberInvest.Model;

/// <summary>
/// Finds the figures that a file marks as guesses, by a comment on their line that begins with
/// "guess" or "placeholder".
/// </summary>
internal sealed partial class GuessMarks
{
    public const string Mark = "# guess";

    private readonly string[] _lines;
    private readonly List<string> _paths = [];

    private GuessMarks(string text) => _lines = TomlSettings.Lines(text);

    /// <summary>The <see cref="FigurePath"/> of each, in alphabetical order.</summary>
    public static ImmutableArray<string> Find(string text, TomlEntry root)
    {
        var marks = new GuessMarks(text);
        marks.Search(root.Find("economics"));
        marks.Search(root.Find("risk"));
        foreach (var group in (string[])["threats", "controls", "insurance"])
        {
            foreach (var table in root.Find(group)?.Entries() ?? [])
            {
                marks.Search(table);
            }
        }

        return [.. marks._paths.Order(StringComparer.Ordinal)];
    }

    /// <summary>The comment on a line, from its #, or null.</summary>
    public static string? CommentOn(string line)
    {
        var match = Comment().Match(line);
        return match.Success ? match.Groups[1].Value : null;
    }

    // A # inside quotes begins no comment.
    [GeneratedRegex("""^(?>[^"'#]+|"(?>[^"\\]+|\\.)*"|'[^']*')*(#.*)""")]
    private static partial Regex Comment();

    [GeneratedRegex(@"^#+\s*(guess|placeholder)", RegexOptions.IgnoreCase)]
    private static partial Regex Marked();

    private void Search(TomlEntry? table)
    {
        foreach (var entry in table?.Entries() ?? [])
        {
            if (entry.Key == "stops")
            {
                var isWholeTableMarked = IsMarked(entry.Line) && !IsDotted(entry);
                AddAll(entry.Entries().Where(share => isWholeTableMarked || IsMarked(share)));
            }
            else if (entry.Key is not ("attacks" or "where" or "unit") && IsMarked(entry))
            {
                AddAll([entry]);
            }
        }
    }

    // In "stops.phishing = 0.5", the line belongs to that one share.
    private static bool IsDotted(TomlEntry stops) =>
        stops.Children.Exists(share => share.Line == stops.Line);

    private void AddAll(IEnumerable<TomlEntry> figures) =>
        _paths.AddRange(figures.Select(figure => FigurePath.Of(figure.Keys)));

    private bool IsMarked(TomlEntry figure) =>
        IsMarked(figure.Line) || figure.Children.Exists(IsMarked);

    private bool IsMarked(int line) => Marked().IsMatch(CommentOn(_lines[line - 1]) ?? "");
}
