using System.Buffers.Binary;
using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

namespace CyberInvest.Tests.Text;

/// <summary>
/// A library's user has no command line, so a library must name a setting through SettingName.
/// </summary>
public sealed partial class LibraryFlagTests
{
    [Fact]
    public void No_library_has_a_flag_in_a_string()
    {
        var libraries = Directory
            .GetDirectories(Paths.Repository("src"), "CyberInvest.*")
            .Select(folder => Path.GetFileName(folder))
            .Where(project => project != "CyberInvest.Cli")
            .ToList();

        var found = libraries
            .SelectMany(library =>
                FlagsIn(Path.Combine(AppContext.BaseDirectory, $"{library}.dll"))
            )
            .ToList();

        Assert.NotEmpty(libraries);
        Assert.True(found.Count == 0, string.Join('\n', found));
    }

    [Fact]
    public void The_same_search_finds_flags_in_the_command_line() =>
        Assert.Contains("MonitorOptions: --listen", FlagsIn(Tool.Dll));

    // Short flags are left out: -o appears only inside whole commands, such as journalctl's.
    [GeneratedRegex(@"(?<![\w-])--[a-z][a-z-]*")]
    private static partial Regex FlagLike();

    /// <summary>Each string with a flag in it, after the name of the type that uses it.</summary>
    private static List<string> FlagsIn(string assemblyPath)
    {
        var flags = Tool.Flags();
        using var assembly = new PEReader(File.OpenRead(assemblyPath));
        var metadata = assembly.GetMetadataReader();

        List<string> found = [];
        foreach (var literal in Literals(metadata))
        {
            var text = metadata.GetUserString(literal);
            if (FlagLike().Matches(text).Any(match => flags.Contains(match.Value)))
            {
                var users = TypesThatLoad(literal, assembly).Where(type => !IsStoredFormat(type));
                found.AddRange(users.Select(type => $"{type}: {text}"));
            }
        }

        return found;
    }

    // Version 1 of the checkpoint has flags as keys, and is frozen.
    private static bool IsStoredFormat(string typeName) =>
        typeName.Contains("V1", StringComparison.Ordinal);

    private static IEnumerable<UserStringHandle> Literals(MetadataReader metadata)
    {
        var literal = metadata.GetNextHandle(default(UserStringHandle));
        while (!literal.IsNil)
        {
            yield return literal;
            literal = metadata.GetNextHandle(literal);
        }
    }

    private static IEnumerable<string> TypesThatLoad(UserStringHandle literal, PEReader assembly)
    {
        var instruction = new byte[1 + sizeof(int)];
        instruction[0] = (byte)OpCodes.Ldstr.Value;
        BinaryPrimitives.WriteInt32LittleEndian(
            instruction.AsSpan(1),
            MetadataTokens.GetToken(literal)
        );

        var metadata = assembly.GetMetadataReader();
        var methods = metadata.MethodDefinitions.Select(metadata.GetMethodDefinition);
        foreach (var method in methods.Where(method => method.RelativeVirtualAddress != 0))
        {
            var code = assembly.GetMethodBody(method.RelativeVirtualAddress).GetILContent();
            if (code.AsSpan().IndexOf(instruction) >= 0)
            {
                yield return OutermostName(method.GetDeclaringType(), metadata);
            }
        }
    }

    // The compiler puts lambdas and iterators in nested types.
    private static string OutermostName(TypeDefinitionHandle handle, MetadataReader metadata)
    {
        var type = metadata.GetTypeDefinition(handle);
        while (type.IsNested)
        {
            type = metadata.GetTypeDefinition(type.GetDeclaringType());
        }

        return metadata.GetString(type.Name);
    }
}
