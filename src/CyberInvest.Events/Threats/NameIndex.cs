using System.Text;

namespace CyberInvest.Events;

/// <summary>Finds a record's text in a list of names, without making a string.</summary>
internal sealed class NameIndex(IEnumerable<string> names)
{
    public const int NotFound = -1;

    private readonly byte[][] _names = [.. names.Select(Encoding.UTF8.GetBytes)];

    /// <summary>The same name, or failing that one that differs only in case.</summary>
    public int IndexOf(ReadOnlySpan<byte> text)
    {
        var similar = NotFound;
        for (var index = 0; index < _names.Length; index++)
        {
            if (text.SequenceEqual(_names[index]))
            {
                return index;
            }

            if (similar == NotFound && Ascii.EqualsIgnoreCase(text, _names[index]))
            {
                similar = index;
            }
        }

        return similar;
    }
}
