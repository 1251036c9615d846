using System.CommandLine;
using CyberInvest.Cli.Shell;

namespace CyberInvest.Cli.Starting;

/// <summary>The flags that make `init` write a portfolio.</summary>
internal sealed class StarterOptions
{
    // A smaller figure is surely in millions or thousands, and a larger one is no firm's.
    private const double LeastRevenue = 1e4;
    private const double MostRevenue = 1e13;

    private readonly Option<double?> _revenue = Options.Parsed(
        "--revenue",
        "Write a portfolio from published figures, for a firm with this yearly revenue in dollars, "
            + "such as 80M.",
        "dollars",
        "a year's revenue of at least 10k, in US dollars, such as 80M or 1.2B",
        ParseRevenue
    );
    private readonly Option<string?> _sector = new("--sector")
    {
        Description = $"With --revenue, the firm's sector: {SectorNames}.",
        HelpName = "name",
    };
    private readonly Option<Basis?> _basis = Options.Choice<Basis>(
        "--basis",
        "With --revenue, the report to take frequency and losses from. Default: iris."
    );
    private readonly Option<string?> _from = new("--from")
    {
        Description =
            "Write a portfolio from a risk register: a CSV file or a workbook with a name, "
            + "a frequency, and low and high losses.",
        HelpName = "file",
    };

    private static string SectorNames => string.Join(", ", PublishedFigures.Sectors.Keys);

    public void AddTo(Command command)
    {
        command.Options.Add(_revenue);
        command.Options.Add(_sector);
        command.Options.Add(_basis);
        command.Options.Add(_from);
    }

    /// <summary>The portfolio that the flags ask for, or null for the paper's model.</summary>
    public StarterModel? Bind(ParseResult parsed)
    {
        var revenue = parsed.GetValue(_revenue);
        var sector = parsed.GetValue(_sector);
        var basis = parsed.GetValue(_basis);
        var register = parsed.GetValue(_from);
        if (revenue is not null && register is not null)
        {
            throw new InvalidDataException(
                "--revenue and --from each give the whole portfolio. Keep one."
            );
        }

        if (revenue is not null)
        {
            return RevenueStarter.For(
                new Firm(revenue.Value, FindSector(sector)),
                basis ?? Basis.Iris
            );
        }

        if (sector is not null || basis is not null)
        {
            throw new InvalidDataException(
                "--sector and --basis choose among the figures for a revenue. "
                    + "Add --revenue, such as --revenue 80M, or drop them."
            );
        }

        return register is null ? null : RegisterStarter.From(register);
    }

    private static double? ParseRevenue(string text)
    {
        var number = WrittenNumber.Parse(text);
        if (number?.Currency is not (null or "$"))
        {
            return null;
        }

        var revenue = number?.WithDecimalPoint;
        return revenue is >= LeastRevenue and <= MostRevenue ? revenue : null;
    }

    private static string? FindSector(string? typed)
    {
        if (typed is null)
        {
            return null;
        }

        var name = typed.Trim().ToLowerInvariant().Replace(' ', '-').Replace('_', '-');
        if (!PublishedFigures.Sectors.ContainsKey(name))
        {
            throw new InvalidDataException(
                $"--sector must be one of {SectorNames}; not '{typed}'."
            );
        }

        return name;
    }
}
