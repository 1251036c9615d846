using CyberInvest.Text;

namespace CyberInvest.Tests.Text;

public sealed class SafeTextTests
{
    [Theory]
    [InlineData(null, "")]
    [InlineData("abcd", "abcd")]
    [InlineData("abcde", "abcd…")]
    [InlineData("abc😀", "abc…")]
    [InlineData("\n\e\u202e", @"\u000a\u001b\u202e")]
    public void A_line_is_cut_between_characters_and_hides_nothing(string? text, string shown) =>
        Assert.Equal(shown, SafeText.Line(text, limit: 4));

    [Fact]
    public void Later_lines_of_a_message_are_indented() =>
        Assert.Equal("a\\u000d\n  error: forged", SafeText.Lines("a\r\nerror: forged"));
}
