package fpga

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"bfcpu/fpga/internal/device"
	"bfcpu/internal/files/safetext"
	"bfcpu/internal/isa"
)

// BuildOptions are the choices that leave the machine as it is.
type BuildOptions struct {
	Seed     int // The first of nextpnr's seeds to try. Zero means 1.
	Tools    ToolKind
	Progress func(line string) // Told when a stage starts, and how it went.
}

// ErrFolder marks the errors of Build and Flash that come from the folder they were given.
var ErrFolder = errors.New("bad folder")

type folderError struct{ error }

func (folderError) Is(target error) bool { return target == ErrFolder }

func folderErrorf(format string, args ...any) error { return folderError{fmt.Errorf(format, args...)} }

// Build makes a bitstream in dir, with its Verilog, constraints, logs and
// report.json. The same machine, seed and tools give the same bitstream.
//
// To meet timing, Fmax must be well above the clock and no hold time violated. A design
// that misses is tried with other seeds and then at a lower clock, which the Report shows. If the build fails, the files in dir stay as they
// were, and what the tools made is in its folder failed.
func (m *Machine) Build(ctx context.Context, dir string, o BuildOptions) (*Report, error) {
	tools, err := toolsFor(ctx, m.family(), o.Tools, o.Progress)
	if err != nil {
		return nil, err
	}
	b := &build{family: m.family(), tools: tools, firstSeed: cmp.Or(o.Seed, 1), progress: o.Progress}
	w, err := newWorkspace(dir)
	if err != nil {
		return nil, err
	}
	defer w.remove()
	b.dir = w.scratch

	report, err := b.run(ctx, m)
	if err == nil {
		return report, w.publish()
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if kept, keepErr := w.keepFailed(); keepErr == nil {
		err = fmt.Errorf("%w\nThe logs are in %s", err, safetext.Line(kept))
	}
	return nil, err
}

// build is one run of the flow.
type build struct {
	family    *device.Family
	tools     []Tool // Yosys, nextpnr and the packer.
	dir       string
	firstSeed int
	progress  func(string)

	memories []Memory
	attempts []Attempt
}

func (b *build) sayf(format string, args ...any) {
	if b.progress != nil {
		b.progress(fmt.Sprintf(format, args...))
	}
}

// stage runs one of the tools, and returns its output.
func (b *build) stage(ctx context.Context, t Tool, doing, log string, args ...string) (string, time.Duration, error) {
	b.sayf("%s with %s", doing, t)
	start := time.Now()
	output, err := t.runner().Run(ctx, b.dir, log, args...)
	return output, time.Since(start).Round(time.Second / 10), err
}

func (b *build) run(ctx context.Context, asked *Machine) (*Report, error) {
	m := asked
	for tried := 1; ; tried++ {
		if err := b.synthesise(ctx, m); err != nil {
			return nil, err
		}
		result, bestMHz, err := b.trySeeds(ctx, m)
		if err != nil {
			return nil, err
		}
		if result != nil {
			return b.finish(ctx, asked, m, result)
		}
		missed := fmt.Sprintf("the design misses timing at %s: its best Fmax is %s", megahertz(m.ClockMHz()), megahertz(bestMHz))
		if tried == maxClocks {
			return nil, fmt.Errorf("%s, and %d clocks have been tried; choose a lower --clock", missed, tried)
		}
		if m, err = m.slowedFor(bestMHz); err != nil {
			return nil, fmt.Errorf("%s, and %w", missed, err)
		}
		b.sayf("Timing is not met, so the clock drops to %s", megahertz(m.ClockMHz()))
	}
}

// slowedFor is m on a clock that a design with that Fmax should meet.
func (m *Machine) slowedFor(fmaxMHz float64) (*Machine, error) {
	most := min(fmaxMHz/m.family().Headroom, m.ClockMHz()-nextDownMHz)
	if slower, err := m.atClock(most * retryShare); err == nil {
		return slower, nil
	}
	return m.atClock(most) // The slowest clock may lie between the two.
}

func (b *build) write(name string, data []byte) error {
	return os.WriteFile(filepath.Join(b.dir, name), data, 0o666)
}

func (b *build) synthesise(ctx context.Context, m *Machine) error {
	design, err := m.design()
	if err != nil {
		return err
	}
	verilog, err := m.verilog(design)
	if err != nil {
		return err
	}
	err = errors.Join(b.write(verilogFile, verilog), b.write(b.family.ConstraintsFile, m.constraints()), b.write(scriptFile, m.script()))
	if err != nil {
		return err
	}
	log, took, err := b.stage(ctx, b.tools[0], "Synthesising", synthLog, "-s", scriptFile)
	if err != nil {
		return err
	}
	rams, err := ramsOf(m.Config)
	if err != nil {
		return err
	}
	if b.memories, err = checkMemories(b.family, design.Netlist().RAMs, rams.singlePort, filepath.Join(b.dir, netlistFile), log); err != nil {
		return err
	}
	b.sayf("  every memory is in the RAM meant for it (%v)", took)
	if b.family.Mend == nil {
		return nil
	}
	netlist, err := os.ReadFile(filepath.Join(b.dir, netlistFile))
	if err == nil {
		netlist, err = b.family.Mend(netlist, topModule)
	}
	if err != nil {
		return err
	}
	return b.write(netlistFile, netlist)
}

// trySeeds returns the first placement that meets timing, or nil, and the best Fmax.
func (b *build) trySeeds(ctx context.Context, m *Machine) (met *routing, bestMHz float64, err error) {
	for seed := b.firstSeed; seed < b.firstSeed+seedsPerClock; seed++ {
		doing := fmt.Sprintf("Placing and routing for %s, seed %d,", megahertz(m.ClockMHz()), seed)
		log, took, err := b.stage(ctx, b.tools[1], doing, routeLog, m.routeArgs(seed)...)
		if err != nil {
			return nil, 0, m.explainRouting(err, log)
		}
		r, err := readRouting(b.family, b.dir, log)
		if err != nil {
			return nil, 0, err
		}
		if r.retimed != "" {
			b.sayf("  %s", r.retimed)
		}
		b.attempts = append(b.attempts, Attempt{roundTo(m.ClockMHz(), 6), seed, roundTo(r.fmaxMHz, 6)})
		switch fmax := megahertz(r.fmaxMHz); {
		case r.holdViolated:
			b.sayf("  Fmax is %s, but a path violates its hold time (%v)", fmax, took)
		case r.fmaxMHz >= m.neededMHz():
			b.sayf("  Fmax is %s, which meets timing (%v)", fmax, took)
			return r, r.fmaxMHz, nil
		default:
			b.sayf("  Fmax is %s, which misses timing: that clock needs %s (%v)", fmax, megahertz(m.neededMHz()), took)
			bestMHz = max(bestMHz, r.fmaxMHz)
		}
		// What missed timing must not lie about, where someone could pack it.
		if err := os.Remove(filepath.Join(b.dir, b.family.RoutedFile)); err != nil {
			return nil, 0, err
		}
		if bestMHz > 0 && bestMHz < withinLuck*m.neededMHz() {
			break
		}
	}
	if bestMHz == 0 {
		return nil, 0, fmt.Errorf("the design has a hold violation with each of %d seeds, and no clock cures that; try --seed %d",
			seedsPerClock, b.firstSeed+seedsPerClock)
	}
	return nil, bestMHz, nil
}

func (b *build) finish(ctx context.Context, asked, m *Machine, r *routing) (*Report, error) {
	if _, _, err := b.stage(ctx, b.tools[2], "Packing the bitstream", packLog, b.family.PackArgs(m.target())...); err != nil {
		return nil, err
	}
	digest, err := digestOf(filepath.Join(b.dir, b.family.BitstreamFile))
	if err != nil {
		return nil, fmt.Errorf("%s left no bitstream: %w", b.family.Packer.Name, err)
	}
	last, f := b.attempts[len(b.attempts)-1], m.Board.file
	report := &Report{
		Board: m.Board.Name, Device: f.Device.Title, Bitstream: b.family.BitstreamFile, SHA256: digest,
		FmaxMHz: last.FmaxMHz, NeededMHz: roundTo(m.neededMHz(), 6), ClockMHz: last.ClockMHz, AskedMHz: roundTo(asked.ClockMHz(), 6),
		Baud: m.Baud(), ClocksPerBit: m.Config.ClocksPerBit,
		LogicCells: r.logicCells, BlockRAMs: r.blockRAMs, SPRAMs: r.sprams,
		DeviceLogicCells: f.Device.LogicCells, DeviceBlockRAMs: f.Device.Blocks, DeviceSPRAMs: f.Device.SPRAMs,
		CPU: m.Config.CPU.String(), Guess: m.Config.Guess.String(), Forwarding: m.Config.Forwarding.String(),
		CellBits: m.Config.CellBits, TapeCells: m.Config.TapeCells,
		ProgramWords: m.Config.ProgramWords, BakedWords: len(m.Config.Program), Loader: m.Config.Program == nil,
		Memories: b.memories, Seed: last.Seed, Attempts: b.attempts, Tools: b.tools, Notes: m.notes(),
	}
	return report, b.write(reportFile, savedReport{report, m.Board.programmer()}.encode())
}

// notes are what to know before loading the machine's bitstream.
func (m *Machine) notes() (notes []string) {
	f := m.Board.file
	if f.Notes.Built != "" {
		notes = append(notes, safetext.Line(f.Notes.Built))
	}
	if f.Programmer.Drive != "" {
		notes = append(notes, fmt.Sprintf("To load it, copy %s to the board's USB drive, %s.", m.family().BitstreamFile, f.Programmer.Drive))
	}
	if !f.Break && slices.ContainsFunc(m.Config.Program, func(w isa.Word) bool { return w.Op == isa.In }) {
		notes = append(notes, "This board's serial port cannot send a break, so the program never meets the end of its input. "+
			"If it needs to, build with no program, and use 'bfcpu run --port'.")
	}
	if _, err := m.Board.hostBaud(m.Baud()); err != nil { // Fit lets a fixed divisor pass, for the simulator's sake.
		notes = append(notes, fmt.Sprintf("Nothing will be readable over USB: %v.", err))
	}
	return notes
}
