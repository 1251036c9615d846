using System.Text.Unicode;

namespace CyberInvest.Events;

/// <summary>One row that is not blank. Its cells are trimmed.</summary>
/// <param name="Line">Its line in a file, or its row in a sheet.</param>
/// <param name="Cells">From the left, empty ones included.</param>
internal sealed record TableRow(int Line, IReadOnlyList<string> Cells)
{
    /// <summary>A cell, which is empty beyond the row's end.</summary>
    public string this[int column] => column < Cells.Count ? Cells[column] : "";
}

/// <summary>A sheet of a workbook, or a text file as one delimiter cuts it.</summary>
/// <param name="Sheet">The sheet's name; null for a text file.</param>
/// <param name="Delimiter">What separates the cells of a text file.</param>
/// <param name="Rows">In order.</param>
internal sealed record Table(string? Sheet, char Delimiter, IReadOnlyList<TableRow> Rows)
{
    /// <summary>Whether some bytes were not UTF-8, and were read as Windows-1252.</summary>
    public bool HasLegacyText { get; init; }
}

/// <summary>Reads a small file of rows that are not records, however it was saved.</summary>
internal static class TableFile
{
    // It is held in memory, as strings.
    private const int MaxBytes = 4 * Limits.Mebibyte;

    private const string Delimiters = ",;\t|";

    /// <summary>
    /// Each visible sheet of a workbook. A text file gives a table for each usual delimiter, and
    /// the caller knows the right one by its content.
    /// </summary>
    public static List<Table> Read(Stream file)
    {
        var stream = FileDecoder.Open(file, isMessage: false);
        if (stream.Head.StartsWith("<?xml"u8))
        {
            throw new InvalidDataException("this is XML; export the records as CSV or JSON");
        }

        if (!Workbook.Recognises(stream.Head))
        {
            var bytes = ReadAll(FileDecoder.AsUtf8(stream));
            return [.. Delimiters.Select(delimiter => Split(bytes, sheet: null, delimiter))];
        }

        List<Table> tables = [];
        Workbook.ReadSheets(stream, isMessage: false, (csv, name) =>
            tables.Add(Split(ReadAll(csv), name ?? "", ','))
        );
        return tables;
    }

    private static byte[] ReadAll(Stream stream)
    {
        var buffer = new byte[MaxBytes + 1];
        var length = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        if (length > MaxBytes)
        {
            throw new InvalidDataException(
                $"a table may be {MaxBytes / Limits.Mebibyte} MiB at most; check the path"
            );
        }

        return buffer[..length];
    }

    private static Table Split(byte[] bytes, string? sheet, char delimiter)
    {
        var fields = new Fields();
        List<TableRow> rows = [];
        List<TextRange> cells = [];
        var at = bytes.AsSpan().StartsWith(ByteSpans.ByteOrderMark)
            ? ByteSpans.ByteOrderMark.Length
            : 0;
        var line = 1;
        while (at < bytes.Length)
        {
            fields.Reset(bytes);
            var rest = new TextRange(at, bytes.Length - at);
            var length = CsvRow.SplitLeniently(fields, rest, (byte)delimiter, cells);
            if (cells.Exists(cell => !cell.IsEmpty))
            {
                rows.Add(new TableRow(line, [.. cells.Select(cell => fields.Decode(cell).Trim())]));
            }

            // A quoted cell may hold line breaks.
            line += 1 + bytes.AsSpan(at, length).Count((byte)'\n');
            at += length;
            at += bytes.AsSpan(at).StartsWith("\r\n"u8) ? 2 : 1;
        }

        return new Table(sheet, delimiter, rows) { HasLegacyText = !Utf8.IsValid(bytes) };
    }
}
