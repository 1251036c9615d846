using System.Buffers;
using System.Text.Json;

namespace CyberInvest.Cli.Output;

/// <summary>Writes one JSON object a line, in whole lines only. Not safe across threads.</summary>
internal sealed class JsonLines : IDisposable
{
    // The size of a pipe's buffer. Writing in such blocks saves a system call for each line.
    private const int FlushAtBytes = 64 * 1024;

    private readonly Stream _output;
    private readonly ArrayBufferWriter<byte> _buffer = new();
    private readonly Utf8JsonWriter _json;

    public JsonLines(Stream output)
    {
        _output = output;
        _json = new Utf8JsonWriter(_buffer, new JsonWriterOptions { SkipValidation = true });
    }

    /// <summary>Writes a command's single result.</summary>
    public static void WriteOne(Stream output, string type, Action<Utf8JsonWriter> fields)
    {
        using var lines = new JsonLines(output);
        lines.Write(type, fields);
    }

    /// <summary>Writes an object that starts with its type.</summary>
    public void Write(string type, Action<Utf8JsonWriter> fields)
    {
        StartLine();
        _json.WriteString("type", type);
        fields(_json);
        EndLine();
    }

    /// <summary>Writes an object whose fields all come from <paramref name="fields"/>.</summary>
    public void Write<T>(T item, Action<Utf8JsonWriter, T> fields)
    {
        StartLine();
        fields(_json, item);
        EndLine();
    }

    public void Flush()
    {
        _output.Write(_buffer.WrittenSpan);
        _output.Flush();
        _buffer.ResetWrittenCount();
    }

    public void Dispose()
    {
        // This discards a line that an exception left unfinished.
        _json.Reset();
        _json.Dispose();
        Flush();
    }

    private void StartLine()
    {
        _json.Reset();
        _json.WriteStartObject();
    }

    private void EndLine()
    {
        _json.WriteEndObject();
        _json.Flush();
        _buffer.Write("\n"u8);
        if (_buffer.WrittenCount >= FlushAtBytes)
        {
            Flush();
        }
    }
}
