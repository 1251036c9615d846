using System.Text;

namespace CyberInvest.Tests.Kafka;

/// <summary>A message to send. One without a value is a tombstone.</summary>
internal sealed record TestMessage(int Partition, byte[]? Value, string? Key = null)
{
    public static TestMessage OfText(int partition, string text, string? key = null) =>
        new(partition, Encoding.UTF8.GetBytes(text), key);

    public static TestMessage OfLines(int partition, IEnumerable<string> lines) =>
        OfText(partition, string.Join('\n', lines));
}
