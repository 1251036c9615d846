using System.Runtime.CompilerServices;
using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// The small steps of reading a time. A step that fails leaves the position where it was.
/// </summary>
internal ref struct TimeCursor(ReadOnlySpan<byte> text)
{
    // As in "Mar" and "Tue".
    private const int ShortestName = 3;

    private readonly ReadOnlySpan<byte> _text = text;

    public int At { get; set; }

    public readonly char Next => Peek(0);

    public readonly ReadOnlySpan<byte> Rest => _text[Math.Min(At, _text.Length)..];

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

    /// <summary>The character this far from the position, or NUL outside the text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly char Peek(int ahead) =>
        (uint)(At + ahead) < (uint)_text.Length ? (char)_text[At + ahead] : '\0';

    /// <summary>Takes digits that the caller has counted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Number(int digits)
    {
        var number = 0;
        for (var taken = 0; taken < digits; taken++)
        {
            number = (number * 10) + (_text[At] - '0');
            At++;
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
        var placeValue = (int)TimeSpan.TicksPerSecond / 10;
        while (char.IsAsciiDigit(Next))
        {
            ticks += placeValue * (Next - '0');
            placeValue /= 10;
            At++;
        }

        return ticks;
    }

    public bool Take(char letter) => AdvanceIf(Next == letter, 1);

    /// <summary>Takes the word in either case.</summary>
    public bool Take(ReadOnlySpan<byte> word)
    {
        var isNext =
            _text.Length - At >= word.Length
            && Ascii.EqualsIgnoreCase(_text.Slice(At, word.Length), word);
        return AdvanceIf(isNext, word.Length);
    }

    /// <summary>Takes a separator only if a digit follows it.</summary>
    public bool TakeBeforeDigit(char separator) => char.IsAsciiDigit(Peek(1)) && Take(separator);

    /// <summary>
    /// Takes any of the marks, and the no-break spaces that browsers and spreadsheets write.
    /// </summary>
    public void Skip(string marks)
    {
        bool wasTaken;
        do
        {
            wasTaken = char.IsAscii(Next) ? AdvanceIf(IsAmong(Next, marks), 1) : TakeNoBreakSpace();
        } while (wasTaken);
    }

    /// <summary>Moves past the next such letter, or else to the end.</summary>
    public void SkipPast(char letter)
    {
        while (Next != '\0' && !Take(letter))
        {
            At++;
        }
    }

    /// <summary>
    /// Takes one of the lower-case names, whole or cut to three letters or more, and gives its
    /// number from 1; or 0.
    /// </summary>
    public int Name(string[] names)
    {
        var word = Word;
        if (word.Length < ShortestName)
        {
            return 0;
        }

        // The first letter alone rules out most names, and costs far less than the comparison.
        var initial = word[0] | ByteSpans.LowerCaseBit;
        for (var index = 0; index < names.Length; index++)
        {
            var name = names[index];
            var mayMatch = name[0] == initial && word.Length <= name.Length;
            if (mayMatch && Ascii.EqualsIgnoreCase(word, name.AsSpan(0, word.Length)))
            {
                At += word.Length;
                return index + 1;
            }
        }

        return 0;
    }

    // There are only a few marks, for which string.Contains costs more to start than to finish.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsAmong(char letter, string marks)
    {
        foreach (var mark in marks)
        {
            if (mark == letter)
            {
                return true;
            }
        }

        return false;
    }

    private bool TakeNoBreakSpace() => TakeBytes(ByteSpans.NoBreakSpace) || TakeBytes("\u202F"u8);

    private bool TakeBytes(ReadOnlySpan<byte> bytes) =>
        AdvanceIf(_text[At..].StartsWith(bytes), bytes.Length);

    private bool AdvanceIf(bool isNext, int length)
    {
        if (isNext)
        {
            At += length;
        }

        return isNext;
    }
}
