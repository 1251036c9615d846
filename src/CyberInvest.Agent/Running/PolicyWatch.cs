using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Agent;

/// <summary>
/// Notices when the policy file changes, and offers the new policy if it is sound and can carry the
/// state on.
/// </summary>
internal sealed class PolicyWatch(RunSettings settings)
{
    private (string?, DateTime, long)? _seen;

    public string? Problem { get; private set; }

    public Policy? Changed(Policy current)
    {
        if (settings.PolicyPath is not { } path)
        {
            return null;
        }

        try
        {
            // The file is polled, through any links, because that also sees a swapped Kubernetes
            // volume or a network share.
            var file = new FileInfo(AtomicFile.Resolve(path));
            var stamp = (file.FullName, file.LastWriteTimeUtc, file.Exists ? file.Length : -1);
            if (stamp == _seen)
            {
                return null;
            }

            _seen = stamp;
            var policy = PolicyFile.Load(path);
            if (policy.Model.Economics.Unit is var unit && unit != current.Model.Economics.Unit)
            {
                throw new InvalidDataException(
                    $"{path}: it counts money in {unit}, but the levels so far are in {current.Model.Economics.Unit}."
                );
            }

            if (policy.Model.Counting != current.Model.Counting)
            {
                throw new InvalidDataException(
                    $"{path}: its [events] rules count other attacks. To use it, restart with --accept-changes."
                );
            }

            Problem = null;
            return Terms.Hash(policy) == Terms.Hash(current) ? null : policy;
        }
        catch (Exception fault)
            when (fault is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            if (Problem != fault.Message)
            {
                settings.Notices.Warn($"Keeping the policy in force. {Problem = fault.Message}");
            }

            return null;
        }
    }
}
