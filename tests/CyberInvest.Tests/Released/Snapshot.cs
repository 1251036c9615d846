using DiffEngine;

namespace CyberInvest.Tests.Released;

/// <summary>
/// Compares text with Snapshots/NAME.verified.txt. A mismatch leaves NAME.received.txt beside it.
/// To accept a change, rename that file, or run the tests with CYBERINVEST_TEST_ACCEPT=1 and review the diff.
/// </summary>
internal static class Snapshot
{
    /// <summary>Vector width and the maths library change the last digits of a double from one machine to another.</summary>
    public const double RoundingTolerance = 1e-9;

    static Snapshot() => DiffRunner.Disabled = true;

    public static async Task Match(string name, string text, double tolerance = RoundingTolerance)
    {
        var settings = new VerifySettings();
        settings.UseDirectory(Paths.Repository("tests/CyberInvest.Tests/Released/Snapshots"));
        settings.UseFileName(name);
        settings.UseStringComparer((received, verified, _) => Task.FromResult(Compare(verified, received, tolerance)));
        if (Environment.GetEnvironmentVariable("CYBERINVEST_TEST_ACCEPT") == "1")
        {
            settings.AutoVerify();
        }

        await Verify(text, settings);
    }

    private static CompareResult Compare(string verified, string received, double tolerance)
    {
        var difference = TextComparison.FirstDifference(verified, received, tolerance);
        return difference is null ? CompareResult.Equal : CompareResult.NotEqual(difference);
    }
}
