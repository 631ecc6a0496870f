using FddMimo.Bench;
using FddMimo.Formats;

// The product's half of bench/run.py: writes the drops for numpy and its own timings, in seconds, to one npz file.
var arrays = new List<(string Name, NumericArray Array)>();
SolverTimings.Measure(Record, arrays);
if (!args.Contains("--solvers-only"))
{
    RunTimings.Measure(Record);
}

ArrayFile.Write(args[0], arrays);

void Record(string name, double value) => arrays.Add((name, NumericArray.Scalar(value)));
