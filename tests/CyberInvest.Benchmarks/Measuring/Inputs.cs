using CyberInvest.Model;

namespace CyberInvest.Benchmarks.Measuring;

internal static class Inputs
{
    public static DateTimeOffset Start { get; } = new(2005, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static IEnumerable<string> ReferenceModels =>
        Directory
            .GetFiles(Path.Combine(AppContext.BaseDirectory, "Models"))
            .Select(path => Path.GetFileNameWithoutExtension(path))
            .Order();

    public static string ModelPath(string name) =>
        Path.Combine(AppContext.BaseDirectory, "Models", name + ".toml");

    public static InvestmentModel Model(string name) => ModelFile.Load(ModelPath(name));

    /// <summary>
    /// Attack times in years, from the model with 67,000 attacks a year in clusters of hours.
    /// </summary>
    public static IEnumerable<double> BusyAttacks(int count) =>
        AttackSampler.Times(Model("siem-scale").Attacks, 1e6, seed: 1).Take(count);
}
