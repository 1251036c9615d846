using CyberInvest.Model;

namespace CyberInvest.Tests.Model;

public class PositionTests
{
    [Fact]
    public void A_vector_shares_no_array_with_its_maker_or_its_readers()
    {
        double[] numbers = [1, 2, 3];
        var vector = SmallVector.Of(numbers);

        numbers[0] = 9;
        vector.ToArray()[1] = 9;

        Assert.Equal([1, 2, 3], vector.ToArray());
    }

    [Fact]
    public void A_builder_cannot_change_what_it_has_built()
    {
        var builder = new SmallVector.Builder(2);
        builder[1] = 5;
        var vector = builder.Build();

        builder[0] = 9;

        Assert.Equal([0, 5], vector.ToArray());
    }

    [Fact]
    public void Vectors_are_equal_only_number_for_number()
    {
        Assert.Equal(SmallVector.Of(1, 2), SmallVector.Of(1, 2));
        Assert.NotEqual(SmallVector.Of(1, 2), SmallVector.Of(2, 1));
        Assert.NotEqual(SmallVector.Of(1, 2), SmallVector.Of(3));
        Assert.NotEqual(SmallVector.Zeros(0), SmallVector.Zeros(1));
    }

    [Fact]
    public void A_wide_position_gives_totals_and_leaves_the_one_it_came_from_alone()
    {
        var first = new Position(intensity: 27, level: 4) { Rates = SmallVector.Of(1, 2) };

        var second = first with
        {
            Excitation = SmallVector.Of(10, 20, 30),
            Rates = SmallVector.Of(5),
        };

        Assert.Equal([27, 4, 3], new[] { first.Intensity, first.Level, first.Rate });
        Assert.Equal([60, 4, 5], new[] { second.Intensity, second.Level, second.Rate });
        Assert.Equal(SmallVector.Of(27), first.Excitation);
        Assert.Equal(SmallVector.Of(1, 2), first.Rates);
        Assert.Equal(SmallVector.Of(4), second.Levels);
    }

    [Fact]
    public void Positions_are_equal_by_their_figures_however_they_are_stored()
    {
        var plain = new Position(intensity: 27, level: 4) { Cost = Position.UnknownCost };
        var wide = plain with { Levels = SmallVector.Of(1, 3) };

        Assert.NotEqual(plain, wide);
        Assert.Equal(plain, wide with { Levels = SmallVector.Of(4) });
    }
}
