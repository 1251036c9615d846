using System.Globalization;
using System.Text;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Starting;

/// <summary>Builds the text of a starter portfolio, with its comments.</summary>
internal sealed class StarterText
{
    /// <summary>How to state a control, which every starter explains.</summary>
    public const string ControlsGuide = """
        Controls. Each describes what you could buy beyond the defences that you have.
          stops          the most that it could ever prevent, as a share of each threat's incidents
          half_cost      the investment that delivers half of that
          depreciation   how fast the investment wears out: 1 divided by its useful life in years
          rollout_years  the time in which buying half_cost would cost double (default 0.25)

        From a vendor's quote. Include your own staff's time in every price.
          1. Judge what share r of the control's full effect the quoted package delivers.
          2. half_cost = price * (1 - r) / r, where the price is all that the first year costs.
          3. depreciation = the cost of each later year / that price. A plain subscription has 1.
             Where nothing recurs, it is 1 / the useful life.
        A quote of 60 for the first year and 24 for each later one, which delivers 75% of the
        effect, gives half_cost = 60 * 0.25 / 0.75 = 20 and depreciation = 24 / 60 = 0.4.
        """;

    private const int CommentWidth = 110;

    // Published figures have no more digits than this, and guesses deserve fewer.
    private const string ThreeDigits = "G3";

    private readonly StringBuilder _text = new();

    public static double Rounded(double value) =>
        double.Parse(
            value.ToString(ThreeDigits, CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );

    public void Blank() => _text.Append('\n');

    public void Table(params string[] keys) =>
        _text.Append('[').Append(FigurePath.Of(keys)).Append("]\n");

    public void Pair(TomlPair pair) => _text.Append(pair).Append('\n');

    /// <summary>A figure with where it comes from.</summary>
    public void Sourced(TomlPair pair, string source) => Commented(pair, $"# source: {source}");

    /// <summary>A figure that counts as a guess until the user deletes the mark.</summary>
    public void Guess(TomlPair pair, string? reason = null) =>
        Commented(pair, reason is null ? GuessMarks.Mark : $"{GuessMarks.Mark}: {reason}");

    /// <summary>Lines of our own, laid out as they are.</summary>
    public void Comment(string lines)
    {
        foreach (var line in lines.ReplaceLineEndings("\n").Split('\n'))
        {
            _text.Append($"# {line}".TrimEnd()).Append('\n');
        }
    }

    /// <summary>A comment that may quote users' text, wrapped.</summary>
    public void Paragraph(string text)
    {
        var line = "#";
        foreach (var word in Safe(text).Split(' '))
        {
            if (line.Length + word.Length >= CommentWidth)
            {
                _text.Append(line).Append('\n');
                line = "#";
            }

            line += " " + word;
        }

        _text.Append(line).Append('\n');
    }

    public override string ToString() => _text.ToString();

    private static string Safe(string text) => SafeText.Line(text, SafeText.WholeLineLimit);

    private void Commented(TomlPair pair, string comment) =>
        _text.Append(pair).Append("  ").Append(Safe(comment)).Append('\n');
}
