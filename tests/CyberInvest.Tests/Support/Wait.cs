using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CyberInvest.Tests.Support;

internal static class Wait
{
    /// <summary>Only a hang reaches this, however busy the machine.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    public static void Until(
        Func<bool> condition,
        Func<string>? detail = null,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    )
    {
        var waited = Stopwatch.StartNew();
        while (!condition())
        {
            if (waited.Elapsed > Limit)
            {
                Assert.Fail($"never true: {what}\n{detail?.Invoke()}");
            }

            Thread.Sleep(PollInterval);
        }
    }
}
