using CyberInvest.Text;

namespace CyberInvest.Model;

/// <summary>Replaces the <c>attacks</c> tables in a user's text, line by line.</summary>
internal sealed class AttacksEditor
{
    // Notes carry a prefix, so that the next fit can tell them from the user's comments.
    private const string NotePrefix = "# fit: ";

    // The keys that lead to a threat's table: "threats" and its name.
    private const int ThreatDepth = 2;

    private readonly string[] _lines;
    private readonly IReadOnlyList<TomlStatement> _statements;

    private AttacksEditor(string text, string name)
    {
        _lines = TomlSettings.Lines(text);
        _statements = new TomlTree(TomlSettings.ParseDocument(text, name), name).Statements;
    }

    /// <summary>A threat written as one inline table cannot be given a table under it.</summary>
    private bool HasInlineThreat =>
        _statements.Any(statement =>
            !statement.IsHeader
            && statement.Keys[0] == "threats"
            && statement.Keys.Count <= ThreatDepth
        );

    /// <summary>If so, moving that table could change the order of the threats.</summary>
    private bool NamesThreatFirstByAttacks =>
        _statements
            .Where(statement => statement.Keys[0] == "threats" && statement.Keys.Count > 1)
            .DistinctBy(statement => statement.Keys[1])
            .Any(IsInAttacks);

    public static string Replace(string text, Portfolio fitted, ILookup<string, string>? notes)
    {
        var editor = new AttacksEditor(text, fitted.FileName);
        if (editor.HasInlineThreat || editor.NamesThreatFirstByAttacks)
        {
            var rewritten = editor.Comments() + PortfolioWriter.Write(fitted);
            editor = new AttacksEditor(rewritten, fitted.FileName);
        }

        var edited = editor.Edit(fitted, notes);
        return text.Contains("\r\n", StringComparison.Ordinal)
            ? edited.Replace("\n", "\r\n")
            : edited;
    }

    private static bool IsInAttacks(TomlStatement statement) =>
        statement.Keys.Count > ThreatDepth
        && statement.Keys[0] == "threats"
        && statement.Keys[ThreatDepth] == "attacks";

    private static bool IsInThreat(TomlStatement statement, string name) =>
        statement.Keys.Take(ThreatDepth).SequenceEqual(["threats", name]);

    private static bool IsNote(string line) =>
        line.StartsWith(NotePrefix, StringComparison.Ordinal);

    private static IEnumerable<string> Block(PortfolioThreat threat, ILookup<string, string>? notes)
    {
        var comments = (notes?[threat.Name] ?? []).Select(note =>
            NotePrefix + SafeText.Line(note, SafeText.WholeLineLimit)
        );
        List<string> block = [.. comments, .. PortfolioWriter.AttacksLines(threat)];
        return block.Count == 0 ? [] : block.Prepend("");
    }

    private string Comments() =>
        string.Concat(
            _lines.Select(GuessMarks.CommentOn).OfType<string>().Select(line => line + "\n")
        );

    private string Edit(Portfolio fitted, ILookup<string, string>? notes)
    {
        var replaced = ReplacedLines();
        var threatsByLine = fitted.Threats.ToLookup(threat => LastLineOfTable(threat.Name));
        List<string> edited = [];
        for (var number = 1; number <= _lines.Length; number++)
        {
            var line = _lines[number - 1];
            if (!replaced.Contains(number))
            {
                edited.Add(line);
            }
            else if (GuessMarks.CommentOn(line) is { } comment && !IsNote(comment))
            {
                edited.Add(comment);
            }

            edited.AddRange(threatsByLine[number].SelectMany(threat => Block(threat, notes)));
        }

        return string.Join('\n', edited).TrimEnd('\n') + "\n";
    }

    /// <summary>The old tables and notes, each with the blank line that sets it off.</summary>
    private HashSet<int> ReplacedLines()
    {
        HashSet<int> numbers = [];
        foreach (var statement in _statements.Where(IsInAttacks))
        {
            var count = statement.LastLine - statement.FirstLine + 1;
            numbers.UnionWith(Enumerable.Range(statement.FirstLine, count));
        }

        numbers.UnionWith(Enumerable.Range(1, _lines.Length).Where(n => IsNote(_lines[n - 1])));
        List<int> blanks =
        [
            .. numbers.Select(n => n - 1).Where(n => n > 0 && _lines[n - 1].Length == 0),
        ];
        numbers.UnionWith(blanks);
        return numbers;
    }

    /// <summary>Where a new header can follow a threat without cutting a table short.</summary>
    private int LastLineOfTable(string threat)
    {
        var fromThreat = _statements.SkipWhile(statement =>
            !IsInThreat(statement, threat) || IsInAttacks(statement)
        );
        var table = fromThreat.TakeWhile((statement, index) => index == 0 || !statement.IsHeader);
        return table.Last().LastLine;
    }
}
