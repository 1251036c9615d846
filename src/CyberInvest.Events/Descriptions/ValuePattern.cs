using System.Globalization;
using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// A value that a description looks for: a text, perhaps with * at either end, or a range of
/// numbers such as 20..39. The case of ASCII letters is ignored.
/// </summary>
internal sealed class ValuePattern
{
    private readonly byte[] _text;
    private readonly bool _anyStart;
    private readonly bool _anyEnd;
    private readonly NumberRange? _range;

    /// <exception cref="FormatException">The message says what is wrong.</exception>
    public ValuePattern(string typed)
    {
        typed = typed.Trim();
        var text = typed.Trim('*');
        if (text.Contains('*'))
        {
            throw new FormatException($"in '{typed}', a * may stand only at the start or the end");
        }

        _text = Encoding.UTF8.GetBytes(text);
        _anyStart = typed.StartsWith('*');
        _anyEnd = typed.EndsWith('*');
        _range = ParseRange(typed);
    }

    /// <summary>The one text that matches, or null if there are others.</summary>
    public byte[]? ExactText => _anyStart || _anyEnd || _range is not null ? null : _text;

    public static bool AnyMatches(ValuePattern[] patterns, Fields fields, TextRange value)
    {
        foreach (var pattern in patterns)
        {
            if (pattern.Matches(fields, value))
            {
                return true;
            }
        }

        return false;
    }

    private static NumberRange? ParseRange(string typed)
    {
        var ends = typed.Split("..");
        if (ends.Length != 2 || !IsNumber(ends[0], out var low) || !IsNumber(ends[1], out var high))
        {
            return null;
        }

        if (low > high)
        {
            throw new FormatException($"the range '{typed}' is empty; put the lower number first");
        }

        return new NumberRange(low, high);
    }

    private static bool IsNumber(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number);

    private bool Matches(Fields fields, TextRange value)
    {
        if (_range is not null)
        {
            var number = fields.Number(value);
            return number >= _range.Low && number <= _range.High;
        }

        var bytes = fields[value];
        var spare = bytes.Length - _text.Length;
        if (spare < 0 || (bytes.IsEmpty && _anyStart))
        {
            return false;
        }

        var firstStart = _anyEnd ? 0 : spare;
        var lastStart = _anyStart ? spare : 0;
        for (var start = firstStart; start <= lastStart; start++)
        {
            var part = bytes.Slice(start, _text.Length);
            if (Ascii.EqualsIgnoreCase(part, _text) || part.SequenceEqual(_text))
            {
                return true;
            }
        }

        return false;
    }

    private sealed record NumberRange(double Low, double High);
}
