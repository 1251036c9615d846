namespace CyberInvest.Agent;

/// <summary>Where a mark lies among the files of a snapshot.</summary>
/// <param name="Next">The index of the first file that comes wholly after the mark.</param>
internal sealed record ResumePoint(int Next)
{
    // Looking for a line in a gzip file means decompressing all before it. A second match is not
    // worth more than this at every start.
    private const long DeepestSecondMatch = 16 << 20;

    /// <summary>The file that holds the marked line.</summary>
    public LogFile? Holder { get; init; }

    /// <summary>Why lines may be missing between the mark and this point.</summary>
    public LogGap? Gap { get; init; }

    /// <summary>Whether the point was chosen with no regard to any mark.</summary>
    public bool IsFreshStart { get; init; }

    /// <summary>The start of the live file, leaving out all that was rotated before.</summary>
    public static ResumePoint AtLiveFile(LogSnapshot snapshot, LogGap? gap) =>
        new(AfterLastLines(snapshot, snapshot.RotatedCount)) { Gap = gap, IsFreshStart = true };

    /// <summary>
    /// Finds a marked line, in a file with the given head if that is known. Null if no file holds
    /// it.
    /// </summary>
    public static ResumePoint? AtLine(LogSnapshot snapshot, LogMark line, byte[] head)
    {
        // What follows the line in the head may belong to a later file, if the log was
        // truncated and began again in the same way.
        var known = head.AsSpan(0, (int)Math.Min(head.Length, line.Place.Start + line.Length));
        ResumePoint? found = null;
        for (var i = snapshot.Files.Count - 1; i >= 0; i--)
        {
            var file = snapshot.Files[i];
            var headsAgree = file.Head.AsSpan().StartsWith(known) || known.StartsWith(file.Head);
            var isTooDeep =
                found is not null && file.IsGzip && line.Place.Start > DeepestSecondMatch;
            if (!snapshot.HasOwnLines(file) || !headsAgree || isTooDeep || !file.Holds(line))
            {
                continue;
            }

            if (found is not null)
            {
                // Going on from the newer one can miss lines, but never counts one twice.
                var both =
                    $"line {line.Place.Line}, the last one read, "
                    + $"is in both {file.Name} and {found.Holder!.Name}";
                return found with
                {
                    Gap = LogGap.Possible($"{both}, and reading goes on from the second"),
                };
            }

            found = new ResumePoint(i + 1) { Holder = file };
        }

        return found;
    }

    /// <summary>
    /// Finds the end of a rotated file, by its content if possible and otherwise by its time.
    /// </summary>
    public static ResumePoint AtEndOfFile(LogSnapshot snapshot, LogMark end)
    {
        if (end.Length == 0)
        {
            return AtOldestFile(snapshot, end.LastWrite);
        }

        var rotated = snapshot.Rotated.Where(file => file.HasContent).ToList();
        var sameStart = rotated.FindAll(file => end.Begins(file.Head));
        var sameHead = sameStart.FindAll(file => file.Head.Length == end.Length);

        // Compression usually keeps a file's time, which is all we can know of it in a format that
        // we cannot read.
        var sameTime = rotated.FindAll(file =>
            file.State.LastWrite == end.LastWrite && (!file.IsReadable || sameHead.Contains(file))
        );
        var matches = sameHead.Count == 1 ? sameHead : sameTime;
        if (matches.Count == 1)
        {
            return new ResumePoint(snapshot.Files.IndexOf(matches[0]) + 1);
        }

        var likeliest =
            sameStart.Count == 1
                ? sameStart[0]
                : rotated.FindLast(file => file.State.LastWrite <= end.LastWrite);
        var next = likeliest is null ? 0 : snapshot.Files.IndexOf(likeliest) + 1;
        return new ResumePoint(AfterLastLines(snapshot, next))
        {
            Gap = LogGap.Possible(
                "the file that came before is no longer beside it as it was, "
                    + "so a later one may have gone too"
            ),
        };
    }

    /// <summary>A mark for this point, for when no line leads to it.</summary>
    public LogMark ToMark(LogSnapshot snapshot)
    {
        if (Next > 0)
        {
            return snapshot.Files[Next - 1].EndMark;
        }

        var lastRotation = snapshot
            .Rotated.Select(file => file.State.LastWrite)
            .DefaultIfEmpty()
            .Max();
        return LogMark.EndOfFile([], lastRotation);
    }

    // With no older file to count from, nothing shows whether rotation has already deleted the
    // first ones.
    private static ResumePoint AtOldestFile(LogSnapshot snapshot, DateTime lastRotation)
    {
        var wasRotated = snapshot.Rotated.Any(file =>
            file.HasContent ? snapshot.HasOwnLines(file) : file.State.LastWrite > lastRotation
        );
        var gap = LogGap.Possible(
            "it was rotated before its first line was read. "
                + "All the rotated files are read, but an earlier one may have been deleted"
        );
        return new ResumePoint(0) { Gap = wasRotated ? gap : null };
    }

    // Steps back over empty files and copies, which cannot be marked.
    private static int AfterLastLines(LogSnapshot snapshot, int next)
    {
        while (next > 0 && !snapshot.HasOwnLines(snapshot.Files[next - 1]))
        {
            next--;
        }

        return next;
    }
}
