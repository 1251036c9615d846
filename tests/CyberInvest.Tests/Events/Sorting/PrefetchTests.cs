using CyberInvest.Events;

namespace CyberInvest.Tests.Events;

public sealed class PrefetchTests
{
    [Fact]
    public void A_fault_arrives_as_itself_after_the_items_before_it()
    {
        var seen = new List<int>();
        var items = Enumerable
            .Range(0, 200)
            .Select(item => item < 100 ? item : throw new InvalidDataException());

        Assert.Throws<InvalidDataException>(() => seen.AddRange(Prefetch.InBackground(items)));
        Assert.Equal(Enumerable.Range(0, 100), seen);
    }

    [Fact]
    public void Stopping_early_ends_the_producer_before_it_returns()
    {
        var ended = false;
        IEnumerable<int> Endless()
        {
            try
            {
                while (true)
                {
                    yield return 1;
                }
            }
            finally
            {
                ended = true;
            }
        }

        Assert.Equal(3, Prefetch.InBackground(Endless()).Take(3).Sum());
        Assert.True(ended);
    }
}
