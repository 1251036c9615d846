using System.Text.Json;

namespace CyberInvest.Tests.Support;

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
