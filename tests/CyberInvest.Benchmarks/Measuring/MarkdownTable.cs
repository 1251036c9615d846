namespace CyberInvest.Benchmarks.Measuring;

/// <summary>Writes a table row by row, so that a long suite shows its progress.</summary>
internal sealed class MarkdownTable
{
    private readonly TextWriter _output;

    public MarkdownTable(TextWriter output, params string[] headers)
    {
        _output = output;
        Add(headers);
        _output.WriteLine("|" + string.Concat(headers.Select(_ => "---|")));
    }

    public void Add(params string[] cells) => _output.WriteLine($"| {string.Join(" | ", cells)} |");
}
