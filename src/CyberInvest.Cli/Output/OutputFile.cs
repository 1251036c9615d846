using CyberInvest.Model;

namespace CyberInvest.Cli.Output;

/// <summary>
/// A kind of file that a command writes. One slip, such as <c>-o *.log</c>, must not destroy a
/// user's data.
/// </summary>
/// <param name="Flag">The option that names it.</param>
/// <param name="Kind">What it is, such as "a model file".</param>
/// <param name="Example">A name to suggest.</param>
/// <param name="MayReplace">
/// Whether an existing file is of this kind. That also protects a log read through standard input.
/// </param>
internal sealed record OutputFile(
    string Flag,
    string Kind,
    string Example,
    Func<FileInfo, bool> MayReplace
)
{
    public void RefuseToDestroy(string path, params IEnumerable<string> inputs)
    {
        if (!NamesAFile(path))
        {
            throw NotAFile(path);
        }

        var file = new FileInfo(AtomicFile.Resolve(path));
        if (inputs.Any(input => input.Length > 0 && AtomicFile.Resolve(input) == file.FullName))
        {
            throw WouldDestroy(path, "one of the inputs");
        }

        var holdsData = file.Exists && file.Length > 0 && !AtomicFile.IsDevice(path);
        if (holdsData && !MayReplace(file))
        {
            throw WouldDestroy(path, $"not {Kind}");
        }
    }

    public InvalidDataException NotAFile(string path) =>
        new($"{Flag} '{path}' is not a file. Name one to write, such as {Example}.");

    private static bool NamesAFile(string path) =>
        !string.IsNullOrWhiteSpace(path)
        && path != "-"
        && !Directory.Exists(path)
        && !Path.EndsInDirectorySeparator(path);

    private InvalidDataException WouldDestroy(string path, string whatItIs) =>
        new(
            $"{path}: this file is {whatItIs}, and writing to it would destroy it. "
                + $"Give {Flag} another name, such as {Example}."
        );
}
