using System.Reactive.Linq;
using CyberInvest.Agent;
using CyberInvest.Events;
using CyberInvest.Model;
using CyberInvest.Solver;

var policy = HjbSolver.Solve(InvestmentModel.Standard.WithAnnualLoss(400));
var start = new DateTimeOffset(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);
IObservable<Attack> attacks = Observable.Range(0, 3).Select(day => new Attack(start.AddDays(day)));
attacks
    .Decide(policy)
    .Recommendations()
    .Subscribe(advice => Console.WriteLine($"{advice.Time:MMM d}: spend {advice.Rate:F1} k$/yr"));
