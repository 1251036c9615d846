namespace CyberInvest.Analysis;

internal static class ParallelWork
{
    /// <summary>Does numbered pieces of work side by side.</summary>
    /// <param name="pieces">How many there are.</param>
    /// <param name="work">Does one, given its number.</param>
    /// <param name="progress">Told the share done, from any thread.</param>
    /// <param name="threads">The most to use; −1 for all cores.</param>
    public static void Run(int pieces, Action<int> work, Action<double>? progress, int threads = -1)
    {
        var done = 0;
        Parallel.For(0, pieces, new ParallelOptions { MaxDegreeOfParallelism = threads }, RunPiece);

        void RunPiece(int piece)
        {
            work(piece);
            var doneSoFar = Interlocked.Increment(ref done);
            progress?.Invoke(doneSoFar / (double)pieces);
        }
    }
}
