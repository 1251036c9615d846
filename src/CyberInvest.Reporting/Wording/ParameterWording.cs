using CyberInvest.Model;

namespace CyberInvest.Reporting;

/// <summary>The model's numbers in plain words.</summary>
internal static class ParameterWording
{
    public static string Name(ModelParameter parameter) =>
        parameter.Key switch
        {
            "baseline" => "Attacks a year when all is quiet",
            "decay" => "How fast an attack's effect fades",
            "jump" => "What each attack adds to the rate",
            "initial" => "The attack rate at the start",
            "class" => "The family of the breach curve",
            "vulnerability" => "The breach chance with no investment",
            "a" => "How much money achieves",
            "b" => "The steepness of the breach curve",
            "mean_loss" => "The mean loss of a breach",
            "adjustment_cost" => "The price of haste",
            "depreciation" => "How fast defences wear out",
            "horizon_years" => "The years planned for",
            "unit_cost" => "The cost of investing one unit",
            "loss_variance" => "The variance of a breach's loss",
            "initial_level" => "The security already in place",
            "terminal_weight" => "The worth of the defences left",
            "terminal_exponent" => "The shape of the worth of defences left",
            "max_rate" => "The cap on investment a year",
            _ => parameter.Key,
        };
}
