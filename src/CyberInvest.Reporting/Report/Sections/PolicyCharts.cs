using CyberInvest.Analysis;
using CyberInvest.Text;
using static CyberInvest.Reporting.Blocks;

namespace CyberInvest.Reporting;

/// <summary>
/// The policy's rate or value: at every state, over time, and beside that of steady attacks.
/// </summary>
internal sealed class PolicyCharts(ReportData data, PolicyQuantity quantity)
{
    private readonly ReportFormat _format = data.Format;
    private readonly PolicyFunction _function = quantity.Of(data.Policy);
    private readonly double _startIntensity = data.StartIntensity;
    private readonly double _startLevel = data.StartLevel;
    private readonly double _topLevel = ChartLimits.TopLevel(data);

    private string Opening => Describe(0, _startIntensity, _startLevel);

    public IEnumerable<Html> Build()
    {
        yield return ColourMaps();

        // Where nothing is invested, the rest would be flat lines.
        if (!data.Assessment.Invests)
        {
            yield break;
        }

        yield return Slices();
        if (data.SteadyPolicies.Count > 0)
        {
            yield return AgainstSteadyPolicies();
        }
    }

    private Html ColourMaps()
    {
        var levels = new AxisRange(0, _topLevel);
        List<Plot> maps =
        [
            ColourMap(_format.LevelTitle, levels, (time, level) =>
                _function(time, _startIntensity, level)
            ),
        ];
        var takeaway =
            $"It opens at {Opening}. It would be {Describe(0, _startIntensity, _topLevel)} "
            + $"at a level of {_format.Money(_topLevel)}";

        if (data.HasClusters)
        {
            var severe = ChartLimits.TopIntensity(data);
            var intensities = new AxisRange(data.Policy.Range.MinIntensity, severe);
            var map = ColourMap(ReportFormat.IntensityTitle, intensities, (time, intensity) =>
                _function(time, intensity, _startLevel)
            );
            maps.Add(map);
            takeaway +=
                $", and {Describe(0, severe, _startLevel)} "
                + $"at {Figures.Rounded(severe)} attacks a year";
        }

        return Figure(
            $"{quantity.Id}-surface",
            $"{quantity.Title} at every state",
            $"{takeaway}.",
            Plots(maps),
            Note("In each map, the quantity that has no axis keeps its starting value.")
        );
    }

    private Plot ColourMap(string yTitle, AxisRange yRange, Func<double, double, double> atTimeAndY)
    {
        var time = _format.Time;
        var surface = new Surface(quantity.AxisTitle, (x, y) => atTimeAndY(time.ToYears(x), y));
        return time.PlotOf(yTitle) with { YRange = yRange, Surface = surface };
    }

    private Html Slices()
    {
        var plot = _format.Time.PlotOf(
            quantity.AxisTitle,
            Slice(0, Tone.Light),
            Slice(_topLevel / 4, Tone.Plan),
            Slice(_topLevel, Tone.Dark)
        );
        var halfWay = data.Model.Economics.HorizonYears / 2;
        return Figure(
            $"{quantity.Id}-slices",
            $"{quantity.Title} over time",
            $"With the starting state unchanged, it goes from {Opening} at first "
                + $"to {Describe(halfWay, _startIntensity, _startLevel)} half way.",
            Plots(plot)
        );
    }

    private Series Slice(double level, Tone tone)
    {
        var points = _format.Time.Sample(time => _function(time, _startIntensity, level));
        return new Series($"Level {_format.Money(level)}", tone, points);
    }

    private Html AgainstSteadyPolicies()
    {
        // A Poisson policy for a lower rate covers fewer levels, and beyond them gives only its
        // edge value.
        var coveredByAll = data.SteadyPolicies.Min(steady => steady.Policy.Range.MaxLevel);
        var topLevel = Math.Min(_topLevel, coveredByAll);

        var overTime = HawkesAndPoisson(
            (function, intensity) =>
                _format.Time.Sample(time => function(time, intensity, _startLevel))
        );
        var overLevels = HawkesAndPoisson(
            (function, intensity) =>
                Plot.Sample(0, topLevel, level => function(0, intensity, level))
        );
        return Figure(
            $"{quantity.Id}-poisson",
            $"{quantity.Title} with clusters (Hawkes) and without (Poisson)",
            string.Join(' ', data.SteadyPolicies.Select(CompareOpenings)),
            Plots(
                _format.Time.PlotOf(quantity.AxisTitle, overTime),
                new Plot(quantity.AxisTitle, _format.StartLevelTitle, overLevels)
            )
        );
    }

    /// <summary>
    /// Two lines for each steady policy: the plan's at its attack rate, and its own.
    /// </summary>
    private IEnumerable<Series> HawkesAndPoisson(Func<PolicyFunction, double, PlotPoint[]> sample)
    {
        foreach (var steady in data.SteadyPolicies)
        {
            var rate = Figures.Rounded(steady.AttackRate);
            var tone = steady.Strategy.Colour();
            var hawkes = sample(_function, steady.AttackRate);
            var poisson = sample(quantity.Of(steady.Policy), steady.AttackRate);
            yield return new Series($"Hawkes at {rate}", tone, hawkes);
            yield return new Series($"Poisson at {rate}", tone, poisson, Stroke.Dashed);
        }
    }

    private string CompareOpenings(SteadyPolicy steady)
    {
        var steadyFunction = quantity.Of(steady.Policy);
        var withClusters = Describe(0, steady.AttackRate, _startLevel);
        var without = ReportFormat.Amount(steadyFunction(0, steady.AttackRate, _startLevel));
        return $"At {Figures.Rounded(steady.AttackRate)} attacks a year "
            + $"it opens at {withClusters} with clusters, and {without} without.";
    }

    private string Describe(double time, double intensity, double level) =>
        quantity.Describe(_function(time, intensity, level));
}
