using CyberInvest.Benchmarks.Measuring;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Benchmarks;

/// <summary>
/// `replay --summary` of sorted Suricata alerts, every one an attack, beside jq printing one field
/// of each.
/// </summary>
internal static class ReplaySuite
{
    private const int Million = 1_000_000;

    public static void Run(TextWriter output) =>
        Inputs.WithFolder(folder =>
        {
            var log = Path.Combine(folder, "eve.json");
            var policy = Path.Combine(folder, "policy");
            var attacks = new AttackProcess(Baseline: 300_000, Decay: 8766, Jump: 6136);
            PolicyFile.Save(
                HjbSolver.Solve(
                    (InvestmentModel.Standard with { Attacks = attacks }).WithAnnualLoss(400)
                ),
                policy
            );
            output.WriteLine(
                "| records | entities | jq, s | replay, s | faster by | peak memory, MB |\n|---|---|---|---|---|---|"
            );
            foreach (
                var (records, entities) in new[]
                {
                    (Million, 1),
                    (10 * Million, 1),
                    (Million, 100_000),
                }
            )
            {
                File.WriteAllLines(
                    log,
                    AttackSampler
                        .Times(attacks, 100, seed: 1)
                        .Take(records)
                        .Select((time, i) => Record(time, i, i % entities))
                );
                var runs = records == Million ? 3 : 1;
                var jq = WholeProcess.Best(runs, "jq", "-c", ".timestamp", log);

                // Shared among many entities, the attacks are few for each, as the standard model
                // expects.
                var replay = WholeProcess.Tool(
                    runs,
                    [
                        "replay",
                        log,
                        "--summary",
                        "--policy",
                        .. entities > 1 ? ["standard", "--entity-field", "host"] : new[] { policy },
                    ]
                );
                output.WriteLine(
                    $"| {records:N0} | {entities:N0} | {jq.Seconds:F2} | {replay.Seconds:F2} "
                        + $"| {jq.Seconds / replay.Seconds:F1}× | {replay.PeakMegabytes:F0} |"
                );
            }
        });

    private static string Record(double time, int index, int host) =>
        $$$"""{"timestamp":"{{{Inputs.Start + Years.ToSpan(time):yyyy-MM-dd'T'HH:mm:ss.ffffff}}}+0000","flow_id":{{{1258832998001901 + index}}},"in_iface":"eth0","host":"s{{{host}}}","event_type":"alert","src_ip":"198.51.{{{index % 199}}}.{{{index % 251}}}","src_port":{{{1024 + (index % 60000)}}},"dest_ip":"192.0.2.7","dest_port":443,"proto":"TCP","alert":{"action":"allowed","gid":1,"signature_id":{{{2024000 + (index % 50)}}},"rev":3,"signature":"ET SCAN Probe number {{{index % 50}}}","category":"Attempted Information Leak","severity":2}}""";
}
