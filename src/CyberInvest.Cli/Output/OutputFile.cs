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
        if (
            string.IsNullOrWhiteSpace(path)
            || path == "-"
            || Directory.Exists(path)
            || Path.EndsInDirectorySeparator(path)
        )
        {
            throw NotAFile(path);
        }

        var file = new FileInfo(AtomicFile.Resolve(path));
        var isInput = inputs.Any(input =>
            input.Length > 0 && AtomicFile.Resolve(input) == file.FullName
        );
        if (
            isInput
            || (
                file is { Exists: true, Length: > 0 }
                && !AtomicFile.IsDevice(path)
                && !MayReplace(file)
            )
        )
        {
            throw new InvalidDataException(
                $"{path}: this file is {(isInput ? "one of the inputs" : $"not {Kind}")}, and writing to it would destroy it. "
                    + $"Give {Flag} another name, such as {Example}."
            );
        }
    }

    public InvalidDataException NotAFile(string path) =>
        new($"{Flag} '{path}' is not a file. Name one to write, such as {Example}.");
}
