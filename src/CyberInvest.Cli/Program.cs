using CyberInvest.Cli.Hosting;

using var terminal = Terminal.OfProcess();
return CommandLine.Run(args, terminal);
