using System.Globalization;
using System.Text;

namespace CyberInvest.Model;

/// <summary>A key and its value, both already spelled as TOML.</summary>
internal sealed record TomlPair(string Key, string Value)
{
    public static TomlPair Of(string key, double number) => new(key, TomlText.Number(number));

    public static TomlPair Of(string key, string text) => new(key, TomlText.Quoted(text));

    public static TomlPair Of(string key, IEnumerable<double> numbers) =>
        new(key, TomlText.List(numbers.Select(TomlText.Number)));

    public static TomlPair Of(string key, IEnumerable<string> texts) =>
        new(key, TomlText.List(texts.Select(TomlText.Quoted)));

    public override string ToString() => $"{Key} = {Value}";
}

/// <summary>Spells values as TOML that reads back exactly.</summary>
internal static class TomlText
{
    public static string Number(double number) =>
        number.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Key(string name)
    {
        var isBare =
            name.Length > 0 && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-');
        return isBare ? name : Quoted(name);
    }

    public static string Quoted(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (var character in text)
        {
            if (character is '"' or '\\')
            {
                quoted.Append('\\').Append(character);
            }
            else if (char.IsControl(character) || character is '\u2028' or '\u2029' or '\uFFFD')
            {
                quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}");
            }
            else
            {
                quoted.Append(character);
            }
        }

        return quoted.Append('"').ToString();
    }

    public static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    public static string InlineTable(params IEnumerable<TomlPair> pairs) =>
        $"{{ {string.Join(", ", pairs)} }}";
}
