// Command bfcpu runs Brainfuck programs on a pipelined processor, simulated
// cycle by cycle or built for an FPGA.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
)

func main() {
	// Asking for SIGPIPE makes a write to a closed pipe an error that we can
	// handle, so that files are still finished. Ignoring it would be inherited by tools.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	endings := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // Asking for it would undo nohup.
		endings = append(endings, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), endings...)
	context.AfterFunc(ctx, stop) // A second Ctrl-C ends the process at once.
	os.Exit(execute(ctx, newRootCommand()))
}

// commands holds a constructor for each subcommand.
var commands []func() *cobra.Command

// register adds a subcommand. Each command's file calls it from init.
func register(newCommand func() *cobra.Command) { commands = append(commands, newCommand) }

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "bfcpu",
		Short: "A Brainfuck processor, to simulate or to build",
		Long: `bfcpu is a pipelined Brainfuck processor. It simulates the hardware cycle by
cycle, prints it as Verilog, and builds it for FPGA boards.

A program's output goes to standard output, and all else to standard error.

Exit status:
  0    the program halted
  1    a fault, a mismatch or a failed tool
  2    a bad program, file or flag
  3    a limit was reached
  130  interrupted`,
		Example: `  bfcpu examples                            # list the built-in programs
  bfcpu run example:hello.b                 # run on the simulated processor
  bfcpu ref -e ',[.[-],]'                   # run on the reference interpreter
  bfcpu asm example:hello.b                 # list the instructions
  bfcpu verilog example:hello.b -o bfcpu.v  # write the design as Verilog`,
		Version:       fmt.Sprintf("%s (%s, %s/%s)", releaseName(), runtime.Version(), runtime.GOOS, runtime.GOARCH),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	for _, newCommand := range commands {
		root.AddCommand(newCommand())
	}
	root.InitDefaultCompletionCmd()
	return root
}

// version is set by the Makefile, through the linker.
var version string

func releaseName() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
