using System.CommandLine;
using System.Globalization;
using System.Text;
using System.Text.Json;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Events;
using CyberInvest.Reporting;
using CyberInvest.Text;

namespace CyberInvest.Cli.Logs;

internal static class EventsCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = ReadingOptions.Logs();
        var reading = new ReadingOptions(terminal);
        var json = Options.Json();
        var summary = new Option<bool>("--summary")
        {
            Description = "Print only the account of the records, not each attack.",
        };
        var command = new Command(
            "events",
            "List the attacks that would be counted, in time order, and account for every record."
        )
        {
            paths,
            summary,
            json,
        };
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            var logs = new OpenLogs(
                terminal,
                parsed.GetRequiredValue(paths),
                reading,
                parsed,
                null
            );
            var listed = !parsed.GetValue(summary);
            var attacks = logs.Attacks().Where(_ => listed);
            if (parsed.GetValue(json))
            {
                WriteJson(terminal.Output, attacks, logs);
            }
            else
            {
                WriteText(terminal.Output, attacks);
            }

            logs.PrintAccount();
        });
        return command.WithExamples(
            "events /var/log/auth.log --year 2024 --group 10m",
            "events eve.json eve.json.1.gz --min-severity medium --json",
            "events breaches.csv --where \"Type of Breach~Hacking\" --summary"
        );
    }

    private static void WriteText(Stream output, IEnumerable<Attack> attacks)
    {
        using var text = new StreamWriter(output, new UTF8Encoding(false), 1 << 16, leaveOpen: true)
        {
            NewLine = "\n",
        };
        foreach (var attack in attacks)
        {
            var time = attack.Time.UtcDateTime.ToString(
                "yyyy-MM-dd'T'HH:mm:ss.fff'Z'",
                CultureInfo.InvariantCulture
            );
            var entity =
                attack.Entity == Attack.DefaultEntity ? "" : $"{SafeText.Line(attack.Entity)}  ";
            var severity =
                attack.Severity == Severity.Unknown ? "-" : Severities.Word(attack.Severity);
            text.WriteLine(
                $"{time}  {entity}{severity, -8}  {SafeText.Line(attack.Source ?? "-"), -15}  {SafeText.Line(attack.Signature ?? "-")}"
            );
        }
    }

    private static void WriteJson(Stream output, IEnumerable<Attack> attacks, OpenLogs logs)
    {
        using var lines = new JsonLines(output);
        foreach (var attack in attacks)
        {
            lines.Write(attack, WriteAttack);
        }

        lines.Write("summary", json => RecordWording.WriteCounts(json, logs.Counter.Counts));
    }

    private static void WriteAttack(Utf8JsonWriter json, Attack attack)
    {
        json.WriteString("type", "attack");
        json.WriteString("time", attack.Time.UtcDateTime);
        json.WriteString("entity", attack.Entity);
        json.WriteString("source", attack.Source);
        json.WriteString("signature", attack.Signature);
        json.WriteString(
            "severity",
            attack.Severity == Severity.Unknown ? null : Severities.Word(attack.Severity)
        );
        json.WriteString("id", attack.Id);
    }
}
