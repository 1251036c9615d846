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
    private readonly List<StepInput> _steps = [];
    private Decider? _decider;
    private int _next;

    [Params("siem-scale", "standard")]
    public string Name { get; set; } = "";

    public static void Run(TextWriter output)
    {
        var table = new MarkdownTable(output, "model", "ns a step", "bytes allocated");
        foreach (var timing in InProcess.Measure<StepSuite>())
        {
            table.Add(timing.Case, $"{timing.Nanoseconds:F0}", $"{timing.Bytes}");
        }
    }

    [GlobalSetup]
    public void Simulate()
    {
        var model = Inputs.Model(Name);
        _decider = new Decider(HjbSolver.Solve(model), new AgentOptions());
        var state = _decider.Begin("entity", Inputs.Start.UtcTicks);
        foreach (var time in AttackSampler.Times(model.Attacks, 1, seed: 1))
        {
            var attack = new EntityEvent(Cause.Attack, Utc.After(Inputs.Start.UtcTicks, time));
            var step = new StepInput(state, attack);
            state = _decider.Step(state, attack, _outputs);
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
        _next++;
        if (_next == _steps.Count)
        {
            _next = 0;
        }

        var step = _steps[_next];
        return _decider!.Step(step.State, step.Attack, _outputs).Rate;
    }

    private readonly record struct StepInput(EntityState State, EntityEvent Attack);
}
