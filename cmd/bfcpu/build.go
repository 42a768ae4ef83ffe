package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"

	"github.com/spf13/cobra"

	"bfcpu/fpga"
	"bfcpu/internal/files/safetext"
	"bfcpu/machine"
)

func init() { register(newBuildCommand) }

type buildFlags struct {
	hardwareFlags
	toolsFlag
	output string
	seed   int
}

func newBuildCommand() *cobra.Command {
	f := &buildFlags{}
	f.optionalProgram = true
	cmd := &cobra.Command{
		Use:   "build [PROG] --board BOARD",
		Short: "Make a bitstream for an FPGA board",
		Long: `Make a bitstream with Yosys and nextpnr, and keep it in a folder with its
Verilog, constraints, logs and report.json. 'bfcpu flash' puts it on the board.

PROG is built in and starts by itself. With no program, the board loads programs
over its serial port. Fmax must be 3% over the clock; on a Gowin the clock is
at most 70% of it. A design that misses that is tried with other seeds, and then
at a lower clock. A failed build leaves an earlier one as it was.`,
		Example: `  bfcpu build example:hello.b --board icebreaker -o out && bfcpu flash out
  bfcpu build --board ulx3s-25f --baud 1000000 -o out
  bfcpu boards --file hx8k > my-board.toml
  bfcpu build example:hello.b --board my-board.toml --clock 48 -o out`,
		RunE: f.run,
	}
	cmd.Flags().StringVarP(&f.output, "output", "o", "out", "keep the results in `DIR`")
	cmd.Flags().IntVar(&f.seed, "seed", 1, "first seed `N` for placement")
	completeWith(cmd, "seed")
	_ = cmd.MarkFlagDirname("output") // The flag exists.
	f.bindTools(cmd)
	f.bind(cmd)
	return cmd
}

func (f *buildFlags) run(cmd *cobra.Command, args []string) error {
	const maxSeed = math.MaxInt32 / 2
	switch {
	case f.board == nil:
		return badInputf("give a --board; 'bfcpu boards' lists them")
	case f.seed < 1 || f.seed > maxSeed:
		return badInputf("--seed is %d, but must be from 1 to %d", f.seed, maxSeed)
	case f.output == "" || f.output == "-":
		return badInputf("-o takes a folder, since a build makes several files")
	}
	t, err := f.chip(args)
	if err != nil {
		return err
	}
	if t.source != nil && len(t.source.Input) > 0 {
		cmd.PrintErrln("The input after the end marker is not built in; send it over the serial port.")
	}
	report, err := t.machine.Build(cmd.Context(), f.output, fpga.BuildOptions{Seed: f.seed, Tools: f.toolKind(), Progress: sayTo(cmd)})
	if err != nil {
		return blameFolder(err)
	}
	printSummary(cmd.ErrOrStderr(), f.output, report)
	if t.CPU == machine.CPUScalar && f.fitsWide(*t.job) {
		cmd.PrintErrln("This would also fit with --cpu wide, a VLIW core that usually takes fewer cycles, but at a lower clock.")
		cmd.PrintErrln("To see which is faster for this program, give 'bfcpu run' the same --board, and each --cpu in turn.")
	}
	return nil
}

// fitsWide reports whether the same flags, with --cpu wide, give the same tape on the wide core.
func (f *buildFlags) fitsWide(j job) bool {
	if j.CPU, j.anyTape = machine.CPUWide, false; !f.given("guess") {
		j.Guess = j.CPU.DefaultGuess()
	}
	_, err := f.fit(&j, f.board, f.timing)
	return err == nil
}

// blameFolder marks an error that comes from the user's folder as bad input.
func blameFolder(err error) error {
	if errors.Is(err, fpga.ErrFolder) {
		return badInput(err)
	}
	return err
}

func printSummary(w io.Writer, dir string, r *fpga.Report) {
	rams := fmt.Sprintf("%d of %d block", r.BlockRAMs, r.DeviceBlockRAMs)
	if r.DeviceSPRAMs > 0 {
		rams += fmt.Sprintf(", %d of %d single-port", r.SPRAMs, r.DeviceSPRAMs)
	}
	program := fmt.Sprintf("%d of %d words", r.BakedWords, r.ProgramWords)
	if r.Loader {
		program = fmt.Sprintf("up to %d words, loaded over the serial port", r.ProgramWords)
	}
	fmt.Fprintf(w, `
Built %s for %s (%s)
  Logic cells  %d of %d
  RAMs         %s
  Core         %s, with the %s branch predictor and forwarding %s
  Program      %s
  Tape         %d cells of %d bits
  Fmax         %s, with seed %d
  Clock        %s
  Margin       %.1f%%, where %.1f%% is the least
  Serial port  %d baud, 8N1
`, safetext.Line(filepath.Join(dir, r.Bitstream)), r.Board, r.Device, r.LogicCells, r.DeviceLogicCells, rams, r.CPU, r.Guess, r.Forwarding, program,
		r.TapeCells, r.CellBits, megahertz(r.FmaxMHz), r.Seed, megahertz(r.ClockMHz), 100*(r.FmaxMHz/r.ClockMHz-1), 100*(r.NeededMHz/r.ClockMHz-1), r.Baud)
	if r.ClockMHz < r.AskedMHz {
		fmt.Fprintf(w, "The clock was lowered, because %s missed timing. Give 'bfcpu run' --clock %.2f to simulate this machine.\n",
			megahertz(r.AskedMHz), r.ClockMHz)
	}
	for _, note := range r.Notes {
		fmt.Fprintln(w, note)
	}
}
