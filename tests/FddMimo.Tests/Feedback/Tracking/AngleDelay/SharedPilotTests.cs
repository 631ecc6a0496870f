using System.Numerics;
using FddMimo.Channels;
using FddMimo.Feedback;
using FddMimo.Feedback.Tracking;
using FddMimo.Numerics;
using FddMimo.Simulation;

namespace FddMimo.Tests.Feedback.Tracking.AngleDelay;

public class SharedPilotTests
{
    private const double PeriodS = 5e-3;
    private const string Small = "preset=dense-urban sites=7 users=2 columns=4 subcarriers=24 bits=90 combination=1 ";

    [Fact]
    public void A_user_that_has_only_its_control_bits_and_its_pilots_sends_the_same_reports()
    {
        (Cell start, Settings settings) = Draw(Small);
        RadioLink link = start.Link;
        var exchange = new SharedExchange(link, settings);
        var station = new AngleDelayTracker(link, settings, exchange);
        var user = new TwinFilter(link, PeriodS);
        var sent = new BitReport();
        List<int> withNews = [];
        for (int report = 0; report < 18; report++)
        {
            Cell cell = start.At(report * PeriodS);
            station.Hear(cell.Uplink(0), report * PeriodS);
            ReportRequest request = station.Request(report * PeriodS);

            BitReport control = BitReport.Parse(exchange.Control.ToString());
            var message = ControlMessage.Unpack(control, link, 4);
            Assert.Equal((request.ControlBits, request.ControlBits), (control.Length, control.FurthestRead));
            withNews.AddRange(message.News is null ? [] : [report]);
            if (message.Arrived)
            {
                user.Apply(sent);
            }

            TwinQuestion question = user.Ask(report * PeriodS, message.News, 90, link.DownlinkNoise);
            sent = cell.Report(0, new ReportRequest(DownlinkPilots.PerPort, question.Answer));
            Assert.Equal(cell.Report(0, request).ToString(), sent.ToString());
            Assert.Equal(90, sent.Length);
            if (report % 5 != 2)
            {
                station.Receive(sent);
            }

            _ = station.Beliefs((report * PeriodS) + 4e-3);
        }

        Assert.Equal([0, 1, 3, 7, 15], withNews);
    }

    [Fact]
    public void After_the_first_a_report_does_not_depend_on_the_oscillator_and_bad_pilots_are_refused()
    {
        (Cell start, Settings settings) = Draw(Small);
        IChannelTracker tracker = FeedbackSchemes.TrackedAngleDelay.Start(start.Link, settings);
        tracker.Hear(start.Uplink(0), 0);
        tracker.Receive(start.Report(0, tracker.Request(0)));
        ReportRequest request = tracker.Request(PeriodS);
        ComplexMatrix received = Semidefinite.Stack([.. start.At(PeriodS).Seen(0).Antennas.Select(antenna => antenna.Downlink)]);
        Assert.Equal(request.Encode(received).ToString(), request.Encode(received.Times(Scalars.Phasor(2))).ToString());
        Assert.Throws<ArgumentException>(() => request.Encode(start.Seen(0).Downlink));
        Assert.Throws<ArgumentException>(() => request.Encode(received.Times(double.NaN)));
    }

    [Fact]
    public void With_many_bits_the_layers_of_still_users_become_their_true_eigenvectors()
    {
        IReadOnlyList<ResultRow> rows = Drops.Simulate(
            Small + "speed_kmh=0 feedback_delay_ms=0 reports=10 bits=800 drops=2 schemes=perfect+robust,tracked-angle-delay+robust");
        Assert.InRange(rows[1].Sgcs, 0.95, 1);
        Assert.InRange(rows[1].SumRate / rows[0].SumRate, 0.97, 1.01);
        Assert.Equal((800, 16), (rows[1].FeedbackBits, rows[1].PilotSymbols), (a, b) => Math.Abs(a.Item1 - b.Item1) + Math.Abs(a.Item2 - b.Item2) < 1e-9);
    }

    [Theory]
    [InlineData("")]
    [InlineData("sites=1 downlink_dbm=80")]
    [InlineData("rows=1 polarizations=1 subcarriers=1 precoding_subcarriers=1 schemes=perfect")]
    public void Signalled_statistics_lose_no_more_than_the_base_station_allows_for(string change)
    {
        (Cell start, _) = Draw(Small + change);
        RadioLink link = start.Link;
        var window = new SoundingWindow();
        Enumerable.Range(0, 4).ToList().ForEach(n => window.Add(start.At(n * PeriodS).Uplink(1), n * PeriodS));
        Scatterers written = ScattererFit.Of(link, window, new UplinkComponents(link, 0.01));
        Scatterers read = ControlMessage.Unpack(new ControlMessage(true, written).Pack(link), link, 4).News!;

        Assert.NotEmpty(read.Components);
        Scatterer[] ranked = [.. written.Components.OrderByDescending(component => component.Energy)];
        double lost = ranked.Skip(read.Components.Count).Sum(component => component.Energy);
        foreach ((Scatterer exact, Scatterer rounded) in ranked.Zip(read.Components))
        {
            Assert.InRange(Math.Log2(rounded.Energy / exact.Energy), -0.5, 0.5);
            Assert.InRange(Math.Log2(rounded.Doppler.SpreadRadPerS / exact.Doppler.SpreadRadPerS), -0.25, 0.25);
            Assert.InRange((rounded.Doppler.ShiftRadPerS - exact.Doppler.ShiftRadPerS) / rounded.Doppler.SpreadRadPerS, -0.5, 0.5);
            lost += exact.Energy * (1 - SquaredCosine(link, exact.Geometry, rounded.Geometry));
        }

        double allowed = ScattererCode.Unsent(link, written, read).Energy() - written.Rest.Energy();
        Assert.InRange(lost / allowed, 0.6, 1.3);
        foreach ((AntennaShare exact, AntennaShare rounded) in written.Antennas.Zip(read.Antennas))
        {
            Assert.InRange(Math.Log2(rounded.Gain / exact.Gain), -0.25, 0.25);
            for (int mode = 0; mode < link.Array.Polarizations; mode++)
            {
                Assert.InRange(rounded.Polarization.Vectors.Row(mode).DotConjugate(exact.Polarization.Vectors.Row(mode)).Energy(), 0.99, 1.001);
            }
        }
    }

    [Fact]
    public void Golomb_fields_are_the_textbook_code_and_carry_any_list()
    {
        var report = new BitReport();
        Array.ForEach([0, 1, 2, 3, 6, 7], count => report.AppendCount(count));
        report.AppendSigned(-3, 1);
        Assert.Equal("1 010 011 00100 00111 0001000 0111".Replace(" ", "", StringComparison.Ordinal), report.ToString());

        var random = new Random(4);
        for (int trial = 0; trial < 50; trial++)
        {
            int[] extraBits = [.. Enumerable.Range(0, trial).Select(_ => random.Next(16))];
            long[] values = [.. extraBits.Select(_ => random.NextInt64(-(1L << trial), 1L << trial))];
            var list = new BitReport();
            list.AppendList(values, extraBits);
            int position = 0;
            Assert.Equal(values, list.ReadList(ref position, extraBits));
            Assert.Equal(list.Length, position);
        }
    }

    private static (Cell Start, Settings Settings) Draw(string scenario)
    {
        var simulator = new Simulator(Drops.Scenario(scenario));
        Settings settings = simulator.Grid[0].Settings;
        return (Cell.Draw(simulator.Source, settings, 3, 0), settings);
    }

    /// <summary>Between the downlink responses of two paths, written out in full.</summary>
    private static double SquaredCosine(RadioLink link, PathGeometry first, PathGeometry second)
    {
        ComplexMatrix Response(PathGeometry path) =>
            new PathSet([path], new ComplexMatrix(1, link.Array.Polarizations) { [0, 0] = 1 }).Response(link, link.DownlinkHz);
        (ComplexMatrix a, ComplexMatrix b) = (Response(first), Response(second));
        Complex inner = Enumerable.Range(0, a.Rows).Aggregate(Complex.Zero, (sum, f) => sum + a.Row(f).DotConjugate(b.Row(f)));
        return inner.Energy() / (a.Energy() * b.Energy());
    }
}
