using System.Text;
using CyberInvest.Model;

namespace CyberInvest.Tests.Model;

public class ModelFileTests
{
    private static readonly string Standard = File.ReadAllText(
        Paths.Data("reference/standard.toml")
    );

    [Fact]
    public void The_shipped_model_is_the_papers() =>
        Assert.Equal(InvestmentModel.Standard, ModelFile.Load(Paths.StandardModel));

    [Theory]
    [InlineData(
        "decay = 15",
        "decy = 15",
        "line 3: unknown key 'decy' in [attacks]. The keys there are baseline, decay"
    )]
    [InlineData(
        "decay = 15",
        "",
        "line 2: decay is missing from [attacks]. Add it; it must be above 0"
    )]
    [InlineData("decay = 15", "decay = 15\ndecay = 16", "line 4: this key or table is given twice")]
    [InlineData("jump = 9", "jump = 15", "line 4: jump = 15 is not below decay = 15")]
    [InlineData(
        "jump = 9",
        "jump = nan",
        "line 4: jump = NaN is out of range. It must be 0 or more"
    )]
    [InlineData("jump = 9", "jump = inf", "line 4: jump = Infinity is out of range")]
    [InlineData("jump = 9", "jump = \"9\"", "line 4: jump must be a number without quotes")]
    [InlineData("jump = 9", "jump = 9,5", "line 4: this is not valid TOML")]
    [InlineData("jump = 9", "jump = 9\nmax_rate = 3", "line 5: max_rate belongs under [economics]")]
    [InlineData("0.65", "65", "line 9: vulnerability = 65 is out of range. It must be from 0 to 1")]
    [InlineData(
        "class = 1",
        "class = 1.5",
        "line 8: class = 1.5 is out of range. It must be 1 or 2"
    )]
    [InlineData("class = 1", "class = 2", "line 11: b belongs to class 1 only")]
    [InlineData("[breach]", "[breech]", "line 8: unknown table [breech]")]
    [InlineData(
        "mean_loss = 10",
        "mean_loss = 10\nannual_loss = 400",
        "line 14: mean_loss and annual_loss set the same thing"
    )]
    [InlineData("mean_loss = 10", "", "mean_loss (or annual_loss) is missing")]
    [InlineData(
        "horizon_years = 1",
        "horizon_years = 1\n[events]\ngroup = \"10\"",
        "line 19: group must be a number and a unit"
    )]
    public void A_wrong_file_gets_its_line_cause_and_range(
        string from,
        string to,
        string message
    ) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InvalidDataException>(() =>
                    ModelFile.Parse(Standard.Replace(from, to), "m.toml")
                )
                .Message
        );

    [Fact]
    public void A_filter_in_a_legacy_code_page_is_refused_rather_than_garbled()
    {
        using var folder = new TempFolder();
        var path = folder.Write(
            "m.toml",
            Encoding.Latin1.GetBytes(Standard + "[events]\nwhere = ['site=Zürich']")
        );

        Assert.Contains(
            "line 19: where holds bytes that are not UTF-8",
            Assert.Throws<InvalidDataException>(() => ModelFile.Load(path)).Message
        );
    }

    [Fact]
    public void Annual_loss_sets_the_mean_loss() =>
        Assert.Equal(
            10,
            ModelFile
                .Parse(Standard.Replace("mean_loss = 10", "annual_loss = 394.9837"), "m")
                .Economics.MeanLoss,
            1e-4
        );

    [Fact]
    public void The_initial_intensity_defaults_to_the_baseline() =>
        Assert.Equal(
            40,
            ModelFile
                .Parse(Standard.Replace("initial = 27", "").Replace("= 27", "= 40"), "m")
                .Attacks.Initial
        );

    [Fact]
    public void The_events_table_is_kept() =>
        Assert.Equal(
            new CountingRules
            {
                Where = ["a=b", "c~d"],
                MinSeverity = "high",
                Group = TimeSpan.FromMinutes(10),
            },
            ModelFile
                .Parse(
                    Standard
                        + "[events]\nwhere = ['a=b', 'c~d']\nmin_severity = 'high'\ngroup = '10m'",
                    "m"
                )
                .Counting
        );

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void Files_saved_on_Windows_read_the_same(string name)
    {
        using var folder = new TempFolder();
        var encoding = Encoding.GetEncoding(name);
        var path = folder.Write(
            "m.toml",
            [
                .. encoding.GetPreamble(),
                .. encoding.GetBytes("# café\r\n" + Standard.Replace("\n", "\r\n")),
            ]
        );

        Assert.Equal(InvestmentModel.Standard, ModelFile.Load(path));
    }
}
