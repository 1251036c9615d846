using System.Reflection;

// Each suite is a class named XSuite with a static Run(TextWriter).
foreach (var suite in Assembly.GetExecutingAssembly().GetTypes().Where(type => args.Any(name => type.Name.Equals(name + "Suite", StringComparison.OrdinalIgnoreCase))))
{
    suite.GetMethod("Run")?.Invoke(null, [Console.Out]);
}
