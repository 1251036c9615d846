using BenchmarkDotNet.Attributes;
using CyberInvest.Agent;
using CyberInvest.Benchmarks.Measuring;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Benchmarks;

/// <summary>
/// One attack through the decision step, from states along a simulated year. Steps that open or
/// close an alert are left out.
/// </summary>
public class StepSuite
{
    private readonly List<AgentOutput> _outputs = new(16);
    private readonly List<(EntityState State, Happening Attack)> _steps = [];
    private Decider? _decider;
    private int _next;

    [Params("siem-scale", "standard")]
    public string Name { get; set; } = "";

    public static void Run(TextWriter output)
    {
        output.WriteLine("| model | ns a step | bytes allocated |\n|---|---|---|");
        InProcess
            .Measure<StepSuite>()
            .ForEach(timing =>
                output.WriteLine($"| {timing.Case} | {timing.Seconds * 1e9:F0} | {timing.Bytes} |")
            );
    }

    [GlobalSetup]
    public void Simulate()
    {
        var model = Inputs.Model(Name);
        _decider = new(HjbSolver.Solve(model), new());
        var state = _decider.Begin("entity", Inputs.Start.UtcTicks);
        foreach (var time in AttackSampler.Times(model.Attacks, 1, seed: 1))
        {
            var step = (
                state,
                Attack: new Happening(Cause.Attack, Utc.After(Inputs.Start.UtcTicks, time))
            );
            state = _decider.Step(state, step.Attack, _outputs);
            if (_outputs.TrueForAll(output => output.Alert is null))
            {
                _steps.Add(step);
            }

            _outputs.Clear();
        }
    }

    [Benchmark]
    public double Step()
    {
        _outputs.Clear();
        var (state, attack) = _steps[_next = _next + 1 < _steps.Count ? _next + 1 : 0];
        return _decider!.Step(state, attack, _outputs).Rate;
    }
}
