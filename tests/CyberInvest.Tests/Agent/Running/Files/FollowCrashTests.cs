using CyberInvest.Agent;

namespace CyberInvest.Tests.Agent.Running.Files;

/// <summary>
/// Writes, rotates and crashes at random between any two of the follower's file operations.
/// </summary>
public sealed class FollowCrashTests
{
    private const int Seeds = 120;
    private const int RotationsPerSeed = 8;

    [Theory]
    [InlineData(LogHazard.None)]
    [InlineData(LogHazard.ShortRetention)]
    [InlineData(LogHazard.UnreadableCompression)]
    [InlineData(LogHazard.DeletedFile)]
    [InlineData(LogHazard.IdenticalLines)]
    public void Every_record_counts_once_or_a_gap_is_reported_in_its_place(LogHazard hazard)
    {
        var crashes = 0;
        var lost = 0;
        for (var seed = 0; seed < Seeds; seed++)
        {
            var trial = new Trial(seed, hazard);
            trial.Run();
            lost += trial.CountReportedLosses();
            crashes += trial.Crashes;
        }

        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{hazard}: {crashes} crashes, {lost} records lost in reported gaps"
        );
        Assert.True(crashes >= 1000, $"only {crashes} crashes");
        Assert.Equal(hazard != LogHazard.None, lost > 0);
    }

    private sealed class Trial
    {
        private readonly MemoryFileSystem _folder = new();
        private readonly RecordingListener _listener = new();
        private readonly int _seed;
        private readonly LogHazard _hazard;
        private readonly Random _random;
        private readonly RotatingLog _log;

        // How many of the follower's operations pass, on average, between two changes to the log
        // and between two crashes.
        private readonly int _changeEvery;
        private readonly int _crashEvery;
        private int _firstRecord;
        private bool _hasOlderFiles;
        private int _checkpoint;

        public Trial(int seed, LogHazard hazard)
        {
            _seed = seed;
            _hazard = hazard;
            _random = new Random(seed);
            _log = new RotatingLog(_folder, _random, hazard);
            _changeEvery = _random.GetItems([3, 20, 60], 1)[0];
            _crashEvery = _random.GetItems([40, 150, 600], 1)[0];
        }

        public int Crashes { get; private set; }

        public void Run()
        {
            var follower = StartForTheFirstTime();
            _folder.BeforeOperation = Interfere;
            while (_log.Rotations < RotationsPerSeed)
            {
                try
                {
                    if (follower.Read() == FollowState.Waiting)
                    {
                        Advance(steps: 2);
                    }

                    if (_random.Next(2) == 0)
                    {
                        _checkpoint = _random.Next(_checkpoint, _listener.Events.Count + 1);
                    }
                }
                catch (OperationCanceledException)
                {
                    follower.Dispose();
                    follower = Restart();
                }
            }

            _folder.BeforeOperation = () => { };
            _log.Settle();
            _log.WriteRecord();
            _listener.ReadToEnd(follower);
            follower.Dispose();
            Assert.Equal(0, _folder.OpenHandles);
        }

        /// <summary>
        /// Fails if a record is repeated, out of order, or missing with no gap reported between its
        /// neighbours.
        /// </summary>
        public int CountReportedLosses()
        {
            var expected = _firstRecord;
            var lost = 0;
            var isAfterGap = false;
            foreach (var seen in _listener.Events)
            {
                isAfterGap |= seen.Gap is not null;
                var number = seen.Line is null ? null : RotatingLog.NumberOf(seen.Line);
                if (number is null)
                {
                    continue;
                }

                var mayBeLost = isAfterGap && _hazard != LogHazard.None;
                Check(
                    number == expected || (number > expected && mayBeLost),
                    $"record {number} came in place of {expected}"
                );
                lost += number.Value - expected;
                expected = number.Value + 1;
                isAfterGap = false;
            }

            Check(
                expected == _log.Records || (isAfterGap && _hazard != LogHazard.None),
                $"record {expected} never came"
            );
            if (_hazard == LogHazard.None)
            {
                // Only a log with no past leaves room for doubt.
                Check(
                    !_listener.Gaps.Any(gap => gap.IsCertain || _hasOlderFiles),
                    "a gap was reported where there is none"
                );
            }

            return lost;
        }

        private void Check(bool condition, string problem)
        {
            if (!condition)
            {
                var history = _listener.Events.Select(seen =>
                    seen.Gap?.Description ?? seen.Line?.Split(',')[0] ?? "moved"
                );
                Assert.Fail(
                    $"Seed {_seed}: {problem}.\n{string.Join('\n', history)}\n{string.Join(' ', _folder.Files.Keys)}"
                );
            }
        }

        private LogFollower StartForTheFirstTime()
        {
            // With no older file, nothing shows that a header will come again, which makes it one
            // of the identical lines.
            var fewest = _log.HasHeader && _hazard == LogHazard.None ? 1 : 0;
            for (var older = _random.Next(fewest, 3); older > 0; older--)
            {
                _log.WriteRecord();
                _log.RotateAtOnce();
                _hasOlderFiles = true;
            }

            _firstRecord = _log.Records;
            if (_random.Next(2) == 0)
            {
                _log.WriteRecord();
            }

            var follower = Follow();
            follower.Read();
            _checkpoint = _listener.Events.Count;
            return follower;
        }

        private LogFollower Restart()
        {
            Crashes++;
            _listener.Events.RemoveRange(_checkpoint, _listener.Events.Count - _checkpoint);
            if (_random.Next(10) == 0)
            {
                Advance(_random.Next(100));
            }

            return Follow();
        }

        private LogFollower Follow() =>
            new(RotatingLog.Name, _listener.Position, _listener, _folder);

        private void Interfere()
        {
            if (_random.Next(_crashEvery) == 0)
            {
                throw new OperationCanceledException();
            }

            if (_random.Next(_changeEvery) == 0)
            {
                // Now and then whole rotations fit between two operations.
                Advance(_random.Next(40) == 0 ? _random.Next(60) : 1);
            }
        }

        private void Advance(int steps)
        {
            for (var step = 0; step < steps; step++)
            {
                _log.Step();
            }
        }
    }
}
