namespace CyberInvest.Model;

/// <summary>Reads model files (TOML).</summary>
public static class ModelFile
{
    private static readonly (string Table, string Key)[] Keys =
    [
        .. ModelParameter
            .All.Append(ModelParameter.AnnualLoss)
            .Select(parameter => (parameter.Table, parameter.Key)),
        ("economics", "unit"),
        ("events", "where"),
        ("events", "min_severity"),
        ("events", "group"),
    ];

    /// <summary>Reads and checks a model file.</summary>
    /// <exception cref="InvalidDataException">
    /// The file is wrong; the message gives the line, the cause and the valid range.
    /// </exception>
    public static InvestmentModel Load(string path) => Parse(TomlSettings.ReadText(path), path);

    internal static InvestmentModel Parse(string text, string name)
    {
        var settings = new Settings(TomlSettings.Parse(text, name), name);
        settings.RefuseUnknownKeys();
        var annualLoss = settings.Number(ModelParameter.AnnualLoss);

        // Every required number is replaced below, so only the standard model's optional defaults
        // survive.
        var model = InvestmentModel.Standard;
        foreach (var parameter in ModelParameter.All)
        {
            var conflict = parameter.Key switch
            {
                "b" when model.Breach.Class == BreachClass.Exponential =>
                    "b belongs to class 1 only. Remove it, or set class = 1.",
                "mean_loss" when annualLoss is not null =>
                    "mean_loss and annual_loss set the same thing. Keep one.",
                _ => null,
            };
            if (settings.Number(parameter) is { } value)
            {
                model = conflict is null
                    ? parameter.With(model, value)
                    : throw settings.Error(parameter.Key, conflict);
            }
            else if (parameter.Required && conflict is null)
            {
                throw settings.Missing(parameter);
            }
        }

        if (settings.Find("initial") is null)
        {
            model = model with
            {
                Attacks = model.Attacks with { Initial = model.Attacks.Baseline },
            };
        }

        if (ModelParameter.FirstFault(model) is { } fault)
        {
            throw settings.Error(fault.Key, fault.Message);
        }

        model = model with
        {
            Economics = model.Economics with { Unit = Unit(settings) },
            Counting = Counting(settings),
        };
        model = annualLoss is { } loss ? model.WithAnnualLoss(loss) : model;
        return ModelParameter.FirstFault(model) is null
            ? model
            : throw settings.Error(
                "annual_loss",
                "annual_loss cannot be reached, because almost no attack succeeds. Raise vulnerability above 0."
            );
    }

    private static string Unit(Settings settings) =>
        settings.Text("unit") switch
        {
            null => InvestmentModel.Standard.Economics.Unit,
            { Length: > 0 and <= 32 } unit when !unit.Any(char.IsControl) => unit,
            _ => throw settings.Error(
                "unit",
                "unit must be 1 to 32 printable characters, such as \"k$\"."
            ),
        };

    private static CountingRules Counting(Settings settings) =>
        new()
        {
            Where = settings.Find("where")?.Value switch
            {
                null => [],
                string one => [one],
                List<object?> many when many.TrueForAll(item => item is string) =>
                [
                    .. many.Cast<string>(),
                ],
                _ => throw settings.Error(
                    "where",
                    "where must be a list of conditions, such as [\"event_type=alert\"]."
                ),
            },
            MinSeverity = settings.Find("min_severity")?.Value is double rank
                ? FormattableString.Invariant($"{rank}")
                : settings.Text("min_severity"),
            Group = settings.Text("group") is { } group
                ? Durations.Parse(group)
                    ?? throw settings.Error("group", $"group must be {Durations.Spelling}.")
                : null,
        };

    private sealed class Settings(List<TomlSetting> settings, string name)
    {
        public TomlSetting? Find(string key) => settings.Find(setting => setting.Key == key);

        public InvalidDataException Error(string key, string message) =>
            TomlSettings.Error(name, Find(key)?.Line ?? 1, message);

        public InvalidDataException Missing(ModelParameter parameter) =>
            TomlSettings.Error(
                name,
                settings.Find(setting => setting.Table == parameter.Table)?.Line ?? 1,
                $"{parameter.Key}{(parameter.Key == "mean_loss" ? " (or annual_loss)" : "")} is missing from [{parameter.Table}]. "
                    + $"Add it; it must be {parameter.Valid.Words}."
            );

        public double? Number(ModelParameter parameter) =>
            Find(parameter.Key) switch
            {
                null => null,
                { Value: double value } => parameter.Fault(value) is { } fault
                    ? throw Error(parameter.Key, fault)
                    : value,
                _ => throw Error(
                    parameter.Key,
                    $"{parameter.Key} must be a number without quotes, {parameter.Valid.Words}."
                ),
            };

        public string? Text(string key) =>
            Find(key) is { } setting
                ? setting.Value as string ?? throw Error(key, $"{key} must be text in quotes.")
                : null;

        public void RefuseUnknownKeys()
        {
            if (
                settings.Find(setting => !Keys.Contains((setting.Table, setting.Key)))
                is not { } unknown
            )
            {
                return;
            }

            var home = Array.Find(Keys, known => known.Key == unknown.Key).Table;
            var siblings = string.Join(
                ", ",
                Keys.Where(known => known.Table == unknown.Table).Select(known => known.Key)
            );
            throw TomlSettings.Error(
                name,
                unknown.Line,
                siblings.Length == 0 && unknown.Table.Length > 0
                        ? $"unknown table [{unknown.Table}]. The tables are [attacks], [breach], [economics] and [events]."
                    : home is not null ? $"{unknown.Key} belongs under [{home}]. Move it there."
                    : siblings.Length > 0
                        ? $"unknown key '{unknown.Key}' in [{unknown.Table}]. The keys there are {siblings}."
                    : $"unknown key '{unknown.Key}'. Keys go under [attacks], [breach], [economics] or [events]."
            );
        }
    }
}
