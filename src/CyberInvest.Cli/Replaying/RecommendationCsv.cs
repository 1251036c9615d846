using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CyberInvest.Agent;
using CyberInvest.Cli.Hosting;

namespace CyberInvest.Cli.Replaying;

/// <summary>Recommendations as a CSV file that is safe to open in a spreadsheet. The file appears only once it is complete.</summary>
internal sealed partial class RecommendationCsv : IDisposable
{
    /// <summary>What Excel and LibreOffice show below a header.</summary>
    public const int SpreadsheetRows = 1_048_575;

    private const string Header = "time,entity,cause,intensity,level,rate,spend,breach_probability,in_cluster,out_of_range,id";

    private readonly string _target, _draft;
    private readonly StreamWriter _writer;

    /// <exception cref="InvalidDataException">The path names an input, or a file that is not an earlier export.</exception>
    public RecommendationCsv(string path, IEnumerable<string> inputs)
    {
        if (path is "" or "-" || Directory.Exists(path) || Path.EndsInDirectorySeparator(path) || IsDevice(Resolve(path))
            || IsDevice(Path.GetFullPath(path)))
        {
            throw new InvalidDataException($"--csv '{path}' is not a file. Name one to write, such as advice.csv.");
        }

        _target = Resolve(path);
        var isInput = inputs.Any(input => input.Length > 0 && Resolve(input) == _target);
        if (isInput || HoldsSomethingElse(_target))
        {
            throw new InvalidDataException(
                $"{path}: this file is {(isInput ? "one of the inputs" : "not an earlier export")}, and --csv would "
                + "destroy it. Give another name.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(_target) ?? ".");
        _draft = $"{_target}.{Path.GetRandomFileName()}.tmp";

        // Without its byte-order mark, Excel misreads UTF-8.
        _writer = new(_draft, append: false, Encoding.UTF8, 1 << 16) { NewLine = "\r\n" };
        _writer.WriteLine(Header);
    }

    public long Rows { get; private set; }

    public void Write(in AgentOutput output)
    {
        if (output.Recommendation is { } advice)
        {
            Rows++;
            _writer.WriteLine(string.Create(CultureInfo.InvariantCulture,
                $"{advice.Time.UtcDateTime:yyyy-MM-ddTHH:mm:ss.FFFFFFF}Z,{Cell(advice.Entity)},{OutputJson.Name(advice.Cause)},"
                + $"{advice.Intensity},{advice.Level},{advice.Rate},{advice.Spend},{advice.BreachProbability},"
                + $"{(advice.InCluster ? "true" : "false")},{(advice.OutOfRange ? "true" : "false")},{Cell(advice.Id)}"));
        }
    }

    public void Complete()
    {
        _writer.Dispose();
        File.Move(_draft, _target, overwrite: true);
    }

    public void Dispose()
    {
        File.Delete(_draft);
        _writer.Dispose();
    }

    /// <summary>Quoted, on one line, and with an apostrophe before anything that a spreadsheet would run as a formula.</summary>
    private static string Cell(string text) =>
        $"\"{FormulaStart().Replace(SafeText.Line(text, int.MaxValue), "'").Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    // A spreadsheet set to another separator ignores the quotes, so a cell can also begin after a semicolon or a comma.
    [GeneratedRegex("""(?<=^|[;,])(?=[\s"]*[-=+@－＝＋＠])""")]
    private static partial Regex FormulaStart();

    private static bool IsDevice(string path) =>
        path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);

    private static string Resolve(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link && link.ResolveLinkTarget(returnFinalTarget: true) is { } target
            ? target.FullName
            : Path.GetFullPath(path);

    /// <summary>Judging by content also protects a log that comes through standard input, or by another path.</summary>
    private static bool HoldsSomethingElse(string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return false;
        }

        using var reader = new StreamReader(path);
        var opening = new char[Header.Length];
        return !opening.AsSpan(0, reader.ReadBlock(opening)).SequenceEqual(Header);
    }
}
