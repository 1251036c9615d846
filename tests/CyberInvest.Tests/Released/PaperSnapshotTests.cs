namespace CyberInvest.Tests.Released;

/// <summary>
/// The slowest snapshot has a class of its own, so that it runs beside the others.
/// </summary>
public sealed class PaperSnapshotTests
{
    [Fact]
    public async Task Paper()
    {
        using var transcript = new Transcript();
        transcript.RunAsTextAndJson("paper --years 1000");

        await transcript.Match("paper");
    }
}
