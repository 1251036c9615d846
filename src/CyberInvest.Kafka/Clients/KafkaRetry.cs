using Confluent.Kafka;
using Polly;
using Polly.Retry;

namespace CyberInvest.Kafka;

/// <summary>Builds the retries of calls that the brokers may refuse for a while.</summary>
internal static class KafkaRetry
{
    /// <summary>
    /// Tries again after each <see cref="KafkaException"/> that is worth it. Any other exception is
    /// thrown at once, and cancelling ends a pause with an
    /// <see cref="OperationCanceledException"/>.
    /// </summary>
    /// <param name="isWorthRetrying">Gets the error, and how many attempts have failed.</param>
    /// <param name="pause">The time between attempts.</param>
    /// <param name="onRetry">Called before each pause.</param>
    public static ResiliencePipeline While(
        Func<Error, int, bool> isWorthRetrying,
        TimeSpan pause,
        Action<KafkaException>? onRetry = null
    )
    {
        var options = new RetryStrategyOptions
        {
            MaxRetryAttempts = int.MaxValue,
            Delay = pause,
            ShouldHandle = attempt =>
                ValueTask.FromResult(
                    attempt.Outcome.Exception is KafkaException fault
                        && isWorthRetrying(fault.Error, attempt.AttemptNumber + 1)
                ),
            OnRetry = attempt =>
            {
                onRetry?.Invoke((KafkaException)attempt.Outcome.Exception!);
                return ValueTask.CompletedTask;
            },
        };
        return new ResiliencePipelineBuilder().AddRetry(options).Build();
    }
}
