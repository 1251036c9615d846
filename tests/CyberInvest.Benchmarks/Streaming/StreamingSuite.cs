using System.Diagnostics;
using CyberInvest.Cli.Advising;
using CyberInvest.Cli.Running;

namespace CyberInvest.Benchmarks.Streaming;

/// <summary>
/// `run` beside a bare consume loop on the same topic: records a second, and the time from record
/// to recommendation.
/// </summary>
internal static class StreamingSuite
{
    private const int Partitions = 64;
    private const int Records = Partitions * Rig.RecordsPerPartition;
    private const int Rounds = 3;
    private const int LatencySamples = 1000;

    public static void Run(TextWriter output)
    {
        output.WriteLine(
            $"{Records:N0} records of {Rig.RecordBytes} bytes in {Partitions} partitions, best of {Rounds}, connecting included."
        );
        output.WriteLine(
            "| records | log | bare loop, a second | run, a second | ratio | ratio by processor time |\n|---|---|---|---|---|---|"
        );
        Throughput(output, "1 in 10 an attack", attackEvery: 10);
        Throughput(output, "all attacks", attackEvery: 1);

        output.WriteLine(
            "\n| from sending a record to | median, ms | 99th percentile, ms |\n|---|---|---|"
        );
        Latency(output, "the bare loop's scan", (rig, seen, stop) =>
            BareLoop.Run(rig, () => seen() && !stop.IsCancellationRequested)
        );
        Latency(output, "its recommendation", (rig, seen, stop) =>
        {
            using var log = rig.Log(LogStyle.Json);
            using var wired = rig.Wire(Rig.Settings, new LogSink(log));
            using var watching = wired.Agent.Outputs.Subscribe(advice =>
                _ = advice.Recommendation is null || seen()
            );
            wired.Run(stop);
        });
    }

    private static void Throughput(TextWriter output, string mix, int attackEvery)
    {
        using var rig = new Rig(Partitions);
        rig.Send(0, Records, attackEvery);
        foreach (var style in (LogStyle[])[LogStyle.People, LogStyle.Json])
        {
            var rounds = Enumerable
                .Range(0, Rounds)
                .Select(_ => (Bare: Time(Bare), Agent: Time(() => Agent(style))))
                .ToList();
            var bare = rounds.Min(round => round.Bare.Wall);
            var agent = rounds.Min(round => round.Agent.Wall);
            var byProcessor =
                rounds.Min(round => round.Bare.Processor)
                / rounds.Min(round => round.Agent.Processor);
            var name = style == LogStyle.Json ? "--json" : "readable";
            output.WriteLine(
                $"| {mix} | {name} | {Records / bare:N0} | {Records / agent:N0} | {bare / agent:F2} | {byProcessor:F2} |"
            );
        }

        void Bare()
        {
            var left = Records;
            BareLoop.Run(rig, () => --left > 0);
        }

        void Agent(LogStyle style)
        {
            using var log = rig.Log(style);
            using var wired = rig.Wire(Rig.Settings with { StopAtEnd = true }, new LogSink(log));
            wired.Run(CancellationToken.None);
            if (
                wired.Agent.Status.Counts is var counts
                && (counts.Records, counts.Attacks) != (Records, Records / attackEvery)
            )
            {
                throw new InvalidOperationException(
                    $"The agent did not count every record: {counts}."
                );
            }
        }
    }

    private static (double Wall, double Processor) Time(Action work)
    {
        GC.Collect();
        var started = Stopwatch.GetTimestamp();
        var used = Environment.CpuUsage.TotalTime;
        work();
        return (
            Stopwatch.GetElapsedTime(started).TotalSeconds,
            (Environment.CpuUsage.TotalTime - used).TotalSeconds
        );
    }

    // One record at a time, at random moments so that sending does not fall into step with
    // fetching.
    private static void Latency(
        TextWriter output,
        string until,
        Action<Rig, Func<bool>, CancellationToken> consume
    )
    {
        using var rig = new Rig(partitions: 4);
        using var arrived = new SemaphoreSlim(0);
        using var stop = new CancellationTokenSource();
        var random = new Random(1);
        var seenAt = 0L;
        var times = new double[LatencySamples];
        var consuming = Task.Factory.StartNew(
            () => consume(rig, Seen, stop.Token),
            TaskCreationOptions.LongRunning
        );
        for (var index = -20; index < times.Length; index++)
        {
            Thread.Sleep(random.Next(20));
            var sentAt = Stopwatch.GetTimestamp();
            rig.Send(index + 20, 1);
            arrived.Wait();
            times[Math.Max(0, index)] = Stopwatch.GetElapsedTime(sentAt, seenAt).TotalMilliseconds;
        }

        stop.Cancel();
        rig.Send(times.Length + 20, 1);
        consuming.Wait();
        Array.Sort(times);
        output.WriteLine(
            $"| {until} | {times[times.Length / 2]:F1} | {times[times.Length * 99 / 100]:F1} |"
        );

        bool Seen()
        {
            seenAt = Stopwatch.GetTimestamp();
            arrived.Release();
            return true;
        }
    }
}
