namespace CyberInvest.Tests.Support;

/// <summary>
/// Where test inputs are. Those from outside the repository skip the test when they are absent.
/// </summary>
internal static class Paths
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string StandardModel => Repository("policies/standard.toml");

    public static string StandardPolicy => Repository("policies/standard.policy");

    public static string Repository(string path) => Path.Combine(Root, path);

    /// <summary>The README, and then every page under docs.</summary>
    public static IEnumerable<string> ManualPages() =>
        Directory.GetFiles(Repository("docs"), "*.md").Prepend(Repository("README.md"));

    public static string Data(string path) =>
        Path.Combine(Root, "tests/CyberInvest.Tests/Data", path);

    /// <summary>A real public log. Their licences keep them outside the repository.</summary>
    public static string RealLog(string name) => Shared($"logs/{name}");

    /// <summary>The times and types of real attacks, kept outside for the same reason.</summary>
    public static string RealSeries(string name) => Shared($"series/{name}.csv.gz");

    public static string Program(string name)
    {
        var path = $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/sbin"
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"needs {name} on PATH");
        return path;
    }

    private static string Shared(string name)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "../shared", name));
        Assert.SkipUnless(File.Exists(path), $"needs ../shared/{name}");
        return path;
    }

    private static string FindRoot(string folder)
    {
        while (!File.Exists(Path.Combine(folder, "CyberInvest.Agent.sln")))
        {
            folder = Path.GetDirectoryName(folder)!;
        }

        return folder;
    }
}
