using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// The small steps of reading a time. A step that fails leaves the position where it was.
/// </summary>
internal ref struct TimeCursor(ReadOnlySpan<byte> text)
{
    private readonly ReadOnlySpan<byte> _text = text;

    public int At { get; set; }

    public readonly char Next => Peek(0);

    /// <summary>How many digits come next.</summary>
    public readonly int Digits
    {
        get
        {
            var count = 0;
            while (char.IsAsciiDigit(Peek(count)))
            {
                count++;
            }

            return count;
        }
    }

    /// <summary>The letters that come next.</summary>
    public readonly ReadOnlySpan<byte> Word
    {
        get
        {
            var count = 0;
            while (char.IsAsciiLetter(Peek(count)))
            {
                count++;
            }

            return _text.Slice(At, count);
        }
    }

    public readonly char Peek(int ahead) =>
        (uint)(At + ahead) < (uint)_text.Length ? (char)_text[At + ahead] : '\0';

    /// <summary>Takes digits that the caller has counted.</summary>
    public int Number(int digits)
    {
        var number = 0;
        for (; digits > 0; digits--)
        {
            number = (number * 10) + _text[At++] - '0';
        }

        return number;
    }

    /// <summary>
    /// Takes the digits after a decimal mark, as ticks. Those past the seventh are cut, never
    /// rounded.
    /// </summary>
    public int Fraction()
    {
        var ticks = 0;
        for (var worth = 1_000_000; char.IsAsciiDigit(Next); worth /= 10)
        {
            ticks += worth * (_text[At++] - '0');
        }

        return ticks;
    }

    public bool Take(char letter)
    {
        var found = Next == letter;
        At += found ? 1 : 0;
        return found;
    }

    public bool Take(ReadOnlySpan<byte> word)
    {
        var found =
            _text.Length - At >= word.Length
            && Ascii.EqualsIgnoreCase(_text.Slice(At, word.Length), word);
        At += found ? word.Length : 0;
        return found;
    }

    /// <summary>
    /// Takes any of the marks, and the no-break spaces that browsers and spreadsheets write.
    /// </summary>
    public void Skip(string marks)
    {
        while (
            Next < 128
                ? marks.Contains(Next) && Take(Next)
                : Take(' ') || TakeBytes("\u00A0"u8) || TakeBytes("\u202F"u8)
        ) { }
    }

    /// <summary>
    /// Takes one of the names, whole or cut to three letters or more, and gives its number from 1;
    /// or 0.
    /// </summary>
    public int Name(string[] names)
    {
        var word = Word;
        for (var index = 0; word.Length >= 3 && index < names.Length; index++)
        {
            if (
                names[index][0] == (word[0] | 0x20)
                && word.Length <= names[index].Length
                && Ascii.EqualsIgnoreCase(word, names[index].AsSpan(0, word.Length))
            )
            {
                At += word.Length;
                return index + 1;
            }
        }

        return 0;
    }

    private bool TakeBytes(ReadOnlySpan<byte> bytes)
    {
        var found = _text[At..].StartsWith(bytes);
        At += found ? bytes.Length : 0;
        return found;
    }
}
