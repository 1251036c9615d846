using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Agent;

/// <summary>
/// One agent's checkpoint, in a folder that it holds locked. The system lifts the lock however the
/// process ends.
/// </summary>
internal sealed class CheckpointFolder : ICheckpointStore
{
    public const string FileName = "checkpoint";

    private readonly FileStream _lock;

    public CheckpointFolder(string folder)
    {
        if (File.Exists(folder))
        {
            throw new InvalidDataException(
                $"{folder}: this is a file. {SettingName.State} takes a folder."
            );
        }

        Name = Path.Combine(Directory.CreateDirectory(folder).FullName, FileName);
        var lockFile = Path.Combine(folder, "lock");
        try
        {
            _lock = new FileStream(
                lockFile,
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None
            );
        }
        catch (IOException) when (File.Exists(lockFile))
        {
            throw new InvalidDataException(
                $"{folder}: another agent is using this state folder. "
                    + $"Stop it, or give this one its own {SettingName.State}."
            );
        }

        // What a crash left half written.
        foreach (var leftover in Directory.GetFiles(folder, FileName + ".*.tmp"))
        {
            File.Delete(leftover);
        }
    }

    public string Name { get; }

    public IReadOnlyList<Checkpoint> Load(IReadOnlyList<int> shards, CancellationToken stop)
    {
        if (!Path.Exists(Name))
        {
            return [];
        }

        return [CheckpointFormat.Read(File.ReadAllBytes(Name), Name)];
    }

    public void Save(IReadOnlyList<Checkpoint> checkpoints)
    {
        try
        {
            AtomicFile.Write(Name, CheckpointFormat.Write(checkpoints.Single()));
        }
        catch (UnauthorizedAccessException fault)
        {
            throw new IOException(fault.Message, fault);
        }
    }

    public void Dispose() => _lock.Dispose();
}
