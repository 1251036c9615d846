using System.Security.Cryptography;
using System.Text;

namespace CyberInvest.Reporting;

/// <summary>
/// A whole page in one file: its styles, the charting library and its scripts are all inline.
/// </summary>
internal static class Page
{
    /// <param name="name">The page's own files are NAME.css and NAME.js.</param>
    /// <param name="title">Its title.</param>
    /// <param name="body">Its content.</param>
    /// <param name="callsHome">
    /// Whether it may ask the server that sent it for data. No page may reach anything else.
    /// </param>
    public static string Render(string name, string title, Html body, bool callsHome = false)
    {
        string[] scripts = [Asset("echarts.min.js"), Asset("charts.js"), Asset($"{name}.js")];

        // Scripts are allowed by their hashes, so even markup that slipped through could run
        // nothing. ECharts needs inline styles.
        var hashes = scripts.Select(script =>
            $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'"
        );
        var policy =
            $"default-src 'none'; script-src {string.Join(' ', hashes)}; style-src 'unsafe-inline'; img-src data:; "
            + $"base-uri 'none'; form-action 'none'{(callsHome ? "; connect-src 'self'" : "")}";
        return Html.Of(
                $"""
                <!doctype html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta http-equiv="Content-Security-Policy" content="{Html.Trusted(policy)}">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <title>{title}</title>
                <link rel="icon" href="data:,">
                <style>{Html.Trusted(Asset("page.css") + Asset($"{name}.css"))}</style>
                </head>
                <body>
                {body}
                {scripts.Select(script => Html.Trusted($"<script>{script}</script>"))}
                </body>
                </html>

                """
            )
            .ToString();
    }

    /// <summary>
    /// A built-in file, with the line ends that a browser gives a script before it checks the hash.
    /// </summary>
    public static string Asset(string name)
    {
        var stream = typeof(Page).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"{name} is not built in.");
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }
}
