using Polly;
using Polly.Retry;

namespace CyberInvest.Hosting;

/// <summary>When a failed request to a receiver is tried again.</summary>
internal static class NotificationRetry
{
    /// <summary>An alert that has waited this long is no longer news, and is dropped.</summary>
    public static readonly TimeSpan GiveUpAfter = TimeSpan.FromHours(1);

    // The pause doubles from the first. Its cap lets a receiver that is back be noticed soon.
    private const double FirstPauseSeconds = 1;
    private const double LongestPauseSeconds = 60;

    /// <summary>Repeats an attempt for as long as it returns a failure that may pass.</summary>
    public static ResiliencePipeline<PostFailure?> CreatePipeline(TimeProvider clock)
    {
        var retry = new RetryStrategyOptions<PostFailure?>
        {
            // The limit is each alert's age, which the attempt checks.
            MaxRetryAttempts = int.MaxValue,
            ShouldHandle = attempt =>
                ValueTask.FromResult(attempt.Outcome.Result is { IsPermanent: false }),
            DelayGenerator = attempt =>
                ValueTask.FromResult<TimeSpan?>(
                    Pause(attempt.AttemptNumber, attempt.Outcome.Result!)
                ),
        };
        var builder = new ResiliencePipelineBuilder<PostFailure?> { TimeProvider = clock };
        return builder.AddRetry(retry).Build();
    }

    // Polly's own back-off is not used, because a receiver's Retry-After may only lengthen it.
    private static TimeSpan Pause(int earlierFailures, PostFailure failure)
    {
        var doubled = FirstPauseSeconds * Math.Pow(2, earlierFailures);
        var backOff = TimeSpan.FromSeconds(Math.Min(doubled, LongestPauseSeconds));
        if (failure.RetryAfter > backOff && failure.RetryAfter < GiveUpAfter)
        {
            return failure.RetryAfter;
        }

        return backOff;
    }
}
