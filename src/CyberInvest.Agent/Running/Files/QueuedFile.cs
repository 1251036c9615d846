namespace CyberInvest.Agent;

/// <summary>An open file that waits its turn to be read.</summary>
/// <param name="File">The file.</param>
/// <param name="IsLive">Whether it had the log's own name.</param>
/// <param name="PreviousHead">The head of the file before it.</param>
/// <param name="GapsBefore">What to report when its turn comes.</param>
internal sealed record QueuedFile(
    LogFile File,
    bool IsLive,
    byte[] PreviousHead,
    List<LogGap> GapsBefore
)
{
    /// <summary>Whether the numbered series skips a file before this one.</summary>
    public bool FollowsMissingNumber { get; init; }

    /// <summary>
    /// The files to read after a point. An empty one is left out, because a writer keeps to a
    /// renamed file until it is told to reopen, and only content in a later file proves that it
    /// has.
    /// </summary>
    public static List<QueuedFile> After(ResumePoint point, LogSnapshot snapshot)
    {
        var queue = new List<QueuedFile>();
        var previousHead = point.Next > 0 ? snapshot.Files[point.Next - 1].Head : [];
        LogGap? missing = null;
        for (var i = point.Next; i < snapshot.Files.Count; i++)
        {
            var file = snapshot.Files[i];
            if (!point.IsFreshStart)
            {
                missing ??= snapshot.MissingBefore(i);
            }

            if (!snapshot.HasOwnLines(file))
            {
                continue;
            }

            if (file.Denial is not null)
            {
                throw file.Denial;
            }

            List<LogGap> gaps = missing is null ? [] : [missing];
            if (!file.IsReadable)
            {
                // After a guess, this may be the very file that was read last.
                var description =
                    $"{file.Name} cannot be read until it is decompressed, "
                    + "as only plain text and whole gzip files can";
                gaps.Add(new LogGap(description, IsCertain: point.Gap is null));
            }

            queue.Add(
                new QueuedFile(file, file == snapshot.Live, previousHead, gaps)
                {
                    FollowsMissingNumber = missing is not null,
                }
            );
            previousHead = file.Head;
            missing = null;
        }

        return queue;
    }
}
