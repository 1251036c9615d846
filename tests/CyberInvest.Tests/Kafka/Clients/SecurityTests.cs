using CyberInvest.Tests.Agent.Running;

namespace CyberInvest.Tests.Kafka.Clients;

public sealed class SecurityTests : IDisposable
{
    private static readonly string[] Records = Scenario.Records();

    private readonly TestTopic _topic = TestTopic.OnEmbeddedBroker();
    private readonly TempFolder _folder = new();
    private readonly SecureFront _front;

    public SecurityTests()
    {
        _topic.SendKeyed(Records);
        _topic.Reconnect();
        _front = new(_topic.Broker, "agent", "hunter2");
    }

    public void Dispose()
    {
        _front.Dispose();
        _topic.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void Every_client_signs_in_over_tls_and_even_debug_output_holds_no_password()
    {
        var run = Run(
            "hunter2",
            trusted: true,
            "--kafka",
            "debug=conf,security",
            "--output-topic",
            "out",
            "--keyed",
            "--state-topic",
            "state"
        );

        Scenario.AssertSameSummary(Scenario.Replay(Records), run);
        Assert.Contains("sasl.password", run.Error);
        Assert.DoesNotContain("hunter2", run.Output + run.Error);
    }

    [Fact]
    public void A_wrong_password_is_reported_without_being_shown()
    {
        var refusal = Run("hunter3", trusted: true).Refusal();

        Assert.Contains("SASL authentication error", refusal);
        Assert.DoesNotContain("hunter3", refusal);
    }

    [Fact]
    public void A_certificate_that_is_not_trusted_is_reported() =>
        Assert.Contains("certificate verify failed", Run("hunter2", trusted: false).Refusal());

    [Fact]
    public void Plain_text_to_a_tls_port_is_reported_with_the_likely_cause() =>
        Assert.Contains(
            "TLS or SASL",
            Tool.Run(Scenario.Run("--brokers", _front.Address, "--topic", _topic.Name)).Error
        );

    private ToolResult Run(string password, bool trusted, params string[] more)
    {
        string[] settings =
        [
            "security.protocol=sasl_ssl",
            "sasl.mechanism=PLAIN",
            "sasl.username=agent",
            "sasl.password=" + password,
            .. trusted
                ? ["ssl.ca.location=" + _folder.Write("ca.pem", _front.CertificatePem)]
                : Array.Empty<string>(),
        ];
        return Tool.Run(
            Scenario.Run([
                "--brokers",
                _front.Address,
                "--topic",
                _topic.Name,
                "--stop-at-end",
                .. settings.SelectMany(s => new[] { "--kafka", s }),
                .. more,
            ])
        );
    }
}
