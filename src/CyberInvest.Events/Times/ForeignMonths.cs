namespace CyberInvest.Events;

/// <summary>The names of the months in the main European languages besides English.</summary>
internal static class ForeignMonths
{
    private const int Shortest = 3;

    // The bytes of "października".
    private const int Longest = 13;

    // German, French, Spanish, Italian, Portuguese, Dutch, the Nordic languages and Polish.
    private static readonly string[][] Names =
    [
        .. new[]
        {
            "januar jänner janvier enero gennaio janeiro januari stycznia styczeń",
            "februar février fevrier febrero febbraio fevereiro februari lutego luty",
            "märz maerz mrz mars marzo março maart mrt marts marca marzec",
            "avril abril aprile kwietnia kwiecień",
            "mai mayo maggio maio mei maj maja",
            "juni juin junio giugno junho czerwca czerwiec",
            "juli juillet julio luglio julho lipca lipiec",
            "août aout agosto augustus augusti sierpnia sierpień",
            "septembre septiembre settembre setembro września wrzesień",
            "oktober octobre octubre ottobre outubro października październik",
            "novembre noviembre novembro listopada",
            "dezember décembre decembre diciembre dicembre dezembro desember grudnia grudzień",
        }.Select(names => names.Split(' ')),
    ];

    /// <summary>Takes a name, whole or cut short, and gives its month from 1; or 0.</summary>
    public static int Take(ref TimeCursor cursor)
    {
        var rest = cursor.Rest;
        var length = rest[..Math.Min(rest.Length, Longest + 1)].IndexOfAny(" .-/,"u8);
        if (length < Shortest)
        {
            return 0;
        }

        // Most text is no date at all, and must be cheap to pass over.
        var after = rest[length..].TrimStart(" .-/,"u8);
        if (!after.StartsWithDigit() && !after.StartsWith("de "u8))
        {
            return 0;
        }

        var word = TextPool.Decode(rest[..length]);
        var found = 0;
        for (var month = 1; month <= Names.Length; month++)
        {
            if (
                Array.Exists(Names[month - 1], name =>
                    name.StartsWith(word, StringComparison.OrdinalIgnoreCase)
                )
            )
            {
                // "jui" could be June or July.
                if (found > 0)
                {
                    return 0;
                }

                found = month;
            }
        }

        cursor.At += found > 0 ? length : 0;
        return found;
    }
}
