using System.Diagnostics;
using System.Globalization;

namespace CyberInvest.Benchmarks.Measuring;

/// <summary>A program's wall time and peak memory, and the end of what it printed.</summary>
internal sealed record WholeProcess(double Seconds, double PeakMegabytes, string Output)
{
    private const int KeptBytes = 400;

    /// <summary>
    /// The time that a baseline script reports for its own work, as its last word.
    /// </summary>
    public double ReportedSeconds =>
        double.Parse(Output.Split(' ')[^1], CultureInfo.InvariantCulture);

    /// <summary>
    /// The command built beside the benchmarks, or the one named by CYBERINVEST_TOOL.
    /// </summary>
    public static WholeProcess Tool(int runs, params string[] args) =>
        Best(
            runs,
            Environment.GetEnvironmentVariable("CYBERINVEST_TOOL")
                ?? Path.Combine(AppContext.BaseDirectory, "cyberinvest"),
            args
        );

    /// <summary>
    /// Debian's Python, which has SciPy and Numba as packages, or the one named by PYTHON.
    /// </summary>
    public static WholeProcess Baseline(int runs, string script, params string[] args) =>
        Best(
            runs,
            Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3",
            [Path.Combine(AppContext.BaseDirectory, "Baselines", script), .. args]
        );

    public static WholeProcess Best(int runs, string program, params string[] args) =>
        Enumerable.Range(0, runs).Select(_ => Run(program, args)).MinBy(run => run.Seconds)!;

    private static WholeProcess Run(string program, string[] args)
    {
        var started = Stopwatch.GetTimestamp();
        using var process = Process.Start(
            new ProcessStartInfo(program, args)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var output = Task.Run(() => Tail(process.StandardOutput.BaseStream));
        var errors = process.StandardError.ReadToEndAsync();
        var peak = 0L;
        while (!process.WaitForExit(25))
        {
            peak = Math.Max(peak, Peak(process));
        }

        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return process.ExitCode == 0
            ? new(seconds, peak / 1e6, output.Result)
            : throw new InvalidOperationException($"{program}: {errors.Result}");
    }

    private static long Peak(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It ended between the wait and the look.
            return 0;
        }
    }

    private static string Tail(Stream stream)
    {
        var buffer = new byte[1 << 16];
        var tail = "";
        for (int read; (read = stream.Read(buffer)) > 0; )
        {
            tail += System.Text.Encoding.UTF8.GetString(
                buffer.AsSpan(Math.Max(0, read - KeptBytes)..read)
            );
            tail = tail[Math.Max(0, tail.Length - KeptBytes)..];
        }

        return tail.Trim();
    }
}
