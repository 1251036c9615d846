using DiffEngine;

namespace CyberInvest.Tests.Released;

/// <summary>
/// Compares text with Snapshots/NAME.verified.txt. A mismatch leaves NAME.received.txt beside it.
/// To accept a change, rename that file, or run the tests with CYBERINVEST_TEST_ACCEPT=1 and review
/// the diff.
/// </summary>
internal static class Snapshot
{
    static Snapshot() => DiffRunner.Disabled = true;

    public static async Task Match(string name, string text)
    {
        var settings = new VerifySettings();
        settings.UseDirectory(Paths.Repository("tests/CyberInvest.Tests/Released/Snapshots"));
        settings.UseFileName(name);
        settings.UseStringComparer(
            (received, verified, _) => Task.FromResult(Compare(verified, received))
        );
        if (Environment.GetEnvironmentVariable("CYBERINVEST_TEST_ACCEPT") == "1")
        {
            settings.AutoVerify();
        }

        await Verify(text, settings);
    }

    private static CompareResult Compare(string verified, string received)
    {
        var difference = TextComparison.FirstDifference(verified, received);
        return difference is null ? CompareResult.Equal : CompareResult.NotEqual(difference);
    }
}
