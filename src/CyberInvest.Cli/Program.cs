using CyberInvest.Cli.Shell;

using var terminal = Terminal.OfProcess();
return CommandLine.Run(args, terminal);
