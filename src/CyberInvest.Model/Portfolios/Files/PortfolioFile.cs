using Tomlyn.Syntax;

namespace CyberInvest.Model;

/// <summary>Reads and writes portfolio files: model files with a <c>[threats]</c> table.</summary>
/// <remarks>
/// A wrong file throws <see cref="InvalidDataException"/> with its line, the cause and the remedy.
/// </remarks>
internal static class PortfolioFile
{
    /// <summary>Whether the text of a model file is a portfolio's, even if it has errors.</summary>
    public static bool IsPortfolio(string text)
    {
        var document = TomlSettings.ParseLeniently(text, name: "");
        var keys = document.KeyValues.Select(pair => pair.Key);
        return keys.Concat(document.Tables.Select(table => table.Name)).Any(IsUnderThreats);
    }

    public static Portfolio Load(string path) => Parse(TomlSettings.ReadText(path), path);

    /// <param name="text">The file's text.</param>
    /// <param name="name">What messages call the file.</param>
    public static Portfolio Parse(string text, string name) => PortfolioReader.Read(text, name);

    /// <summary>
    /// The canonical text. It reads back exactly, guesses included, and two portfolios that say the
    /// same have the same text.
    /// </summary>
    public static string Write(Portfolio portfolio) => PortfolioWriter.Write(portfolio);

    /// <summary>
    /// A user's text with its <c>attacks</c> tables replaced. Its comments and other figures stay.
    /// </summary>
    /// <param name="text">The text of a valid portfolio.</param>
    /// <param name="fitted">The same threats, with the attacks to write.</param>
    /// <param name="notes">
    /// By threat's name, lines to put above its table as comments. They replace earlier notes.
    /// </param>
    public static string ReplaceAttacks(
        string text,
        Portfolio fitted,
        ILookup<string, string>? notes = null
    ) => AttacksEditor.Replace(text, fitted, notes);

    private static bool IsUnderThreats(KeySyntax? key) =>
        TomlSettings.KeyParts(key)[0] == "threats";
}
