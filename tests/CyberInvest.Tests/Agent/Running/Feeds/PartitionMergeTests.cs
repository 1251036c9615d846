using System.Text;
using CsCheck;
using CyberInvest.Agent;
using CyberInvest.Events;

namespace CyberInvest.Tests.Agent.Running.Feeds;

public sealed class PartitionMergeTests
{
    private const int Partitions = 4;

    [Fact]
    public void Whatever_order_partitions_arrive_in_readings_leave_in_time_order()
    {
        var arrivals = Gen.Select(Gen.Int[0, Partitions - 1], Gen.Int[0, 50], (partition, day) =>
            new Arrival(partition, day)
        );

        arrivals
            .Array[0, 60]
            .Sample(AssertMergedInOrder, seed: "0000000000001", iter: 200, threads: 1);
    }

    [Fact]
    public void A_partition_that_is_behind_holds_the_others_and_an_idle_one_does_not()
    {
        PartitionBuffer[] buffers = [NewBuffer(0), NewBuffer(1)];
        Add(buffers[0], 5);

        Assert.Empty(MergedDays(buffers));
        buffers[1].IsAtEnd = true;
        Assert.Equal([5], MergedDays(buffers));
    }

    [Fact]
    public void Records_that_do_not_count_pass_without_waiting_for_a_partition_that_is_behind()
    {
        PartitionBuffer[] buffers = [NewBuffer(0), NewBuffer(1)];
        var flow = """{"timestamp":"2024-03-05T10:00:00Z","event_type":"flow"}"""u8.ToArray();
        buffers[1].Add(new FeedMessage(0, flow));

        var first = PartitionMerge.ParseInTimeOrder(buffers).First().Take();

        Assert.Equal(ReadingKind.Ignored, first.Kind);
    }

    [Fact]
    public void A_message_is_parsed_only_when_that_is_asked_for()
    {
        var buffer = NewBuffer(0);
        Add(buffer, 1);

        Assert.False(buffer.HasReading);
        buffer.ParseUntilReading();
        Assert.Equal(Scenario.Start.AddDays(1).UtcTicks, buffer.NextTime);
    }

    [Fact]
    public void A_position_in_the_middle_of_a_message_resumes_with_the_rest_of_it()
    {
        var buffer = NewBuffer(0);
        Add(buffer, 1, 2, 3);
        PartitionMerge.ParseInTimeOrder([buffer]).First().Take();
        var position = buffer.Position();

        // It must also survive a restart in which nothing was read.
        var resumed = NewBuffer(0, NewBuffer(0, position).Position());
        Add(resumed, 1, 2, 3);

        Assert.Equal((0, 1), (position.Next, position.Taken));
        Assert.Equal([2, 3], MergedDays([resumed]));
        Assert.Equal((1, 0), (resumed.Position().Next, resumed.Position().Taken));
    }

    [Fact]
    public void Offsets_that_hold_no_message_are_passed_only_after_the_messages_before_them()
    {
        var buffer = NewBuffer(0);
        Add(buffer, 1);
        buffer.SkipTo(3);

        Assert.Equal(0, buffer.NextOffset);
        Assert.Equal([1], MergedDays([buffer]));
        Assert.Equal(3, buffer.NextOffset);
    }

    [Fact]
    public void Reusing_a_buffers_memory_never_overwrites_a_message_that_is_still_queued()
    {
        var days = Enumerable.Range(0, 20_000).Select(index => index % 2000).ToList();
        var buffer = NewBuffer(0);
        var random = new Random(1);
        var merged = new List<int>();
        foreach (var day in days)
        {
            Add(buffer, day);
            if (random.Next(1000) == 0)
            {
                merged.AddRange(MergedDays([buffer], limit: random.Next(2500)));
            }
        }

        merged.AddRange(MergedDays([buffer]));

        Assert.Equal(days, merged);
    }

    // Each partition gets its own days in order, and the partitions take turns at random.
    private static void AssertMergedInOrder(Arrival[] arrivals)
    {
        var buffers = Enumerable.Range(0, Partitions).Select(index => NewBuffer(index)).ToArray();
        var daysOf = arrivals.ToLookup(arrival => arrival.Partition, arrival => arrival.Day);
        var unsent = Array.ConvertAll(buffers, buffer => new Queue<int>(
            daysOf[buffer.Partition].Order()
        ));
        var merged = new List<int>();
        foreach (var arrival in arrivals)
        {
            Add(buffers[arrival.Partition], unsent[arrival.Partition].Dequeue());
            foreach (var buffer in buffers)
            {
                buffer.IsAtEnd = unsent[buffer.Partition].Count == 0;
            }

            merged.AddRange(MergedDays(buffers));
        }

        Assert.Equal(arrivals.Select(arrival => arrival.Day).Order(), merged);
    }

    private static PartitionBuffer NewBuffer(int partition, PartitionPosition? restored = null)
    {
        var parser = new MessageParser("test", new ReadOptions(), TimeProvider.System);
        return new PartitionBuffer(partition, parser, restored);
    }

    /// <summary>Adds one message, with a record for each of these days.</summary>
    private static void Add(PartitionBuffer buffer, params int[] days)
    {
        var records = days.Select(day => Scenario.Record(Scenario.Start.AddDays(day)));
        var bytes = Encoding.UTF8.GetBytes(string.Join('\n', records));
        Assert.True(buffer.Add(new FeedMessage(buffer.Received, bytes)));
    }

    private static List<int> MergedDays(PartitionBuffer[] buffers, int limit = int.MaxValue) =>
        PartitionMerge
            .ParseInTimeOrder(buffers)
            .Take(limit)
            .Select(buffer => (buffer.Take().Attack.Time - Scenario.Start).Days)
            .ToList();

    private sealed record Arrival(int Partition, int Day);
}
