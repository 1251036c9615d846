namespace CyberInvest.Tests.Released;

public sealed class TextComparisonTests
{
    [Theory]
    [InlineData("rate 49.747512345678", "rate 49.747512345679")]
    [InlineData("rate 27", "rate 26.999999999999996")]
    [InlineData("gain 0", "gain -1.4210854715202004E-14")]
    [InlineData("10:15:02.1234567Z", "10:15:02.1234568Z")]
    public void Rounding_error_is_no_difference(string expected, string actual) =>
        Assert.Null(TextComparison.FirstDifference(expected, actual));

    [Theory]
    [InlineData("rate 49.747512345678", "rate 49.747512945678")]
    [InlineData("rate 49.747512345678", "rate -49.747512345678")]
    [InlineData("rate 1.50", "rate 1.5")]
    [InlineData("id 1704067200000", "id 1704067200001")]
    [InlineData("10:15:02.1234567Z", "10:15:02.1234569Z")]
    [InlineData("rate 1", "level 1")]
    [InlineData("rate ", "rate 1")]
    [InlineData("rate 1", "rate 1\n")]
    public void Anything_else_is(string expected, string actual) =>
        Assert.NotNull(TextComparison.FirstDifference(expected, actual));
}
