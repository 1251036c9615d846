namespace CyberInvest.Events;

/// <summary>
/// The embedded descriptions. Parsing them all would slow every start,
/// so only their keys are picked out here, and a file is parsed when a record has one of its keys.
/// </summary>
internal static class BuiltInDescriptions
{
    private const string Extension = ".toml";

    // Built-in files give each list of their match a line that starts so. A test checks it.
    private const string MatchLine = "\n  [\"";

    public static List<DescribedFormat> Read(string folder)
    {
        var resources = typeof(BuiltInDescriptions).Assembly.GetManifestResourceNames();
        Array.Sort(resources, StringComparer.Ordinal);

        List<DescribedFormat> formats = [];
        foreach (var resource in resources)
        {
            if (resource.StartsWith(folder, StringComparison.Ordinal))
            {
                var text = TextOf(resource);
                var parsed = new Lazy<Description>(() => DescriptionFile.Parse(text, resource));
                var name = resource[folder.Length..^Extension.Length];
                formats.Add(new DescribedFormat(name, Keys(text), parsed));
            }
        }

        return formats;
    }

    private static string TextOf(string resource)
    {
        var assembly = typeof(BuiltInDescriptions).Assembly;
        using var reader = new StreamReader(assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd();
    }

    private static FieldTest[] Keys(string text)
    {
        var lists = text.Split(MatchLine);
        return Array.ConvertAll(lists[1..], list => new FieldTest(list[..list.IndexOf('"')]));
    }
}
