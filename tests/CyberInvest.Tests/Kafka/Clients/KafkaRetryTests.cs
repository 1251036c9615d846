using Confluent.Kafka;
using CyberInvest.Kafka;

namespace CyberInvest.Tests.Kafka.Clients;

public sealed class KafkaRetryTests
{
    private int _calls;

    [Fact]
    public void The_last_refusal_is_thrown_once_it_is_not_worth_retrying()
    {
        var retry = KafkaRetry.While((_, attempts) => attempts < 3, TimeSpan.Zero);

        Assert.Throws<KafkaException>(() => retry.Execute(Refuse));

        Assert.Equal(3, _calls);
    }

    [Fact]
    public void Stopping_ends_a_pause()
    {
        using var stop = new CancellationTokenSource();
        var retry = KafkaRetry.While((_, _) => true, TimeSpan.FromHours(1), _ => stop.Cancel());

        Assert.ThrowsAny<OperationCanceledException>(() =>
            retry.Execute(_ => Refuse(), stop.Token)
        );

        Assert.Equal(1, _calls);
    }

    private void Refuse()
    {
        _calls++;
        throw new KafkaException(ErrorCode.LeaderNotAvailable);
    }
}
