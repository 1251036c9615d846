using CyberInvest.Agent;
using CyberInvest.Kafka;

namespace CyberInvest.Benchmarks.Streaming;

/// <summary>
/// Ten million attacks through one agent, with checkpoints and an output topic whose broker is in
/// turn well, slow and dead.
/// </summary>
internal static class EnduranceSuite
{
    private const int Million = 1_000_000;
    private const int Partitions = 8;
    private const int Batch = 20_000;

    public static void Run(TextWriter output)
    {
        using var topic = new BenchmarkTopic(Partitions);
        using var outputBroker = new EmbeddedBroker();
        outputBroker.CreateTopic("advice", 1);
        using var sink = new TopicSink(
            BenchmarkTopic.ClusterAt(outputBroker),
            "advice",
            deadLetterTopic: null
        );
        var folder = Directory.CreateTempSubdirectory("cyberinvest-");
        using (var wired = topic.Wire(BenchmarkTopic.Settings, sink, folder.FullName))
        using (var stop = new CancellationTokenSource())
        {
            var running = Task.Factory.StartNew(
                () => wired.Run(stop.Token),
                TaskCreationOptions.LongRunning
            );
            output.WriteLine(
                "| records read | output broker | managed heap, MB "
                    + "| whole process, brokers included, MB |\n|---|---|---|---|"
            );
            var sent = 0;
            while (sent < 10 * Million)
            {
                var isDead = sent == 7 * Million;
                var isSlow = sent / Million is 4 or 5;
                outputBroker.Delay(TimeSpan.FromMilliseconds(isSlow ? 100 : 0));
                if (isDead)
                {
                    outputBroker.TakeDown();
                    topic.Send(sent, 3 * Batch);
                    sent += 3 * Batch;
                    Await(() => wired.Agent.Status.State == FeedState.Blocked);
                    Report("just died");
                    Thread.Sleep(TimeSpan.FromSeconds(30));
                    Report("dead for 30 s");
                    outputBroker.BringUp();
                }

                // The embedded broker keeps little, so the sender stays only as far ahead as it can
                // hold.
                Await(() =>
                    sent - wired.Agent.Status.Counts.Records
                    < (Partitions * BenchmarkTopic.RecordsPerPartition) - (2 * Batch)
                );
                topic.Send(sent, Batch);
                sent += Batch;
                if (sent % Million == 0)
                {
                    Await(() => wired.Agent.Status.Counts.Attacks == sent);
                    Report(isSlow ? "slow" : "well");
                }
            }

            stop.Cancel();
            running.Wait();

            void Await(Func<bool> condition)
            {
                while (!condition())
                {
                    running.Wait(10);
                }
            }

            void Report(string broker) =>
                output.WriteLine(
                    $"| {wired.Agent.Status.Counts.Records:N0} | {broker} | "
                        + $"{GC.GetTotalMemory(true) / 1e6:F0} | "
                        + $"{Environment.WorkingSet / 1e6:F0} |"
                );
        }

        folder.Delete(recursive: true);
    }
}
