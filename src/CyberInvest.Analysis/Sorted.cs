namespace CyberInvest.Analysis;

/// <summary>Searches in rising times, which may repeat.</summary>
internal static class Sorted
{
    public static int CountBelow(long[] rising, long limit)
    {
        var low = 0;
        var high = rising.Length;
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            if (rising[middle] < limit)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
