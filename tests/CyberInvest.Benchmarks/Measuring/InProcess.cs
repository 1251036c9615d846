using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace CyberInvest.Benchmarks.Measuring;

internal static class InProcess
{
    // Fewer than the defaults, to keep a suite short. A median of seven survives a few slow ones.
    private const int Warmups = 3;
    private const int Iterations = 7;

    /// <summary>
    /// Runs a BenchmarkDotNet class in this process, so that it meets the same load on the machine
    /// as its baseline.
    /// </summary>
    public static List<Timing> Measure<T>()
    {
        var job = Job
            .Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithWarmupCount(Warmups)
            .WithIterationCount(Iterations);
        var config = ManualConfig
            .CreateEmpty()
            .AddJob(job)
            .AddDiagnoser(MemoryDiagnoser.Default)
            .AddLogger(NullLogger.Instance)
            .WithOptions(ConfigOptions.DisableLogFile)
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"));
        return [.. BenchmarkRunner.Run<T>(config).Reports.Select(ToTiming)];
    }

    private static Timing ToTiming(BenchmarkReport report)
    {
        var benchmark = report.BenchmarkCase;
        if (report.ResultStatistics is null)
        {
            throw new InvalidOperationException($"{benchmark.DisplayInfo} failed.");
        }

        var parameters = benchmark.Parameters.Items.Select(parameter => parameter.Value);
        var medianNanoseconds = report.ResultStatistics.Median;
        var bytes = report.GcStats.GetBytesAllocatedPerOperation(benchmark) ?? 0;
        return new Timing(string.Join(' ', parameters), medianNanoseconds / 1e9, bytes);
    }
}
