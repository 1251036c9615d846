namespace CyberInvest.Model;

/// <summary>Replaces the <c>events</c> table in a user's text, and keeps its comments.</summary>
internal static class EventsEditor
{
    public static string Replace(string text, CountingRules rules, string name)
    {
        var statements = new TomlTree(TomlSettings.ParseDocument(text, name), name)
            .Statements.Where(statement => statement.Keys[0] == "events")
            .ToList();
        var header = statements.Find(statement => statement.IsHeader);
        var pairs = PortfolioWriter.Pairs(rules).Select(pair => pair.ToString());

        List<string> edited = [];
        var lines = TomlSettings.Lines(text.TrimEnd());
        for (var number = 1; number <= lines.Length; number++)
        {
            var line = lines[number - 1];
            if (number == header?.FirstLine)
            {
                edited.AddRange([line, .. pairs]);
            }
            else if (!statements.Exists(old => old.FirstLine <= number && number <= old.LastLine))
            {
                edited.Add(line);
            }
            else if (GuessMarks.CommentOn(line) is { } comment)
            {
                edited.Add(comment);
            }
        }

        if (header is null)
        {
            edited.AddRange(["", "[events]", .. pairs]);
        }

        var newLine = text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        return string.Join(newLine, edited) + newLine;
    }
}
