namespace CyberInvest.Analysis;

internal readonly record struct Interval(double Low, double High);
