using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace CyberInvest.Tests.Agent.Running.Files;

/// <summary>What may take records out of a reader's reach.</summary>
public enum LogHazard
{
    None,
    ShortRetention,
    UnreadableCompression,
    DeletedFile,
    IdenticalLines,
}

/// <summary>
/// A writer of numbered records and a rotation tool, set up at random, which advance by one file
/// operation at a time. As with real ones, nothing is compressed before the writer has reopened its
/// log. Nothing is written between the end of a copy and the truncation, since no reader could know
/// of it.
/// </summary>
internal sealed class RotatingLog
{
    public const string Name = "app.log";

    private const string Header = "number,text";
    private const string Heartbeat = "still here";

    private readonly MemoryFileSystem _folder;
    private readonly Random _random;
    private readonly LogHazard _hazard;
    private readonly bool _copies;
    private readonly bool _isDated;
    private readonly bool _compresses;
    private readonly bool _delaysCompression;
    private readonly bool _compressionKeepsTime;
    private readonly bool _createsLog;
    private readonly TimeSpan _tick;
    private readonly int _padding;
    private readonly int _retention;
    private readonly Queue<string> _lineParts = new();
    private DateTime _now = Scenario.Start.UtcDateTime;
    private IEnumerator<bool>? _rotation;
    private MemoryFile? _writersFile;
    private int _recordsInFile;
    private bool _isWriterHeld;

    public RotatingLog(MemoryFileSystem folder, Random random, LogHazard hazard)
    {
        _folder = folder;
        _random = random;
        _hazard = hazard;
        _copies = OneIn(2);
        _isDated = hazard != LogHazard.DeletedFile && OneIn(3);
        _compresses = hazard == LogHazard.UnreadableCompression || OneIn(2);
        _delaysCompression = OneIn(2);
        _compressionKeepsTime = hazard != LogHazard.None || OneIn(2);
        _createsLog = OneIn(2);
        HasHeader = hazard is LogHazard.None or LogHazard.IdenticalLines && OneIn(2);
        _tick = hazard == LogHazard.None && OneIn(3) ? TimeSpan.Zero : TimeSpan.FromSeconds(1);
        _padding = OneIn(3) ? 1500 : 0;
        _retention = hazard == LogHazard.ShortRetention ? random.Next(1, 4) : int.MaxValue;
        _writersFile = Create(Name);
    }

    /// <summary>How many records have been written, which is also the number of the next.</summary>
    public int Records { get; private set; }

    public bool HasHeader { get; }

    public int Rotations { get; private set; }

    private string Extension => _hazard == LogHazard.UnreadableCompression ? ".xz" : ".gz";

    /// <summary>Null for a line that is not a record. Fails on a part of a record.</summary>
    public static int? NumberOf(string line)
    {
        if (line is Header or Heartbeat)
        {
            return null;
        }

        Assert.Matches(@"^[0-9]{6},x*\.$", line);
        return int.Parse(line[..6], CultureInfo.InvariantCulture);
    }

    public static byte[] Gzip(byte[] bytes)
    {
        var compressed = new MemoryStream();
        using (var gzip = new GZipStream(compressed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return compressed.ToArray();
    }

    public void Step()
    {
        if (OneIn(2))
        {
            Write();
        }
        else if (_rotation is null && OneIn(3))
        {
            _rotation = Rotate().GetEnumerator();
        }
        else if (_rotation?.MoveNext() == false)
        {
            _rotation = null;
        }
    }

    /// <summary>Finishes the rotation and the line that are under way.</summary>
    public void Settle()
    {
        while (_rotation?.MoveNext() == true) { }

        _rotation = null;
        _writersFile ??= Create(Name);
        FinishLine();
    }

    public void WriteRecord()
    {
        var before = Records;
        while (Records == before || _lineParts.Count > 0)
        {
            Write();
        }
    }

    public void RotateAtOnce()
    {
        _rotation = Rotate().GetEnumerator();
        Settle();
    }

    private bool OneIn(int chances) => _random.Next(chances) == 0;

    private DateTime Now()
    {
        _now += _tick;
        return _now;
    }

    private MemoryFile Create(string name)
    {
        _folder.Files[name] = new MemoryFile { LastWrite = Now() };
        return _folder.Files[name];
    }

    private void Write()
    {
        if (_isWriterHeld)
        {
            return;
        }

        _writersFile ??= Create(Name);
        if (_lineParts.Count == 0)
        {
            var line = NextLine();
            var split = OneIn(4) ? _random.Next(1, line.Length) : line.Length;
            _lineParts.Enqueue(line[..split]);
            if (split < line.Length)
            {
                _lineParts.Enqueue(line[split..]);
            }
        }

        _writersFile.Bytes =
        [
            .. _writersFile.Bytes,
            .. Encoding.UTF8.GetBytes(_lineParts.Dequeue()),
        ];
        _writersFile.LastWrite = Now();
    }

    private string NextLine()
    {
        if (HasHeader && _writersFile!.Bytes.Length == 0)
        {
            return Header + "\n";
        }

        _recordsInFile++;
        if (_hazard == LogHazard.IdenticalLines && _recordsInFile == 2)
        {
            return Heartbeat + "\n";
        }

        Records++;
        return $"{Records - 1:000000},{new string('x', _padding)}.\n";
    }

    // A file may end without a line end, but no line is split between two files.
    private void FinishLine(bool mayOmitLineEnd = false)
    {
        if (_lineParts.TryDequeue(out var rest))
        {
            var text = mayOmitLineEnd && OneIn(2) ? rest.TrimEnd('\n') : rest;
            _writersFile!.Bytes = [.. _writersFile.Bytes, .. Encoding.UTF8.GetBytes(text)];
            _writersFile.LastWrite = Now();
        }
    }

    private string RotatedName(int age) =>
        _isDated ? $"{Name}-{Scenario.Start.AddDays(Rotations - age):yyyyMMdd}" : $"{Name}.{age}";

    private IEnumerable<bool> Rotate()
    {
        var steps = Enumerable.Empty<bool>();
        if (_compresses && _delaysCompression)
        {
            steps = steps.Concat(CompressNewest());
        }

        steps = steps.Concat(MakeRoom()).Concat(_copies ? CopyAndTruncate() : Rename());
        if (_compresses && !_delaysCompression)
        {
            steps = steps.Concat(CompressNewest());
        }

        return steps.Concat(Delete());
    }

    private IEnumerable<bool> MakeRoom()
    {
        for (var age = Rotations; age > 0 && !_isDated; age--)
        {
            _folder.Move(RotatedName(age), RotatedName(age + 1));
            _folder.Move(RotatedName(age) + Extension, RotatedName(age + 1) + Extension);
            yield return true;
        }

        Rotations++;
    }

    private IEnumerable<bool> Rename()
    {
        _writersFile ??= Create(Name);
        _folder.Move(Name, RotatedName(1));
        yield return true;
        var created = _createsLog ? Create(Name) : null;
        yield return true;
        FinishLine(mayOmitLineEnd: true);
        _writersFile = created;
        _recordsInFile = 0;
        yield return true;
    }

    private IEnumerable<bool> CopyAndTruncate()
    {
        var log = _writersFile!;
        var copy = Create(RotatedName(1));
        yield return true;
        copy.Bytes = log.Bytes[..(log.Bytes.Length / 2)];
        copy.LastWrite = Now();
        yield return true;
        FinishLine(mayOmitLineEnd: true);
        _isWriterHeld = true;
        copy.Bytes = log.Bytes;
        copy.LastWrite = Now();
        yield return true;
        log.Bytes = [];
        log.LastWrite = Now();
        _recordsInFile = 0;
        _isWriterHeld = false;
        yield return true;
    }

    private IEnumerable<bool> CompressNewest()
    {
        var name = RotatedName(1);
        if (!_folder.Files.TryGetValue(name, out var plain))
        {
            yield break;
        }

        var whole = Gzip(plain.Bytes);
        if (_hazard == LogHazard.UnreadableCompression && plain.Bytes.Length > 0)
        {
            whole = [.. whole, .. new byte[32]];
        }

        var compressed = Create(name + Extension);
        yield return true;
        compressed.Bytes = whole[..(whole.Length / 2)];
        yield return true;
        compressed.Bytes = whole;
        compressed.LastWrite = _compressionKeepsTime ? plain.LastWrite : Now();
        yield return true;
        _folder.Files.Remove(name);
        yield return true;
    }

    private IEnumerable<bool> Delete()
    {
        if (Rotations > _retention)
        {
            Remove(_retention + 1);
        }

        // From the middle of the series: the oldest file stays.
        if (_hazard == LogHazard.DeletedFile && Rotations > 2 && OneIn(3))
        {
            Remove(2);
        }

        yield return true;
    }

    private void Remove(int age)
    {
        _folder.Files.Remove(RotatedName(age));
        _folder.Files.Remove(RotatedName(age) + Extension);
    }
}
