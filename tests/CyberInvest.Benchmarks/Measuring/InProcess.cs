using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace CyberInvest.Benchmarks.Measuring;

/// <summary>
/// The median time and the allocation of one operation, for one value of a benchmark's parameter.
/// </summary>
internal sealed record Timing(string Case, double Seconds, long Bytes);

internal static class InProcess
{
    /// <summary>
    /// Runs a BenchmarkDotNet class in this process, so that it shares the run, and the machine's
    /// mood, with its baseline.
    /// </summary>
    public static List<Timing> Measure<T>()
    {
        var job = Job
            .Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithWarmupCount(3)
            .WithIterationCount(7);
        var config = ManualConfig
            .CreateEmpty()
            .AddJob(job)
            .AddDiagnoser(MemoryDiagnoser.Default)
            .AddLogger(NullLogger.Instance)
            .WithOptions(ConfigOptions.DisableLogFile)
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"));
        return
        [
            .. BenchmarkRunner
                .Run<T>(config)
                .Reports.Select(report => new Timing(
                    string.Join(
                        ' ',
                        report.BenchmarkCase.Parameters.Items.Select(parameter => parameter.Value)
                    ),
                    (
                        report.ResultStatistics
                        ?? throw new InvalidOperationException(
                            $"{report.BenchmarkCase.DisplayInfo} failed."
                        )
                    ).Median / 1e9,
                    report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase) ?? 0
                )),
        ];
    }
}
