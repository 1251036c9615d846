using CyberInvest.Model;
using CyberInvest.Solver;
using MessagePack;

namespace CyberInvest.Tests.Solver;

public sealed class PolicyFileTests : IDisposable
{
    private static readonly byte[] Shipped = File.ReadAllBytes(Paths.StandardPolicy);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_shipped_policy_is_small_plain_MessagePack_and_what_the_solver_gives_today()
    {
        var policy = PolicyFile.Load(Paths.StandardPolicy);

        Assert.True(Shipped.Length < 2_000_000);
        Assert.StartsWith(
            "[\"CyberInvest policy\",1,",
            MessagePackSerializer.ConvertToJson(
                Shipped,
                cancellationToken: TestContext.Current.CancellationToken
            )
        );
        Assert.Equal(InvestmentModel.Standard, policy.Model);
        Near.Relative(Solved.Standard.Range.MaxIntensity, policy.Range.MaxIntensity, 1e-9);
        Near.Relative(Solved.Standard.Rate(0.4, 80, 12), policy.Rate(0.4, 80, 12), 1e-5);
    }

    [Fact]
    public void A_file_of_format_version_1_opens_whole()
    {
        var policy = PolicyFile.Load(Paths.Data("formats/version-1.policy"));

        Assert.Equal(ModelFile.Load(Paths.Data("formats/version-1.toml")), policy.Model);
        Assert.Equal(
            File.ReadAllBytes(Paths.Data("formats/version-1.policy")),
            PolicyFile.Serialize(policy)
        );
        Near.Relative(
            Pontryagin.Solve(policy.Model, 0.5, 40, 3).Value,
            policy.Value(0.5, 40, 3),
            0.001
        );
        Near.Relative(
            Pontryagin.Solve(policy.Model, 1.5, 40, 9).Rate,
            policy.Rate(1.5, 40, 9),
            0.005,
            floor: 0.1
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    [InlineData(24)]
    [InlineData(100_000)]
    public void A_cut_file_is_refused_by_name(int length) =>
        Assert.Contains("x.policy: this policy file is cut short", Query(Shipped[..length]));

    [Fact]
    public void No_flipped_bit_goes_unnoticed()
    {
        foreach (var at in Enumerable.Range(0, 60).Concat([Shipped.Length / 2, Shipped.Length - 1]))
        {
            var damaged = Shipped.ToArray();
            damaged[at] ^= (byte)(1 << (at % 8));
            Assert.Throws<InvalidDataException>(() => PolicyFile.Deserialize(damaged, "x"));
        }

        Assert.Contains("is damaged", Query([.. Shipped[..^1], (byte)~Shipped[^1]]));
    }

    [Fact]
    public void A_newer_file_asks_for_an_upgrade() =>
        Assert.Contains(
            "format version 4, newer than the 3 this program reads",
            Query(new Envelope("CyberInvest policy", 4, "", "").Wrap(4, [1]))
        );

    [Fact]
    public void A_model_given_as_a_policy_points_to_solve() =>
        Assert.Contains(
            "not a policy file. Make one from a model file with `cyberinvest solve",
            Query(File.ReadAllBytes(Paths.StandardModel))
        );

    [Fact]
    public void Saving_replaces_the_file_under_a_reader_and_leaves_nothing_behind()
    {
        var path = _folder.Write("x.policy", "old");
        using var reader = new StreamReader(
            new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            )
        );
        PolicyFile.Save(Solved.Standard, path);

        Assert.Equal("old", reader.ReadToEnd());
        Assert.Equal([path], Directory.GetFiles(_folder.Root));
        Assert.Equal(InvestmentModel.Standard, PolicyFile.Load(path).Model);
    }

    [Fact]
    public void Query_answers_in_JSON_and_flags_a_state_out_of_range()
    {
        var inside = Tool.Run(
                "query",
                "standard",
                "--time",
                "0.5",
                "--intensity",
                "72",
                "--level",
                "10",
                "--json"
            )
            .One("query");
        var outside = Tool.Run("query", "standard", "--intensity", "1e6", "--json");

        Near.Relative(125.2632, inside.Number("value"), 1e-4);
        Near.Relative(49.7475, inside.Number("rate"), 1e-3);
        Assert.True(outside.One("query").GetProperty("out_of_range").GetBoolean());
        Assert.Contains("cyberinvest fit", outside.Error);
    }

    [Theory]
    [InlineData("--time", "1.5", "past the horizon")]
    [InlineData("--level", "-1", "0 or more")]
    [InlineData("--intensity", "NaN", "must be a number")]
    [InlineData("--level", "1,5", "must be a number")]
    public void Query_refuses_an_impossible_state(string flag, string value, string message) =>
        Assert.Contains(message, Tool.Run("query", "standard", flag, value).Refusal());

    private string Query(byte[] file) =>
        Tool.Run("query", _folder.Write("x.policy", file)).Refusal();
}
