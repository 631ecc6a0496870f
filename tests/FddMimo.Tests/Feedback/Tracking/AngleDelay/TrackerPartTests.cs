using System.Numerics;
using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Feedback;
using FddMimo.Feedback.Tracking;
using FddMimo.Numerics;
using FddMimo.Simulation;

namespace FddMimo.Tests.Feedback.Tracking.AngleDelay;

public class TrackerPartTests
{
    private const double PeriodS = 5e-3;

    private static readonly Settings Linear = new() { Antennas = 16, Users = 1, Bits = 24 };

    [Fact]
    public void Doppler_shifts_are_found_through_the_oscillator_and_across_a_missed_sounding()
    {
        double[] shiftsRadPerS = [-150, 20, 290];
        int[] slots = [0, 1, 2, 3, 5, 6, 7, 8, 9];
        var random = new DropRandom(5, 0);
        var gains = new ComplexMatrix(3, slots.Length);
        for (int t = 0; t < slots.Length; t++)
        {
            Complex oscillator = random.Phasor();
            for (int k = 0; k < 3; k++)
            {
                gains[k, t] = oscillator * (k + 1) * Scalars.Phasor(shiftsRadPerS[k] * slots[t] * PeriodS);
            }
        }

        Doppler[] found = DopplerFit.Of(gains, [0, 0, 0], PeriodS, [(0, 4), (4, 5)]);
        Assert.Equal(170, found[1].ShiftRadPerS - found[0].ShiftRadPerS, 6);
        Assert.Equal(270, found[2].ShiftRadPerS - found[1].ShiftRadPerS, 6);
    }

    [Fact]
    public void The_predictor_of_one_ray_solves_the_yule_walker_equations()
    {
        var link = new RadioLink(Linear);
        var window = new SoundingWindow();
        window.Add(Rays(link, 0, 1), 0);
        Scatterers scatterers = ScattererFit.Of(link, window, new UplinkComponents(link, 0.01));
        Predictor predictor = new ChannelModel(link, scatterers).Predictor(PeriodS, 2 * PeriodS);

        double Rho(int periods) => scatterers.Components[0].Doppler.Correlation(periods * PeriodS).Real;
        double now = (Rho(2) - (Rho(1) * Rho(3))) / (1 - (Rho(1) * Rho(1)));
        double before = (Rho(3) - (Rho(1) * Rho(2))) / (1 - (Rho(1) * Rho(1)));
        Assert.Equal(now, predictor.Adjoint[0, 0].Real, 4);
        Assert.Equal(before, predictor.Adjoint[1, 0].Real, 4);
        Assert.Equal(16 * (1 - (now * Rho(2)) - (before * Rho(3))), predictor.Drift[0, 0].Real, 4);
    }

    [Fact]
    public void The_beams_to_transmit_have_unit_norm_deliver_the_pilots_and_span_what_is_charged()
    {
        var simulator = new Simulator(Drops.Scenario(TrackedRun.Cdl + "users=16 bits=60 speed_kmh=3 schemes=perfect+zf"));
        Settings settings = simulator.Grid[0].Settings;
        Cell start = Cell.Draw(simulator.Source, settings, 1, 0);
        IChannelTracker tracker = new TrackedAngleDelayScheme().Start(start.Link, settings);
        int fewestSamples = int.MaxValue;
        for (int report = 0; report < 4; report++)
        {
            Cell cell = start.At(report * PeriodS);
            tracker.Hear(cell.Uplink(0), report * PeriodS);
            ReportRequest request = tracker.Request(report * PeriodS);
            IReadOnlyList<ComplexMatrix> beams = request.Pilots.Beams(cell.Link);
            ComplexMatrix received = request.Pilots.Receive(cell.Channels[0], 0, new DropRandom(1, 0));
            ComplexMatrix byWeights = DownlinkPilots.Beamformed(beams).Receive(cell.Channels[0], 0, new DropRandom(1, 0));
            byWeights.AddScaled(-1, received);
            Assert.InRange(byWeights.Energy(), 0, 1e-12 * received.Energy());
            Assert.All(beams, beam => Assert.Equal(1, beam.Energy(), 6));

            int[] samples = [.. beams.Select(beam => Enumerable.Range(0, beam.Rows).Count(f => beam.Row(f).Energy() > 0))];
            Assert.Equal(samples.Sum() / 24.0, request.Pilots.DedicatedSymbols, 9);
            fewestSamples = Math.Min(fewestSamples, samples[0]);
            tracker.Receive(request.Encode(received));
        }

        Assert.InRange(fewestSamples, 6, 12);
    }

    [Fact]
    public void Beams_given_as_weights_come_back_scaled_to_unit_norm()
    {
        var link = new RadioLink(Linear with { Antennas = 2 });
        ComplexMatrix beam = DownlinkPilots.Beamformed([ComplexMatrix.FromRow([3, new Complex(0, 4)])]).Beams(link).Single();
        Assert.Equal([0.6, new Complex(0, 0.8)], beam.Row(0).ToArray());
        Assert.Empty(DownlinkPilots.PerPort.Beams(link));
    }

    [Fact]
    public void Asking_for_beliefs_changes_nothing()
    {
        Assert.Equal(LastMean(asks: false), LastMean(asks: true));

        static Complex[] LastMean(bool asks)
        {
            var link = new RadioLink(Linear);
            IChannelTracker tracker = new TrackedAngleDelayScheme().Start(link, Linear);
            for (int report = 0; report < 9; report++)
            {
                Exchange(tracker, link, report * PeriodS);
                for (int ahead = 0; asks && ahead < 9; ahead++)
                {
                    _ = tracker.Beliefs((report * PeriodS) + (ahead * 1.3e-3));
                }
            }

            return tracker.Beliefs(0.05)[0].Mean();
        }
    }

    [Fact]
    public void Old_soundings_are_let_go()
    {
        var link = new RadioLink(Linear);
        IChannelTracker tracker = new TrackedAngleDelayScheme().Start(link, Linear);
        WeakReference[] heard = [.. Enumerable.Range(0, 100).Select(report => Exchange(tracker, link, report * PeriodS))];
        GC.Collect();
        Assert.InRange(heard.Count(response => response.IsAlive), 1, 24);
        GC.KeepAlive(tracker);
    }

    [Fact]
    public void Calls_out_of_order_and_bad_values_are_refused()
    {
        var link = new RadioLink(Linear);
        IChannelTracker tracker = new TrackedAngleDelayScheme().Start(link, Linear);
        Assert.Throws<InvalidOperationException>(() => tracker.Request(0));
        Assert.Throws<InvalidOperationException>(() => tracker.Beliefs(0));
        Assert.Throws<ArgumentException>(() => tracker.Hear(Rays(new RadioLink(Linear with { Antennas = 8 }), 0, 3), 0));
        tracker.Hear(Rays(link, 1, 3), 1);
        Assert.Throws<ArgumentOutOfRangeException>(() => tracker.Hear(Rays(link, 0, 3), 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => tracker.Request(double.NaN));

        ReportRequest request = tracker.Request(1);
        Assert.Throws<ArgumentException>(() => request.Encode(new ComplexMatrix(1, 50)));
        Assert.Throws<ArgumentException>(() => tracker.Receive(BitReport.Parse("01")));
        Assert.Throws<ArgumentOutOfRangeException>(() => tracker.Beliefs(0.5));
        tracker.Receive(BitReport.Parse(new string('1', 24)));
        Assert.Throws<InvalidOperationException>(() => tracker.Receive(BitReport.Parse(new string('1', 24))));
    }

    /// <summary>One sounding and one report of three turning rays. It gives a weak reference to the sounding's response.</summary>
    private static WeakReference Exchange(IChannelTracker tracker, RadioLink link, double timeS)
    {
        UplinkEstimate sounding = Rays(link, timeS, 3);
        tracker.Hear(sounding, timeS);
        ReportRequest request = tracker.Request(timeS);
        var channel = new UserChannel(link, sounding.Paths, Rays(link, 1.2 * timeS, 3).Paths.Gains);
        tracker.Receive(request.Encode(request.Pilots.Receive(channel, 0, new DropRandom(1, 0))));
        return new WeakReference(sounding.Response);
    }

    private static UplinkEstimate Rays(RadioLink link, double timeS, int count)
    {
        var gains = new ComplexMatrix(count, 1);
        for (int k = 0; k < count; k++)
        {
            gains[k, 0] = Scalars.Phasor(k + (40 * k * timeS)) / (k + 1);
        }

        return new UplinkEstimate(link, new PathSet([.. Enumerable.Range(0, count).Select(k => new PathGeometry(0.3 * k))], gains));
    }
}
