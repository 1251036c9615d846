using CyberInvest.Model;

namespace CyberInvest.Solver.Version2;

/// <summary>Between the stored record and the live policy.</summary>
internal static class PolicyV2Mapping
{
    public static PolicyV2 Store(PortfolioPolicy policy) =>
        new(policy.ModelText, policy.Insurance.Name);

    /// <param name="stored">The record.</param>
    /// <param name="name">What messages call the file.</param>
    public static PortfolioPolicy Restore(PolicyV2 stored, string name)
    {
        var portfolio = ParseModel(stored.Model, name);
        var offer = portfolio
            .Insurance.Prepend(InsuranceOffer.None)
            .FirstOrDefault(offer => offer.Name == stored.Insurance);
        if (offer is null)
        {
            throw new InvalidDataException(
                $"{name}: this policy file names an insurance offer that its model lacks. "
                    + "Solve the model file again."
            );
        }

        try
        {
            return new PortfolioPolicy(Planner.Plan(portfolio, offer), stored.Model);
        }
        catch (SolverException fault)
        {
            // A running agent keeps its old policy when a new file is bad data.
            throw new InvalidDataException(fault.Message, fault);
        }
    }

    /// <summary>
    /// The checksum held, so a fault here is most likely a key of a later release.
    /// </summary>
    private static Portfolio ParseModel(string text, string name)
    {
        try
        {
            // Lines of the canonical text would mislead whoever looks for them in their own file.
            var portfolio = PortfolioFile.Parse(text, name);
            return portfolio with
            {
                Threats = [.. portfolio.Threats.Select(threat => threat with { WhereLine = 0 })],
            };
        }
        catch (InvalidDataException fault)
        {
            throw new InvalidDataException(
                $"{name}: the model in this policy file cannot be read, and may be from a newer "
                    + $"release. Upgrade cyberinvest, or solve the model again. ({fault.Message})",
                fault
            );
        }
    }
}
