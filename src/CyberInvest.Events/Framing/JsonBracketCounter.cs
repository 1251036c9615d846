namespace CyberInvest.Events;

/// <summary>Finds where open JSON objects and lists end, in text that arrives in pieces.</summary>
internal sealed class JsonBracketCounter(int open)
{
    private int _open = open;
    private bool _isQuoted;
    private bool _isEscaped;

    public bool AreClosed => _open == 0;

    /// <summary>Gives the bytes up to and with the last closing bracket, or all of them.</summary>
    public int Scan(ReadOnlySpan<byte> text)
    {
        var length = 0;
        while (length < text.Length && !AreClosed)
        {
            Count((char)text[length]);
            length++;
        }

        return length;
    }

    private void Count(char next)
    {
        if (_isEscaped)
        {
            _isEscaped = false;
        }
        else if (next == '"')
        {
            _isQuoted = !_isQuoted;
        }
        else if (_isQuoted)
        {
            _isEscaped = next == '\\';
        }
        else if (next is '{' or '[')
        {
            _open++;
        }
        else if (next is '}' or ']')
        {
            _open--;
        }
    }
}
