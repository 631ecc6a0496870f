using static FddMimo.Formats.Tests.Samples;

namespace FddMimo.Formats.Tests.Text;

public sealed class CsvMatrixTests : IDisposable
{
    private static readonly NumericArray Clean = new([2, 3], [1, -0.5, 0, 250, 3, 0.001], [2, -0.25, 4, -1, 0, 7]);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("1+2i,-0.5-0.25i,0+4i\n250-1i,3+0i,0.001+7i\n", 0)]
    [InlineData("1+2i,-.5-.25i,4i\r\n250-i,3,1e-3+7I", 0)]
    [InlineData("# H\n (1.0e+00+2.0e+00j)  (-5.0e-01+-2.5e-01j)  (0+4j)\n (2.5e+02-1j)  (3+0j)  (1e-03+7j)\n", 0)]
    [InlineData("1.0 + 2.0im\t-0.5 - 0.25im\t0.0 + 4.0im\n250.0 - 1.0im\t3.0 + 0.0im\t0.001 + 7.0im\n", 0)]
    [InlineData("   1 + 2i  -0.5 - 0.25i   0 + 4i\n 250 - 1i   3 + 0i   0.001 + 7i\n", 0)]
    [InlineData("sep=;\n1+2i;−0,5−0,25i;4i;\n;;;\n250-1i;3;0,001+7i;\n", 0)]
    [InlineData("1+2i,\"-0,5-0,25i\",4i\n250-1i,3,\"0,001+7i\"\n", 0)]
    [InlineData("Channel; run 3\nant1,ant2,ant3\n1+2i,-0.5-0.25i,4i\n250-1i,3,0.001+7i\n", 1)]
    [InlineData("0,1,2\n(1+2j),(-0.5-0.25j),4j\n(250-1j),(3+0j),(0.001+7j)\n", 1)]
    [InlineData(",0,1,2\n0,(1+2j),(-0.5-0.25j),4j\n1,(250-1j),(3+0j),(0.001+7j)\n", 2)]
    [InlineData("kim,1+2i,-0.5-0.25i,4i\nlee,250-1i,3,0.001+7i\n", 1)]
    public void Each_programs_way_gives_the_clean_matrix_and_names_what_it_passes_over(string text, int warnings)
    {
        string path = _folder.Write("h.csv", text);
        Assert.True(ArrayFile.IsArrayFile(path));
        var file = ArrayFile.Open(path);
        AssertSame(Clean, file.Numeric(""));
        Assert.Equal(warnings, file.Warnings.Count);
    }

    [Theory]
    [InlineData("1+2i,3+4i\n5+6i\n", "line 2: the row has 1 cells and the first has 2")]
    [InlineData("1+2i,3+4k\n5+6i,1\n", "line 1: cell 2 is '3+4k'")]
    [InlineData("1+2i,,3\n5+6i,1,2\n", "line 1: cell 2 is ''")]
    [InlineData("1+2i,NaN\n", "not a finite number")]
    [InlineData("1+2i,1e999+1i\n", "not a finite number")]
    [InlineData("1,5+2,5i,3\n", "line 1: cell 2 is '5+2'")]
    [InlineData("#DIV/0!,1+2i\n3+4i,5+6i\n", "line 1: cell 1 is '#DIV/0!'")]
    [InlineData("1+2i,3+4i\n#N/A,#N/A\n", "line 2: cell 1 is '#N/A'")]
    [InlineData("(nan+nanj),(nan+nanj)\n(1+2j),(3+4j)\n", "line 1: cell 1 is '(nan+nanj)'")]
    [InlineData("NaN,1+2i\nInf+0i,3+4i\n", "line 1: cell 1 is 'NaN'")]
    [InlineData("1+2i,(0.5)\n", "line 1: cell 2 is '(0.5)'")]
    public void A_faulty_matrix_is_refused_with_the_place(string text, string cause) =>
        AssertRefused(() => ArrayFile.Open(_folder.Write("h.csv", text)), "h.csv", cause);

    [Theory]
    [InlineData("0,1,2,3\n0.5,-1.0,2e-06,4.0\n", new[] { 0.5, -1, 2e-6, 4 }, 1)]
    [InlineData("0,1,2,3\n4,5,6,7.5\n", new[] { 0, 1, 2, 3, 4, 5, 6, 7.5 }, 0)]
    public void The_column_numbers_of_pandas_are_no_row_of_a_real_matrix(string text, double[] values, int warnings)
    {
        var file = ArrayFile.Open(_folder.Write("h.csv", text), realText: true);
        Assert.Equal(values, file.Numeric("").Re);
        Assert.Equal(warnings, file.Warnings.Count);
    }

    [Fact]
    public void Tables_are_not_taken_for_matrices()
    {
        string table = _folder.Write("t.csv", "user,angle_deg,gain_db\n1+2i,10,-90\n");
        Assert.False(ArrayFile.IsArrayFile(table));
        AssertRefused(() => ArrayFile.Open(table, realText: true), "not a MAT");

        // Real numbers alone could be a path table without its header, so they are a matrix only once their axes are named.
        string real = _folder.Write("r.csv", "1,2,3,4\n");
        Assert.False(ArrayFile.IsArrayFile(real));
        AssertSame(new([1, 2], [1, 3], [2, 4]), NumericArray.From(Matrices(real, null, "users,antennas,parts")[0]));
    }
}
