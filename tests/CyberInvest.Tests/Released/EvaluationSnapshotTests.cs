namespace CyberInvest.Tests.Released;

public sealed class EvaluationSnapshotTests : IDisposable
{
    private readonly Transcript _transcript = new();

    public void Dispose() => _transcript.Dispose();

    [Fact]
    public async Task Evaluate()
    {
        _transcript.RunAsTextAndJson("evaluate standard --years 1000");

        await _transcript.Match("evaluate");
    }

    [Fact]
    public async Task Evaluate_with_every_option()
    {
        _transcript.RunAsTextAndJson(
            "evaluate standard --years 1000 --level 10 --intensity 72 --loading 0.2 --losses gamma --seed 5 --curves"
        );
        _transcript.Run("evaluate standard --years 1000 --nearest-node --threads 1 --json");

        await _transcript.Match("evaluate-options");
    }

    [Fact]
    public async Task Evaluate_a_capped_model_without_clusters()
    {
        _transcript.RunUnrecorded("solve ./every-key.toml -o ./every-key.policy").Succeeded();
        _transcript.RunAsTextAndJson("evaluate ./every-key.policy --years 1000");

        await _transcript.Match("evaluate-capped");
    }

    [Fact]
    public async Task Sensitivity()
    {
        _transcript.RunAsTextAndJson("sensitivity standard");
        _transcript.RunAsTextAndJson("sensitivity standard --parameter decay --values 15,50");

        await _transcript.Match("sensitivity");
    }
}
