using System.Buffers;
using System.Text.Json;

namespace CyberInvest.Cli.Output;

/// <summary>Writes one JSON object a line, in whole lines only. Not safe across threads.</summary>
internal sealed class JsonLines : IDisposable
{
    private const int FlushAt = 1 << 16;

    private readonly Stream _output;
    private readonly ArrayBufferWriter<byte> _buffer = new();
    private readonly Utf8JsonWriter _json;

    public JsonLines(Stream output)
    {
        _output = output;
        _json = new Utf8JsonWriter(_buffer, new() { SkipValidation = true });
    }

    /// <summary>A command's single result.</summary>
    public static void WriteOne(Stream output, string type, Action<Utf8JsonWriter> fields)
    {
        using var lines = new JsonLines(output);
        lines.Write(type, fields);
    }

    public void Write(string type, Action<Utf8JsonWriter> fields) =>
        Write((type, fields), static (json, line) =>
        {
            json.WriteString("type", line.type);
            line.fields(json);
        });

    /// <summary>One object, whose fields are all written by <paramref name="fields"/>.</summary>
    public void Write<T>(T item, Action<Utf8JsonWriter, T> fields)
    {
        _json.Reset();
        _json.WriteStartObject();
        fields(_json, item);
        _json.WriteEndObject();
        _json.Flush();
        _buffer.Write("\n"u8);
        if (_buffer.WrittenCount >= FlushAt)
        {
            Flush();
        }
    }

    public void Flush()
    {
        _output.Write(_buffer.WrittenSpan);
        _output.Flush();
        _buffer.ResetWrittenCount();
    }

    public void Dispose()
    {
        _json.Reset();
        _json.Dispose();
        Flush();
    }
}
