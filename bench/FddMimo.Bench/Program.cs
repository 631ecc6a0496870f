using FddMimo.Bench;
using FddMimo.Bench.Portable;
using FddMimo.Formats;

// The product's half of bench/run.py. The first argument names a job; all times are in seconds.
var arrays = new List<(string Name, NumericArray Array)>();
switch (args[0])
{
    case "beliefs":
        RichTimings.Measure(Jobs.Load(args[3..]), Jobs.Integer(args[2]), args[1] == "-" ? null : args[1]);
        break;
    case "gemm":
        Jobs.Print(new { seconds = SolverTimings.GemmSeconds() });
        break;
    case "threads":
        RunTimings.MeasureThreads(args[1..]);
        break;
    case "stages":
        RunTimings.MeasureStages(Record);
        ArrayFile.Write(args[1], arrays);
        break;
    case "sparse":
        SolverTimings.Measure(Record, arrays);
        ArrayFile.Write(args[1], arrays);
        break;
    case "channels":
        ChannelTimings.Measure(arrays);
        ArrayFile.Write(args[1], arrays);
        break;
    default:
        return Jobs.TryRun(args) ? 0 : 2;
}

return 0;

void Record(string name, double value) => arrays.Add((name, NumericArray.Scalar(value)));
