using System.IO.Compression;

namespace CyberInvest.Events;

/// <summary>
/// Unpacks gzip, refusing data that is cut short or that grows past <paramref name="limit"/>, which
/// may rise as it goes.
/// </summary>
internal sealed class GunzipStream(Stream packed, Func<long> limit) : ForwardStream
{
    private const string Prefix = "the gzip data";

    private readonly GZipStream _gzip = new(
        new TrailingByteStream(packed),
        CompressionMode.Decompress
    );

    protected override int Fill(Span<byte> buffer)
    {
        if (Position > limit())
        {
            throw new InvalidDataException(
                $"{Prefix} unpacks to over {Position / Limits.Mebibyte:N0} MiB, "
                    + "past the limit for its size; use zcat"
            );
        }

        try
        {
            return _gzip.Read(buffer);
        }
        catch (InvalidDataException fault)
            when (!fault.Message.StartsWith(Prefix, StringComparison.Ordinal))
        {
            throw new InvalidDataException(
                $"{Prefix} is damaged or cut short; "
                    + "copy it again, or pipe in what zcat can still read"
            );
        }
    }

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        base.Dispose(disposing);
    }

    // GZipStream takes data that was cut short for whole. So one stray byte follows the data: after
    // a whole member it ends the reading, while a cut member swallows it and asks for more.
    private sealed class TrailingByteStream(Stream inner) : ForwardStream
    {
        private bool _ended;

        protected override int Fill(Span<byte> buffer)
        {
            var read = inner.Read(buffer);
            if (read > 0 || buffer.IsEmpty)
            {
                return read;
            }

            if (_ended)
            {
                throw new InvalidDataException();
            }

            buffer[0] = byte.MaxValue;
            _ended = true;
            return 1;
        }
    }
}
