namespace CyberInvest.Model;

/// <summary>
/// SplitMix64. Unlike <see cref="Random"/>, a seed gives the same draws on every .NET version, and
/// a new stream costs next to nothing.
/// </summary>
internal sealed class SeededRandom(ulong seed, ulong stream = 0)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private const int MantissaBits = 52;

    private ulong _state = Mix(Mix(seed + GoldenGamma) + stream);

    /// <summary>Uniform on (0, 1), ends excluded.</summary>
    public double Uniform()
    {
        _state += GoldenGamma;
        var bits = Mix(_state) >> (64 - MantissaBits);
        return (bits + 0.5) / (1UL << MantissaBits);
    }

    public double Exponential() => -Math.Log(Uniform());

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
