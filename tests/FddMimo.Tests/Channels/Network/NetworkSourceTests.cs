using System.Numerics;
using FddMimo.Antennas;
using FddMimo.Channels;
using FddMimo.Channels.Network;
using FddMimo.Numerics;
using FddMimo.Simulation;
using MathNet.Numerics;

namespace FddMimo.Tests.Channels.Network;

public class NetworkSourceTests
{
    private const string Small =
        "channel=uma columns=2 rows=2 polarizations=2 subcarriers=4 stacked_elements=4 downtilt_deg=12 indoor_share=0.5";

    [Fact]
    public void The_pattern_of_many_rays_is_that_of_each()
    {
        AntennaArray array = new RadioLink(Resolve(Small)).Array;
        var port = PortPattern.Of(array, Element.Tr38901, 2e9);
        var random = new DropRandom(1, 0);
        double[] azimuths = [.. Enumerable.Range(0, 64).Select(_ => random.Uniform(-9, 9))];
        double[] zeniths = [.. azimuths.Select(_ => random.Uniform(0, Math.PI))];
        double[] powers = [.. azimuths.Select(_ => 1.0)];
        double[] gains = port.Weigh(powers, azimuths, zeniths, 0.5);
        Assert.Equal(gains.Sum(), port.Sums(powers, azimuths, zeniths, [2, 0.5])[1], 1e-11);
        foreach ((int ray, double gain) in gains.Index())
        {
            double stack = array.StackFactor(Math.Cos(zeniths[ray]), 2e9);
            Assert.Equal(stack * stack * ElementPattern.Gain(Element.Tr38901, azimuths[ray] - 0.5, zeniths[ray]), gain, 1e-11);
        }
    }

    [Fact]
    public void A_user_is_attached_exactly_when_no_sector_is_stronger()
    {
        Settings settings = Resolve($"{Small} sites=7");
        var drop = new NetworkDrop(Deployment.Of(settings), new DropRandom(1, 0));
        var port = PortPattern.Of(new RadioLink(settings).Array, Element.Tr38901, 2.14e9);
        int attached = 0;
        for (int user = 0; user < 840; user++)
        {
            SectorPower best = new Reception(drop.User(user), port).All.MaxBy(sector => sector.Mean);
            Assert.Equal(best is { Site: 0, Sector: 0 }, new Reception(drop.User(user), port).PrefersFirstSector());
            attached += best is { Site: 0, Sector: 0 } ? 1 : 0;
        }

        Assert.InRange(attached, 20, 65);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 2)]
    [InlineData(2, 4)]
    public void Responses_and_interference_have_their_mean_powers(int polarizations, int antennas)
    {
        Settings settings =
            Resolve($"{Small} sites=7 users=60 subcarriers=32 subcarrier_khz=9000 polarizations={polarizations} user_antennas={antennas}");
        var link = new RadioLink(settings);
        var port = PortPattern.Of(link.Array, Element.Tr38901, link.DownlinkHz);
        double wanted = 0;
        double unwanted = 0;
        foreach (ServedUser user in NetworkSource.Users(settings, link, new DropRandom(1, 0)))
        {
            UserChannel channel = user.At(0);
            SectorPower own = new Reception(user.User, port).From(0)[0];
            double expected = Enumerable.Range(0, antennas).Sum(antenna => own.On(antenna, polarizations));
            wanted += channel.Antennas.Sum(antenna => antenna.Downlink.Energy()) / (32 * link.Array.Ports * expected) / 60;
            double trace = Enumerable.Range(0, 32).Average(f =>
                Enumerable.Range(0, antennas).Average(a => channel.Interference!.Covariance(f)[a, a].Real));
            unwanted += trace / channel.Interference!.MeanPower / 60;
        }

        Assert.Equal(1, wanted, 0.1);
        Assert.Equal(1, unwanted, 0.06);
    }

    [Fact]
    public void Interference_is_that_of_the_strongest_channels_over_a_floor_and_moves()
    {
        Settings settings = Resolve($"{Small} sites=19 users=1 user_antennas=4 speed_kmh=30");
        ServedUser user = NetworkSource.Users(settings, new RadioLink(settings), new DropRandom(1, 0)).Single();
        double[] floors = [.. Enumerable.Range(0, 2).Select(step =>
        {
            ComplexMatrix covariance = user.At(0).At(0.02 * step).Interference!.Covariance(3);
            ComplexMatrix[][] others = [.. user.Others!.Channels.Select(channel => channel.At(0.02 * step))];
            Complex Rest(int a, int b) =>
                others.Aggregate(covariance[a, b], (rest, g) => rest - (g[a].Row(3).DotConjugate(g[b].Row(3)) / 8));
            Assert.InRange(Rest(0, 3).Magnitude + Rest(2, 1).Magnitude, 0, 1e-12 * user.Others.MeanPower);
            return Rest(1, 1).Real;
        })];
        Assert.Equal(1, floors[0] / floors[1], 1e-9);
        Assert.Equal(1, (floors[0] + user.Others!.Strongest.Sum(sector => sector.Mean)) / user.Others.MeanPower, 1e-9);
    }

    [Theory]
    [InlineData("off")]
    [InlineData("on")]
    public void Interference_keeps_nothing_of_a_larger_array_before_it(string squint)
    {
        foreach (int ports in new[] { 16, 11, 9, 3 })
        {
            Settings settings = Resolve($"channel=uma sites=7 users=1 user_antennas=2 antennas={ports} subcarriers=3 beam_squint={squint}");
            OtherSectors others = NetworkSource.Users(settings, new RadioLink(settings), new DropRandom(1, 0)).Single().Others!;
            ComplexMatrix[][] responses = [.. others.Channels.Select(channel => channel.At(0))];
            for (int f = 0; f < 3; f++)
            {
                Complex sum = responses.Aggregate(Complex.Zero, (total, g) => total + g[0].Row(f).DotConjugate(g[1].Row(f)));
                Assert.InRange((others.At(0).Covariance(f)[0, 1] - (sum / ports)).Magnitude, 0, 1e-12 * others.MeanPower);
            }
        }
    }

    [Fact]
    public void A_strong_direct_ray_points_at_the_user_of_the_map()
    {
        Settings settings = Resolve("channel=rma antennas=32 line_of_sight=always users=40 site_distance_m=1000");
        var source = new NetworkSource(Terrain.Rma);
        var link = new RadioLink(settings);
        NetworkMap map = source.Map(settings, link, new DropRandom(1, 0));
        int hits = source.Draw(settings, link, new DropRandom(1, 0)).Zip(map.Users).Count(pair =>
        {
            (UserChannel channel, UserPlace place) = pair;
            double sideways = (place.Y * Math.Cos(map.BoresightRad)) - (place.X * Math.Sin(map.BoresightRad));
            var steering = new ComplexMatrix(1, 32);
            link.Array.Steer(sideways / double.Hypot(double.Hypot(place.X, place.Y), 33.5), 0, link.DownlinkHz, steering.Row(0));
            return channel.Downlink.Row(0).DotConjugate(steering.Row(0)).Energy() > 0.5 * 32 * channel.Downlink.Energy();
        });
        Assert.InRange(hits, 30, 40);
    }

    [Fact]
    public void Channels_age_as_the_Bessel_function_of_their_own_speed_and_band()
    {
        // Averaged over headings, a ray's correlation is J0(2π v t sin(zenith) / λ), and most rays arrive nearly level.
        const string Moving =
            "channel=umi antennas=8 subcarriers=16 subcarrier_khz=5000 users=400 line_of_sight=never uplink_ghz=1 downlink_ghz=2";
        IReadOnlyList<UserChannel> users = Draw($"{Moving} speed_kmh=300 outdoor_speed_kmh=36");
        double downlink = users.Average(user => Likeness(user.Downlink, user.At(0.004).Downlink));
        double uplink = users.Average(user => Likeness(user.Uplink, user.At(0.004).Uplink));
        Assert.Equal(SpecialFunctions.BesselJ(0, 2 * Math.PI * 0.04 / 0.15), downlink, 0.06);
        Assert.Equal(SpecialFunctions.BesselJ(0, 2 * Math.PI * 0.04 / 0.3), uplink, 0.03);
        Assert.InRange(users.Average(user => Likeness(user.Downlink, user.Uplink)), -0.05, 0.05);

        UserChannel indoors = Draw($"{Moving} users=1 indoor_share=1 outdoor_speed_kmh=36")[0];
        Assert.Equal(1, Likeness(indoors.Downlink, indoors.At(0.004).Downlink), 1e-12);
    }

    [Fact]
    public void With_shared_clusters_only_the_uplink_changes_and_its_shadowing_is_new()
    {
        const string Wide = "channel=uma antennas=16 subcarriers=128 subcarrier_khz=200 users=40 line_of_sight=never";
        IReadOnlyList<UserChannel> rays = Draw(Wide);
        IReadOnlyList<UserChannel> clusters = Draw($"{Wide} reciprocity=clusters");
        Assert.All(rays.Zip(clusters), pair => Assert.Equal(pair.First.Downlink.Row(5).ToArray(), pair.Second.Downlink.Row(5).ToArray()));

        SiteLink[] links = [.. Enumerable.Range(0, 200).Select(user =>
            new NetworkDrop(new Deployment(Terrain.Uma, 2e9), new DropRandom(1, 0)).User(user).Link(0))];
        double[] changesDb = [.. links.SelectMany(link => link.Clusters.DrawPowers(link.Random.Derive("test"))
            .Zip(link.Clusters.Powers, (other, own) => Scalars.PowerToDb(other / own)))];
        Assert.Equal(3 * Math.Sqrt(2), Math.Sqrt(changesDb.Average(change => change * change)), 0.3);
        Assert.NotEqual(rays[0].Uplink[0, 0], clusters[0].Uplink[0, 0]);
    }

    [Theory]
    [InlineData("users=5")]
    [InlineData("user_antennas=4")]
    [InlineData("speed_kmh=50 turn_deg_per_s=20")]
    [InlineData("uplink_ghz=1.7 downlink_ghz=2.14 reciprocity=clusters")]
    [InlineData("columns=4")]
    public void A_user_stays_as_it_is_when_settings_change_that_do_not_concern_it(string change)
    {
        Complex before = Draw($"{Small} sites=7 users=2")[1].Downlink[2, 1];
        Complex after = Draw($"{Small} sites=7 users=2 {change}")[1].Downlink[2, 1];
        Assert.InRange((before - after).Magnitude, 0, 1e-12 * before.Magnitude);
    }

    [Fact]
    public void An_instant_does_not_depend_on_what_was_read_before()
    {
        const string Moving = $"{Small} sites=7 users=2 user_antennas=2 speed_kmh=30";
        IReadOnlyList<UserChannel> read = Draw(Moving);
        _ = (read[0].At(0.3).Interference!.Covariance(0), read[1].Uplink, read[1].At(0.2).Downlink);
        UserChannel first = read[1].At(0.1);
        UserChannel second = Draw(Moving)[1].At(0.1);
        Assert.Equal(first.Interference!.Covariance(1)[0, 1], second.Interference!.Covariance(1)[0, 1]);
        Assert.Equal(first.Antennas[1].Uplink[3, 7], second.Antennas[1].Uplink[3, 7]);
    }

    [Theory]
    [InlineData("channel=uma", 500, 1.95, 2.14)]
    [InlineData("channel=umi downlink_ghz=4.28", 200, 3.9, 4.28)]
    [InlineData("channel=rma uplink_ghz=0.78", 1732, 0.78, 0.856)]
    public void Defaults_suit_the_scenario_and_the_resolved_one_reloads(
        string given, double distanceM, double uplinkGhz, double downlinkGhz)
    {
        var simulator = new Simulator(Drops.Scenario($"{given} antennas=4 users=2"));
        Settings settings = simulator.Grid[0].Settings;
        Assert.Equal((distanceM, uplinkGhz, downlinkGhz), (settings.Propagation.SiteDistanceM, settings.UplinkGhz, settings.DownlinkGhz));
        Scenario resolved =
            simulator.Resolved().Aggregate(new Scenario(), (scenario, entry) => scenario.Set(entry.Setting.Key, entry.Values));
        Assert.Equal(settings, new Simulator(resolved).Grid[0].Settings);
    }

    [Theory]
    [InlineData("delay_spread_ns=100")]
    [InlineData("angle_spread_deg=10")]
    [InlineData("path_loss=uma")]
    [InlineData("phases=traced")]
    [InlineData("boresight_deg=10")]
    [InlineData("element=isotropic sites=7")]
    public void What_the_model_would_pass_over_is_refused(string setting)
    {
        InputException refusal = Assert.Throws<InputException>(() => Resolve($"channel=umi {setting}"));
        Assert.StartsWith(setting.Split('=')[0] + ":", refusal.Message, StringComparison.Ordinal);
    }

    private static Settings Resolve(string settings) => new Simulator(Drops.Scenario($"{settings} schemes=perfect+mrt")).Grid[0].Settings;

    private static IReadOnlyList<UserChannel> Draw(string text)
    {
        Settings settings = Resolve(text);
        return new NetworkSource(settings.Propagation.PathLoss).Draw(settings, new RadioLink(settings), new DropRandom(1, 0));
    }

    /// <summary>The real part of the normalised inner product.</summary>
    private static double Likeness(ComplexMatrix a, ComplexMatrix b) =>
        Enumerable.Range(0, a.Rows).Sum(f => a.Row(f).DotConjugate(b.Row(f)).Real) / Math.Sqrt(a.Energy() * b.Energy());
}
