using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace CyberInvest.Reporting;

/// <summary>
/// Markup that is safe to put in a page. A string can only get into it escaped, so users' text
/// stays text.
/// </summary>
internal readonly record struct Html
{
    private readonly string? _markup;

    private Html(string markup) => _markup = markup;

    public static Html None => default;

    /// <summary>
    /// The literal parts are markup; the holes are text, or more <see cref="Html"/>.
    /// </summary>
    public static Html Of(Template template) => new(template.ToString());

    /// <summary>For markup that the program itself ships or has already made safe.</summary>
    public static Html Trusted(string markup) => new(markup);

    public override string ToString() => _markup ?? "";

    [InterpolatedStringHandler]
    internal readonly struct Template(int literalLength, int formattedCount)
    {
        // Only a first guess at the buffer's size.
        private const int UsualHoleLength = 16;

        private readonly StringBuilder _text = new(
            literalLength + (UsualHoleLength * formattedCount)
        );

        public void AppendLiteral(string markup) => _text.Append(markup);

        public void AppendFormatted(string? text) => _text.Append(WebUtility.HtmlEncode(text));

        public void AppendFormatted(Html html) => _text.Append(html._markup);

        public void AppendFormatted(IEnumerable<Html> parts) => _text.AppendJoin('\n', parts);

        public override string ToString() => _text.ToString();
    }
}
