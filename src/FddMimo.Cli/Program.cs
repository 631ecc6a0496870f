using System.Runtime.InteropServices;
using FddMimo.Cli;

// The first signal lets the command save its work. A second one ends the process at once.
using var interruption = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var terminal = new Terminal(Console.Out, Console.Error, interruption.Token) { IsInteractive = !Console.IsErrorRedirected };
return Application.Run(args, terminal);

void Stop(PosixSignalContext context)
{
    context.Cancel = !interruption.IsCancellationRequested && Terminal.IsCounting;
    interruption.Cancel();
}
