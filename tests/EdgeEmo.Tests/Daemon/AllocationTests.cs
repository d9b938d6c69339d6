using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Publishers;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Devices.Simulation;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Tests.Daemon;

[Collection(Alone.Name)]
public sealed class AllocationTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task FromEncryptedReportToStateJsonNoThreadAllocates(bool isCalibrated)
    {
        using var gate = new SecondGate();
        await using var rig = new PipelineRig(new SimulatedSource(seed: 2), services =>
            services.AddSingleton<IEngineTap>(gate).AddSingleton<JsonOutput>()
        );
        var output = rig.Get<JsonOutput>();
        await rig.StartAsync<PresentWearer>();
        await rig.StartAsync<JsonOutput>();
        await rig.StartEegAsync();
        try
        {
            gate.Pass(seconds: 30);
            if (isCalibrated)
            {
                await CalibrateAsync(rig, gate);
            }

            // Warm: the queues have grown to their size.
            gate.Pass(seconds: 600);
            var answeredBefore = output.Answered;
            Assert.Equal(0, Allocations.OnEveryThread(() => gate.Pass(seconds: 120)));
            await Wait.UntilAsync(() => output.Answered - answeredBefore > 100, "the output to catch up");
            Assert.Equal(isCalibrated ? "tangent-knn" : "threshold", output.Method);
        }
        finally
        {
            gate.Open();
        }
    }

    private static async Task CalibrateAsync(PipelineRig rig, SecondGate gate)
    {
        var started = await rig.Get<RequestRouter>()
            .HandleAsync("calibrate", """{"seconds":10,"rest_seconds":0}"""u8.ToArray());
        Assert.Null(started.Error);
        while (rig.Get<CalibrationEvents>().Progress.Phase is not (CalibrationPhase.Done or CalibrationPhase.Failed))
        {
            gate.Pass(seconds: 1);
            await Task.Delay(1);
        }
    }

    /// <summary>Holds the engine thread at the end of a second, so that a test can let an exact number pass.</summary>
    private sealed class SecondGate : IEngineTap, IDisposable
    {
        private readonly AutoResetEvent _go = new(false);
        private readonly AutoResetEvent _done = new(false);
        private long _secondsLeft = 1;
        private bool _hasFirstSecondEnded;

        public void Pass(int seconds)
        {
            _hasFirstSecondEnded = _hasFirstSecondEnded || _done.WaitOne(Wait.Deadline);
            Volatile.Write(ref _secondsLeft, seconds);
            _go.Set();
            Assert.True(_done.WaitOne(Wait.Deadline));
        }

        public void Open()
        {
            Volatile.Write(ref _secondsLeft, long.MaxValue);
            _go.Set();
        }

        public void OnSecond(in LiveState live, EegWindow raw)
        {
            if (Interlocked.Decrement(ref _secondsLeft) == 0)
            {
                _done.Set();
                _go.WaitOne();
            }
        }

        public void Dispose()
        {
            _go.Dispose();
            _done.Dispose();
        }
    }

    private sealed class JsonOutput(StateFeed states, HealthTracker health) : StateConsumer("test", states, health)
    {
        private readonly StateJson _json = new("sim", Palette.Default);

        public long Answered { get; private set; }

        public string? Method { get; private set; }

        public override void Dispose()
        {
            _json.Dispose();
            base.Dispose();
        }

        protected override void OnState(in LiveState live)
        {
            Answered += _json.Write(live).IndexOf("\"reason\":null"u8) > 0 ? 1 : 0;
            Method = live.State.Method;
        }
    }
}
