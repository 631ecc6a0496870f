using System.Numerics;
using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Feedback;
using FddMimo.Feedback.AngleDelay;
using FddMimo.Numerics;
using static FddMimo.Tests.Estimation.Wideband.WidebandCases;

namespace FddMimo.Tests.Feedback.AngleDelay;

public class AngleDelayTests
{
    private static readonly AngleDelayScheme Scheme = new();

    [Fact]
    public void Every_code_word_stands_for_a_sequence_that_encodes_to_it()
    {
        LaplaceCode[] codes = [new(6), new(1.3), new(0.4), new(0.4)];
        for (int word = 0; word < 1024; word++)
        {
            BigInteger rest = word, reading = 1024, first = 0, writing = 1024;
            foreach (LaplaceCode code in codes)
            {
                int value = code.Read(ref rest, ref reading);
                Assert.Equal(value, code.Write(value, ref first, ref writing));
            }

            Assert.Equal((word, reading), (first + rest, writing));
            Assert.True(rest >= 0 && rest < reading);
        }
    }

    [Fact]
    public void A_value_too_rare_for_the_words_left_is_sent_as_a_smaller_one()
    {
        var code = new LaplaceCode(1);
        BigInteger first = 0, open = 64, again = 64;
        int sent = code.Write(-500, ref first, ref open);
        Assert.InRange(sent, -5, -2);
        Assert.Equal(sent, code.Read(ref first, ref again));
    }

    [Theory]
    [InlineData(24)]
    [InlineData(80)]
    [InlineData(240)]
    public void Gaussian_coefficients_are_sent_within_2_dB_of_the_rate_distortion_bound(int bits)
    {
        double[] variances = [.. Enumerable.Range(0, 32).Select(i => Math.Pow(0.8, i))];
        var quantizer = new CoefficientQuantizer(variances, bits, 0);
        double water = 1, lost = 0, total = 0;
        while (variances.Sum(variance => Math.Max(0, Math.Log2(variance / water))) < bits)
        {
            water *= 0.99;
        }

        var random = new DropRandom(1, 0);
        for (int trial = 0; trial < 100; trial++)
        {
            Complex[] truth = [.. variances.Select(random.ComplexNormal)];
            ComplexMatrix sent = ComplexMatrix.FromRow(quantizer.Decode(quantizer.Encode(truth.AsSpan(0, quantizer.Measured))).Means), all = ComplexMatrix.FromRow(truth);
            total += all.Energy();
            lost += all.Energy() - (all.Row(0).Slice(0, sent.Columns).DotConjugate(sent.Row(0)).Energy() / sent.Energy());
        }

        // The free common factor is worth a few bits, so the bound for the plain vector can be passed a little.
        Assert.InRange(Scalars.PowerToDb(lost / total / (variances.Sum(variance => Math.Min(variance, water)) / variances.Sum())), -1, 2);
    }

    [Theory]
    [InlineData("cdl-c")]
    [InlineData("cdl-d")]
    public void Reports_have_exactly_the_budget_and_more_bits_come_closer(string model)
    {
        var link = new RadioLink(Panel);
        (UserChannel User, UplinkEstimate Uplink)[] users = [.. CdlUsers(model, Panel).Select(user => (user, Estimate(user.Uplink, link, link.UplinkNoise)))];
        double last = 0;
        foreach (int bits in new[] { 0, 15, 60, 200, 2000 })
        {
            double sgcs = users.Average(each =>
            {
                FeedbackPlan plan = Scheme.Plan(each.Uplink, Panel with { Bits = bits });
                (int sent, IReadOnlyList<Belief> beliefs) = Run(plan, each.User, link);
                Assert.Equal(bits, sent);
                Assert.Equal((bits > 0, bits > 0), (plan.Pilots.DedicatedSymbols > 0, plan.ControlBits > 0));
                Assert.InRange(beliefs[0].Errors.Rows, 1, link.Array.Ports);
                return Sgcs(beliefs, each.User.Downlink);
            });
            Assert.InRange(sgcs, last, 1);
            last = sgcs;
        }

        Assert.InRange(last, 0.99, 1);
    }

    [Fact]
    public void The_error_covariance_is_about_as_large_as_the_real_error()
    {
        Settings settings = Panel with { Bits = 60, Users = 16 };
        var link = new RadioLink(settings);
        (double believed, double real) = (0, 0);
        foreach (UserChannel user in CdlUsers("cdl-b", settings))
        {
            IReadOnlyList<Belief> beliefs = Run(Scheme.Plan(Estimate(user.Uplink, link), settings), user, link).Beliefs;
            believed += beliefs.Sum(belief => belief.Errors.Energy()) / beliefs.Sum(belief => belief.Errors.Energy() + belief.MeanRow.Energy());
            real += 1 - Sgcs(beliefs, user.Downlink);
        }

        Assert.InRange(believed / real, 0.67, 1.5);
    }

    [Theory]
    [InlineData(1, 1, 1, true)]
    [InlineData(1, 1, 1, false)]
    [InlineData(2, 2, 6, true)]
    [InlineData(2, 2, 6, false)]
    public void Sparse_channels_work_at_every_budget(int rows, int polarizations, int subcarriers, bool exact)
    {
        var settings = new Settings { Columns = 32, Rows = rows, Polarizations = polarizations, Subcarriers = subcarriers, Users = 4, DownlinkDbm = 100 };
        var link = new RadioLink(settings);
        foreach (UserChannel user in new SparseSource().Draw(settings, link, new DropRandom(1, 0)))
        {
            UplinkEstimate uplink = exact ? new UplinkEstimate(link, user.UplinkPaths!) : Estimate(user.Uplink, link);
            foreach (int bits in Enumerable.Range(0, 12).Append(65).Append(2000))
            {
                (int sent, IReadOnlyList<Belief> beliefs) = Run(Scheme.Plan(uplink, settings with { Bits = bits }), user, link);
                Assert.Equal(bits, sent);
                Assert.InRange(Sgcs(beliefs, user.Downlink), bits == 2000 ? 0.9999 : bits == 65 ? 0.98 : 0, 1 + 1e-9);
                Assert.True(double.IsFinite(beliefs[0].Errors.Energy()));
            }

            Assert.Equal(5 * uplink.Paths.Count, Run(Scheme.Plan(uplink, settings with { BitsPerPath = 5 }), user, link).Bits);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    public void A_user_with_no_component_gets_no_pilots_and_no_mean(double noise)
    {
        var link = new RadioLink(Panel);
        FeedbackPlan plan = Scheme.Plan(Estimate(new ComplexMatrix(24, 32), link, noise), Panel with { Bits = 40 });
        (int sent, IReadOnlyList<Belief> beliefs) = Run(plan, CdlUsers("cdl-a", Panel)[0], link);
        Assert.Equal((40, 0, 24, 0.0), (sent, plan.Pilots.DedicatedSymbols, beliefs.Count, beliefs[0].MeanRow.Energy()));
        Assert.InRange(beliefs[0].Errors.Energy(), 0, 32 * noise);
    }

    [Fact]
    public void Pilots_are_unit_beams_so_they_deliver_no_more_than_the_channel_holds()
    {
        var link = new RadioLink(Panel);
        UserChannel user = CdlUsers("cdl-c", Panel)[0];
        ComplexMatrix received = Scheme.Plan(Estimate(user.Uplink, link), Panel with { Bits = 2000 }).Pilots.Receive(user, 0, new DropRandom(1, 0));
        Assert.InRange(received.Energy() / user.Downlink.Energy(), 0.98, 1 + 1e-9);
    }
}
