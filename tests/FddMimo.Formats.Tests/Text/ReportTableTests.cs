namespace FddMimo.Formats.Tests.Text;

public sealed class ReportTableTests
{
    [Fact]
    public void Leading_zeros_and_the_empty_report_survive()
    {
        using var folder = new TempFolder();
        ReportTable.Write(folder["r.csv"], [("=a", "0010"), ("b", "")]);
        Assert.Equal("user,bits\n'=a,0010\nb,\n", File.ReadAllText(folder["r.csv"]));
        Assert.Equal([("=a", "0010", 2), ("b", "", 3)], ReportTable.Read(folder["r.csv"]));
    }

    [Theory]
    [InlineData("a,01\nb,1\na,10\n", "line 4: user 'a' already has a report on line 2")]
    [InlineData("a,1.01E+14\n", "the report of user 'a' is '1.01E+14'")]
    [InlineData("", "no rows")]
    public void A_faulty_report_is_refused_by_name(string rows, string cause)
    {
        using var folder = new TempFolder();
        Samples.AssertRefused(() => ReportTable.Read(folder.Write("r.csv", "user,bits\n" + rows)), cause);
    }
}
