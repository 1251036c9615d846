using CyberInvest.Model;

namespace CyberInvest.Cli.Configuration;

/// <summary>
/// Reads a secret from a file. Errors do not show the path, because someone will put the secret
/// itself there by mistake.
/// </summary>
internal static class SecretFile
{
    /// <param name="path">The file.</param>
    /// <param name="namedBy">The flag or setting that gave the path.</param>
    public static string Read(string path, string namedBy)
    {
        string text;
        try
        {
            text = TomlSettings.ReadText(path);
        }
        catch (UnauthorizedAccessException)
        {
            throw Unusable(namedBy, "cannot be read. Check that it is a file, and its permissions");
        }
        catch (InvalidDataException)
        {
            throw Unusable(namedBy, "is not text. Save it as UTF-8");
        }
        catch (Exception fault) when (fault is IOException or ArgumentException)
        {
            throw Unusable(namedBy, "was not found. Give the path of a file that holds the secret");
        }

        if (string.IsNullOrWhiteSpace(text))
        {
            throw Unusable(namedBy, "is empty. Put the secret in it");
        }

        return text.ReplaceLineEndings("\n").Trim('\n');
    }

    private static InvalidDataException Unusable(string namedBy, string problem) =>
        new($"The file that {namedBy} names {problem}.");
}
