namespace CyberInvest.Cli.Shell;

/// <summary>Guesses which name was meant by a mistyped one.</summary>
internal static class Suggestions
{
    // Two edits would turn a name this short into an unrelated word, so it is allowed only one.
    private const int ShortNameLength = 4;

    /// <summary>The nearest of the names, or null if none is near.</summary>
    public static string? Nearest(string typed, IEnumerable<string> names) =>
        names
            .Where(name => EditDistance(typed, name) <= MaxEdits(name))
            .MinBy(name => EditDistance(typed, name));

    private static int MaxEdits(string name) => name.Length <= ShortNameLength ? 1 : 2;

    // Levenshtein's distance. Cell j of a row is the distance to the first j letters of the target.
    private static int EditDistance(string source, string target)
    {
        var previous = Enumerable.Range(0, target.Length + 1).ToArray();
        foreach (var letter in source)
        {
            var row = new int[previous.Length];
            row[0] = previous[0] + 1;
            for (var j = 1; j < row.Length; j++)
            {
                var byReplacing = previous[j - 1] + (letter == target[j - 1] ? 0 : 1);
                var byDeleting = previous[j] + 1;
                var byInserting = row[j - 1] + 1;
                row[j] = Math.Min(byReplacing, Math.Min(byDeleting, byInserting));
            }

            previous = row;
        }

        return previous[^1];
    }
}
