using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CyberInvest.Tests.Support;

internal static class Wait
{
    /// <summary>Only a hang reaches this, however busy the machine.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    public static void Until(
        Func<bool> condition,
        Func<string>? detail = null,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    )
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(20))
        {
            if (clock.Elapsed > Limit)
            {
                Assert.Fail($"never true: {what}\n{detail?.Invoke()}");
            }
        }
    }
}
