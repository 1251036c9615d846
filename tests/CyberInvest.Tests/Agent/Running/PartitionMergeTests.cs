using System.Text;
using CsCheck;
using CyberInvest.Agent;

namespace CyberInvest.Tests.Agent.Running;

public sealed class PartitionMergeTests
{
    [Fact]
    public void Whatever_order_partitions_arrive_in_readings_leave_in_time_order() =>
        Gen.Select(Gen.Int[0, 3], Gen.Int[0, 50])
            .Array[0, 60]
            .Sample(
                messages =>
                {
                    Lane[] lanes =
                    [
                        .. Enumerable.Range(0, 4).Select(partition => NewLane(partition)),
                    ];
                    var days = messages
                        .GroupBy(message => message.Item1, message => message.Item2)
                        .ToDictionary(
                            partition => partition.Key,
                            partition => new Queue<int>(partition.Order())
                        );
                    var merged = new List<int>();
                    foreach (var (partition, _) in messages)
                    {
                        Add(lanes[partition], days[partition].Dequeue());
                        Array.ForEach(lanes, lane =>
                            lane.IsAtEnd =
                                days.GetValueOrDefault(lane.Partition)?.Count is null or 0
                        );
                        merged.AddRange(Drain(lanes));
                    }

                    Assert.Equal(messages.Select(message => message.Item2).Order(), merged);
                },
                seed: "0000000000001",
                iter: 200,
                threads: 1
            );

    [Fact]
    public void A_partition_that_is_behind_holds_the_others_and_an_idle_one_does_not()
    {
        Lane[] lanes = [NewLane(0), NewLane(1)];
        Add(lanes[0], 5);

        Assert.Empty(Drain(lanes));
        lanes[1].IsAtEnd = true;
        Assert.Equal([5], Drain(lanes));
    }

    [Fact]
    public void Records_that_do_not_count_pass_without_waiting_for_a_partition_that_is_behind()
    {
        Lane[] lanes = [NewLane(0), NewLane(1)];
        lanes[1]
            .Add(
                new(
                    0,
                    """{"timestamp":"2024-03-05T10:00:00Z","event_type":"flow"}"""u8.ToArray(),
                    null
                )
            );

        Assert.Equal(
            CyberInvest.Events.ReadingKind.Ignored,
            PartitionMerge.InOrder([.. lanes]).First().Take().Kind
        );
    }

    [Fact]
    public void A_bookmark_in_the_middle_of_a_message_resumes_with_the_rest_of_it()
    {
        var lane = NewLane(0);
        Add(lane, 1, 2, 3);
        PartitionMerge.InOrder([lane]).First().Take();

        var bookmark = lane.Bookmark();
        var resumed = NewLane(0, NewLane(0, bookmark).Bookmark());
        Add(resumed, 1, 2, 3);

        Assert.Equal((0, 1), (bookmark.Next, bookmark.Taken));
        Assert.Equal([2, 3], Drain([resumed]));
        Assert.Equal((1, 0), (resumed.Bookmark().Next, resumed.Bookmark().Taken));
    }

    [Fact]
    public void Offsets_that_hold_no_message_are_passed_only_after_the_messages_before_them()
    {
        var lane = NewLane(0);
        Add(lane, 1);
        lane.SkipTo(3);

        Assert.Equal(0, lane.Next);
        Drain([lane]);
        Assert.Equal(3, lane.Next);
    }

    [Fact]
    public void Reusing_a_lanes_memory_never_overwrites_a_message_that_is_still_queued()
    {
        var lane = NewLane(0);
        var random = new Random(1);
        var merged = new List<int>();
        for (var day = 0; day < 20_000; day++)
        {
            Add(lane, day % 2000);
            var taken = random.Next(1000) == 0 ? random.Next(2500) : 0;
            merged.AddRange(
                PartitionMerge
                    .InOrder([lane])
                    .Take(taken)
                    .Select(next => (next.Take().Attack.Time - Scenario.Start).Days)
            );
        }

        Assert.Equal(
            Enumerable.Range(0, 20_000).Select(day => day % 2000),
            merged.Concat(Drain([lane]))
        );
    }

    private static Lane NewLane(int partition, Bookmark? restored = null) =>
        new(partition, new("test", new(), TimeProvider.System), restored);

    private static void Add(Lane lane, params int[] days) =>
        Assert.True(
            lane.Add(
                new(
                    lane.Received,
                    Encoding.UTF8.GetBytes(
                        string.Join(
                            '\n',
                            days.Select(day => Scenario.Record(Scenario.Start.AddDays(day)))
                        )
                    )
                )
            )
        );

    private static List<int> Drain(Lane[] lanes) =>
        [
            .. PartitionMerge
                .InOrder([.. lanes])
                .Select(lane => (lane.Take().Attack.Time - Scenario.Start).Days),
        ];
}
