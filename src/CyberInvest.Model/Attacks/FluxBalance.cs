namespace CyberInvest.Model;

/// <summary>The long-run flux at each node, and the probability, unscaled, just below it.</summary>
internal sealed record StationaryFlux(double[] Flux, double[] Masses);

/// <summary>
/// Marches the balance of <see cref="IntensityLaw"/> upward in x, by the trapezoid rule. The flux
/// is F = x·p.
/// </summary>
/// <param name="Mu">μ = α/ξ.</param>
/// <param name="BranchingRatio">n = β/ξ.</param>
/// <param name="From">x at the first node.</param>
/// <param name="NodesPerJump">Nodes in one unit of x.</param>
/// <param name="Nodes">Nodes in all.</param>
internal sealed record FluxBalance(
    double Mu,
    double BranchingRatio,
    double From,
    int NodesPerJump,
    int Nodes
)
{
    public StationaryFlux Stationary()
    {
        // The rate of the attacks that come while x is in the cell below each node.
        var jumps = new double[Nodes];
        var flux = new double[Nodes];
        for (var i = 1; i <= NodesPerJump; i++)
        {
            flux[i] = StartingFlux(i);
            jumps[i] = flux[i] - flux[i - 1];
        }

        March(flux, jumps, lastKnown: NodesPerJump);

        var masses = new double[Nodes];
        for (var i = 1; i < Nodes; i++)
        {
            masses[i] = jumps[i] / (Mu + (BranchingRatio * MiddleOfCell(i)));
        }

        return new StationaryFlux(flux, masses);
    }

    /// <summary>The flux from a unit source at one node.</summary>
    public double[] FluxFromSource(int node)
    {
        var flux = new double[Nodes];
        flux[node] = 1;
        March(flux, jumps: new double[Nodes], lastKnown: node);
        return flux;
    }

    /// <summary>
    /// Within one jump of zero the solution is known. Far below the mean, any start soon turns into
    /// it.
    /// </summary>
    private double StartingFlux(int node)
    {
        if (From == 0)
        {
            return Math.Pow(X(node), Mu) * Math.Exp(BranchingRatio * X(node));
        }

        return (double)node / NodesPerJump;
    }

    private double MiddleOfCell(int node)
    {
        // Next to zero the density is a power of x, so its mass is not centred in the cell.
        if (node == 1 && From == 0)
        {
            return X(1) * Mu / (Mu + 1);
        }

        return X(node) - (0.5 / NodesPerJump);
    }

    private void March(double[] flux, double[] jumps, int lastKnown)
    {
        for (var i = lastKnown + 1; i < Nodes; i++)
        {
            // Attacks from more than one jump below no longer carry x past this node.
            var fallingShort = i >= NodesPerJump ? jumps[i - NodesPerJump] : 0;
            flux[i] = ((flux[i - 1] * (1 + HalfCell(i - 1))) - fallingShort) / (1 - HalfCell(i));
            jumps[i] = flux[i] - flux[i - 1] + fallingShort;
        }
    }

    private double HalfCell(int node) => ((Mu / X(node)) + BranchingRatio) / (2 * NodesPerJump);

    private double X(int node) => From + ((double)node / NodesPerJump);
}
