using System.Text.Json;
using CyberInvest.Events;

namespace CyberInvest.Tests.Events;

public sealed class AttackCounterTests
{
    private static readonly TimeSpan TenMinutes = TimeSpan.FromMinutes(10);

    [Theory]
    [InlineData(new[] { 0, 9, 18, 28, 29 }, new[] { 1, 0, 0, 1, 0 })]
    [InlineData(new[] { 20, 15, 6, 29 }, new[] { 1, 0, 0, 0 })]
    [InlineData(new[] { 0, 60, 5, 14, 61 }, new[] { 1, 1, 0, 0, 0 })]
    [InlineData(new[] { 60, 0, 5, 65 }, new[] { 1, 1, 0, 0 })]
    public void A_record_less_than_the_gap_from_its_source_s_group_continues_it_even_out_of_order(
        int[] minutes,
        int[] added
    )
    {
        var counter = new AttackCounter(TenMinutes);

        Assert.Equal(added, minutes.Select(minute => counter.Admit(At(minute))));
        Assert.Empty(counter.Warnings);
    }

    [Fact]
    public void Groups_are_by_source_and_entity_and_records_with_no_source_share_one()
    {
        var counter = new AttackCounter(TenMinutes);
        Reading[] readings =
        [
            At(0) with
            {
                Count = 5,
            },
            At(1, "b"),
            At(2, entity: "other"),
            At(3, null),
            At(4, null),
        ];

        Assert.Equal([1, 1, 1, 1, 0], readings.Select(reading => counter.Admit(reading)));
        Assert.Equal(new RecordCounts(4, 0, 0, 0, 5, 0), counter.Counts);
    }

    [Fact]
    public void The_same_entity_and_id_twice_is_a_duplicate_and_no_id_never_is()
    {
        var counter = new AttackCounter(null);
        var spend = At(0, id: "x") with { Kind = ReadingKind.Spend };
        Reading[] readings =
        [
            At(0, id: "x"),
            At(9, id: "x"),
            At(0, id: "x", entity: "other"),
            At(0),
            At(0) with
            {
                Count = 3,
            },
            spend,
            spend,
        ];

        Assert.Equal([1, 0, 1, 1, 3, 1, 0], readings.Select(reading => counter.Admit(reading)));
        Assert.Equal(new RecordCounts(6, 1, 0, 2, 0, 0), counter.Counts);
    }

    [Fact]
    public void Restoring_a_snapshot_at_any_point_equals_an_uninterrupted_run()
    {
        var random = new Random(5);
        var whole = new AttackCounter(TenMinutes, capacity: 20);
        var resumed = new AttackCounter(TenMinutes, capacity: 20);
        for (var index = 0; index < 3000; index++)
        {
            var reading = At(
                (index / 10) + random.Next(30),
                $"{random.Next(80)}",
                $"{(index / 2) + random.Next(60)}"
            );
            var saved = JsonSerializer.Deserialize<CounterMemory>(
                JsonSerializer.Serialize(resumed.Snapshot())
            )!;
            resumed = new(TenMinutes, saved, capacity: 20);

            Assert.Equal(whole.Admit(reading), resumed.Admit(reading));
            Assert.True(
                saved.Ids.Length + saved.OlderIds.Length <= 40 && saved.Groups.Length <= 5 * 40
            );
        }

        Assert.Equal(whole.Counts, resumed.Counts);
        Assert.Equal(2, resumed.Warnings.Count());
    }

    [Fact]
    public void Forgetting_sources_whose_groups_have_ended_changes_nothing_and_warns_of_nothing()
    {
        var counter = new AttackCounter(TenMinutes, capacity: 20);

        Assert.Equal(
            500,
            Enumerable.Range(0, 1000).Sum(minute => counter.Admit(At(minute, $"{minute / 2}")))
        );
        Assert.Empty(counter.Warnings);
    }

    // Checkpoints hold these hashes.
    [Fact]
    public void The_hash_of_an_id_never_changes() =>
        Assert.Equal(3234640642301836047UL, StableHash.Of("a0", StableHash.Of("default")));

    private static Reading At(
        int minute,
        string? source = "a",
        string? id = null,
        string entity = Attack.DefaultEntity
    ) =>
        new(
            ReadingKind.Attack,
            new(Logs.Now.AddMinutes(minute), entity) { Source = source, Id = id }
        );
}
