using System.Reactive.Linq;
using CyberInvest.Agent;
using CyberInvest.Events;

namespace CyberInvest.Tests.Agent.Pipeline;

public sealed class HistoryTests
{
    [Fact]
    public void Ticks_are_counted_from_the_first_record_and_fall_only_between_records()
    {
        Reading[] readings = [AttackOn(1), AttackOn(5), AttackOn(5.5)];

        var inputs = History.Of(readings, TimeSpan.FromDays(2)).ToEnumerable();

        Assert.Equal(
            [
                Scenario.Attack(1),
                Scenario.Tick(3),
                Scenario.Attack(5),
                Scenario.Tick(5),
                Scenario.Attack(5.5),
                AgentInput.End,
            ],
            inputs
        );
    }

    [Fact]
    public void Unsubscribing_stops_the_reading()
    {
        List<int> daysRead = [];
        var readings = Enumerable
            .Range(1, 100)
            .Select(day =>
            {
                daysRead.Add(day);
                return AttackOn(day);
            });

        History.Of(readings).Decide(Scenario.NewState()).Take(2).Subscribe();

        Assert.Equal([1, 2], daysRead);
    }

    [Fact]
    public void A_fault_of_the_reader_arrives_as_OnError()
    {
        var fault = new InvalidDataException();
        var readings = Enumerable.Range(0, 1).Select<int, Reading>(_ => throw fault);
        Exception? heard = null;

        History
            .Of(readings)
            .Decide(Scenario.NewState())
            .Subscribe(_ => { }, error => heard = error);

        Assert.Same(fault, heard);
    }

    private static Reading AttackOn(double day) => Scenario.Attack(day).Reading;
}
