using System.Text;
using System.Text.Json;
using CyberInvest.Cli.Shell;

namespace CyberInvest.Tests.Support;

/// <summary>Runs `cyberinvest` in memory.</summary>
internal static class Tool
{
    /// <summary>The built program, for tests that need a real process.</summary>
    public static string Dll { get; } = Path.Combine(AppContext.BaseDirectory, "cyberinvest.dll");

    public static ToolResult Run(params string[] args) => Pipe([], args);

    public static ToolResult Pipe(string input, params string[] args) =>
        Pipe(Encoding.UTF8.GetBytes(input), args);

    public static ToolResult Pipe(byte[] input, params string[] args)
    {
        var output = new MemoryStream();
        var error = new StringWriter();
        using var terminal = new Terminal(
            new MemoryStream(input),
            output,
            TextWriter.Synchronized(error),
            TimeProvider.System
        );
        return new(
            CommandLine.Run(args, terminal),
            Encoding.UTF8.GetString(output.ToArray()),
            error.ToString()
        );
    }
}

internal sealed record ToolResult(int ExitCode, string Output, string Error)
{
    public ToolResult Succeeded()
    {
        Assert.True(ExitCode == 0, $"exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts a refusal of bad input, and returns its message.</summary>
    public string Refusal()
    {
        Assert.True(ExitCode == 2, $"exit code {ExitCode}: {Error}{Output}");
        return Error;
    }

    /// <summary>The JSON lines of one type. Every line of the output must be JSON.</summary>
    public List<JsonElement> All(string type) =>
        [
            .. Output
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonElement.Parse(line))
                .Where(line => line.Text("type") == type),
        ];

    public JsonElement One(string type) => Assert.Single(Succeeded().All(type));
}

internal static class JsonFields
{
    public static double Number(this JsonElement json, string field) =>
        json.GetProperty(field).GetDouble();

    public static string? Text(this JsonElement json, string field) =>
        json.GetProperty(field).GetString();
}
