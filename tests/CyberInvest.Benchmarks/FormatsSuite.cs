using BenchmarkDotNet.Attributes;
using CyberInvest.Benchmarks.Measuring;
using CyberInvest.Events;

namespace CyberInvest.Benchmarks;

/// <summary>
/// Reads a record that no description matches, with more and more of them loaded. They all start
/// from a field that the record has, which is the hard case for the index.
/// </summary>
public class FormatsSuite
{
    private static readonly DateTimeOffset Now = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly List<Reading> _readings = [];
    private MessageReader? _reader;

    [Params(0, 1000)]
    public int Added { get; set; }

    private static ReadOnlySpan<byte> Record =>
        """{"time":"2024-03-05T10:15:32Z","source":"192.0.2.1","vendor":"Acme"}"""u8;

    public static void Run(TextWriter output)
    {
        var table = new MarkdownTable(output, "descriptions added", "ns a record", "ratio");
        var timings = InProcess.Measure<FormatsSuite>();
        foreach (var timing in timings)
        {
            var ratio = timing.Seconds / timings[0].Seconds;
            table.Add(timing.Case, $"{timing.Nanoseconds:F0}", $"{ratio:F2}");
        }
    }

    [GlobalSetup]
    public void Describe()
    {
        var folder = Directory.CreateTempSubdirectory();
        List<string> paths = [];
        for (var index = 0; index < Added; index++)
        {
            var path = Path.Combine(folder.FullName, $"product{index}.toml");
            File.WriteAllText(path, $"match = [\"vendor=v{index}\"]\n[[rule]]\n");
            paths.Add(path);
        }

        _reader = new MessageReader(new ReadOptions { UserFormats = UserFormats.Load(paths) });
        folder.Delete(recursive: true);
    }

    [Benchmark]
    public int Read()
    {
        _readings.Clear();
        _reader!.Read(Record, "topic", position: 0, Now, _readings);
        return _readings.Count;
    }
}
