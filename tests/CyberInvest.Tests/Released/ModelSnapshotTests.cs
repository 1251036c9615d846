namespace CyberInvest.Tests.Released;

public sealed class ModelSnapshotTests : IDisposable
{
    private readonly Transcript _transcript = new();

    public void Dispose() => _transcript.Dispose();

    [Fact]
    public async Task Init()
    {
        _transcript.Run("init ./new");
        _transcript.AddFile("new/model.toml");
        _transcript.AddFile("new/cyberinvest.toml");
        _transcript.RunRefused("init ./new");

        await _transcript.Match("init");
    }

    [Fact]
    public async Task Solve()
    {
        _transcript.RunAsTextAndJson("solve standard -o ./standard.policy");
        _transcript.RunAsTextAndJson("solve ./every-key.toml -o ./every-key.policy");
        _transcript.RunAsTextAndJson("query ./every-key.policy");

        await _transcript.Match("solve");
    }

    [Fact]
    public async Task Solve_by_the_papers_scheme()
    {
        _transcript.RunAsTextAndJson("solve ./every-key.toml --scheme paper -o ./paper.policy");
        _transcript.RunAsTextAndJson("query ./paper.policy --time 0.5 --intensity 33 --level 10");

        await _transcript.Match("solve-paper");
    }

    [Fact]
    public async Task Query()
    {
        _transcript.RunAsTextAndJson("query standard");
        _transcript.RunAsTextAndJson("query standard --time 0.5 --intensity 72 --level 10");
        _transcript.RunAsTextAndJson("query standard --intensity 1e6");

        await _transcript.Match("query");
    }

    [Fact]
    public async Task Simulate()
    {
        _transcript.RunAsTextAndJson("simulate standard --years 0.2");
        _transcript.Run(
            "simulate ./every-key.toml --years 0.2 --seed 7 --start 2020-01-01 --entity web"
        );

        await _transcript.Match("simulate");
    }
}
