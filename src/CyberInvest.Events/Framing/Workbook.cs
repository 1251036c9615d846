using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace CyberInvest.Events;

/// <summary>
/// Reads each visible sheet of an Excel workbook as CSV, so that titles, headers and times are
/// found as in any other table.
/// </summary>
internal static class Workbook
{
    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static void Read(Stream stream, DocumentReader documents, bool isMessage)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var file = Load(stream);
        using var sheets = Guarded(() => Open(file, isMessage));
        do
        {
            if (sheets.VisibleState is null or "visible")
            {
                documents.ReadSheet(
                    new(new Sheet(sheets)),
                    sheets.ResultsCount > 1 ? sheets.Name : null
                );
            }
        } while (Guarded(sheets.NextResult));
    }

    private static MemoryStream Load(Stream stream)
    {
        var file = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int read; (read = stream.Read(buffer)) > 0; )
        {
            file.Write(
                buffer,
                0,
                file.Length + read <= Limits.WorkbookBytes
                    ? read
                    : throw new InvalidDataException(
                        $"a workbook may be {Limits.WorkbookBytes >> 20} MiB at most; save it as CSV"
                    )
            );
        }

        file.Position = 0;
        return file;
    }

    private static IExcelDataReader Open(MemoryStream file, bool isMessage)
    {
        if (file.GetBuffer()[0] == 'P')
        {
            using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
            var unpacked = zip.Entries.Sum(entry => (double)entry.Length);
            if (
                unpacked > Limits.MessageBytes + (isMessage ? 0 : 50 * file.Length)
                || zip.Entries.Any(entry =>
                    entry.Length > Limits.WorkbookBytes
                    && !entry.FullName.Contains("worksheets/", StringComparison.Ordinal)
                )
            )
            {
                throw new InvalidDataException(
                    $"it unpacks to {unpacked / (1 << 20):N0} MiB, past the limit for its size"
                );
            }
        }

        file.Position = 0;
        return ExcelReaderFactory.CreateReader(file);
    }

    // The library throws exceptions of many types for a damaged file.
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault)
        {
            throw new InvalidDataException(
                $"this cannot be read as an Excel workbook ({fault.Message.TrimEnd('.')}). Save it as CSV, or unzip it"
            );
        }
    }

    private sealed class Sheet(IExcelDataReader rows) : ForwardStream
    {
        private ReadOnlyMemory<byte> _row;

        protected override int Fill(Span<byte> buffer)
        {
            _row = _row.IsEmpty ? Guarded(NextRow) : _row;
            var count = Math.Min(buffer.Length, _row.Length);
            _row.Span[..count].CopyTo(buffer);
            _row = _row[count..];
            return count;
        }

        // Line ends in cells become spaces, so that a line's number is its row's.
        private static string Quoted(string? cell) =>
            cell is null ? "" : $"\"{cell.Replace("\"", "\"\"").ReplaceLineEndings(" ")}\"";

        private byte[] NextRow() =>
            !rows.Read()
                ? []
                : Encoding.UTF8.GetBytes(
                    string.Join(
                        ',',
                        Enumerable
                            .Range(0, rows.FieldCount)
                            .Select(column => Quoted(Cell(rows.GetValue(column))))
                    ) + "\n"
                );

        private static string? Cell(object? value) =>
            value switch
            {
                DateTime { Year: < 1900 } clock => clock.ToString(
                    "HH:mm:ss.FFF",
                    CultureInfo.InvariantCulture
                ),
                DateTime { TimeOfDay.Ticks: 0 } day => day.ToString(
                    "yyyy-MM-dd",
                    CultureInfo.InvariantCulture
                ),
                DateTime time => time.ToString(
                    "yyyy-MM-dd HH:mm:ss.FFF",
                    CultureInfo.InvariantCulture
                ),
                double number => number.ToString(
                    Math.Abs(number) >= 1e15 ? "F0" : "R",
                    CultureInfo.InvariantCulture
                ),
                _ => Convert.ToString(value, CultureInfo.InvariantCulture),
            };
    }
}
