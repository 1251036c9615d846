using System.Globalization;
using System.IO.Compression;
using System.Text;
using CyberInvest.Events;

namespace CyberInvest.Tests.Events;

/// <summary>Reads text as a file or as messages, at a fixed time.</summary>
internal static class Logs
{
    public static readonly DateTimeOffset Now = new(2026, 6, 1, 0, 0, 0, TimeSpan.Zero);

    public static Outcome FromFile(string text, ReadOptions? options = null) =>
        FromFile(Encoding.UTF8.GetBytes(text), options);

    public static Outcome FromFile(byte[] bytes, ReadOptions? options = null) =>
        Read(new(["-"], options ?? new(), new MemoryStream(bytes), Now));

    public static Outcome FromFiles(ReadOptions options, params string[] paths) =>
        Read(new(paths, options, Stream.Null, Now));

    /// <summary>Each message goes to a new reader, restored from the last one's memory.</summary>
    public static Outcome FromMessages(IEnumerable<string> messages, ReadOptions? options = null) =>
        FromMessages(messages.Select(Encoding.UTF8.GetBytes), options);

    public static Outcome FromMessages(IEnumerable<byte[]> messages, ReadOptions? options = null)
    {
        var readings = new List<Reading>();
        var memory = default(ReaderMemory);
        foreach (var (offset, message) in messages.Index())
        {
            var reader = new MessageReader(options ?? new(), memory);
            reader.Read(message, "topic", offset, Now, readings);
            memory = reader.Memory;
        }

        return new([.. readings.OrderBy(reading => reading.Attack.Time)], []);
    }

    public static string Refusal(string text, ReadOptions? options = null) =>
        Assert.Throws<InvalidDataException>(() => FromFile(text, options)).Message;

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static string Iso(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    private static Outcome Read(LogReader reader) => new([.. reader.Read()], reader.Files);
}
