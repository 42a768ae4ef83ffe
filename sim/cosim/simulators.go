package cosim

import (
	"context"
	"crypto/sha256"
	_ "embed" // For the benches.
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"

	"bfcpu/internal/files/safefile"
	"bfcpu/rtl"
)

// Simulator is an outside simulator.
type Simulator int

// The simulators.
const (
	Verilator Simulator = iota
	Icarus
)

// SimulatorNames spells each as the command line does.
var SimulatorNames = []string{Verilator: "verilator", Icarus: "icarus"}

var (
	//go:embed benches/bench.cpp
	verilatorBench []byte
	//go:embed benches/bench.v
	icarusBench []byte
)

func (s Simulator) String() string { return [...]string{"Verilator", "Icarus Verilog"}[s] }

// root is the scope of the top module in the bench's dump.
func (s Simulator) root() string { return [...]string{"TOP.bfcpu.", "bench.bfcpu."}[s] }

func (s Simulator) find() error {
	if runtime.GOOS == "windows" {
		return errors.New("cosim needs a Unix system; on Windows, run it in WSL")
	}
	for _, tool := range [...][]string{{"verilator", "make"}, {"iverilog", "vvp"}}[s] {
		if _, err := exec.LookPath(tool); err != nil {
			return fmt.Errorf("%s is not installed; --with %s needs it, and --with %s does not", tool, SimulatorNames[s], SimulatorNames[1-s])
		}
	}
	return nil
}

// build compiles the design and its bench in dir, and returns the command that runs them there.
func (s Simulator) build(ctx context.Context, dir string, verilog []byte, netlist *rtl.Netlist, cache string) ([]string, error) {
	files := map[string][]byte{"bfcpu.v": verilog, "bench.cpp": verilatorBench, "bench.v": icarusBench, "past_the_end.v": pastTheEnd(netlist)}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o600); err != nil {
			return nil, err
		}
	}
	if s == Icarus {
		args := []string{"-g2005", "-s", "bench", "-o", "bench.vvp", "bench.v", "bfcpu.v"}
		_, err := run(ctx, dir, "iverilog", append(args, "-s", "past_the_end", "past_the_end.v")...)
		if err != nil { // A user's Verilog may lack the registers that it names.
			_, err = run(ctx, dir, "iverilog", args...)
		}
		return []string{"vvp", "-n", "bench.vvp"}, err
	}
	return []string{filepath.Join(dir, "obj_dir", "Vbfcpu")}, buildVerilator(ctx, dir, cache)
}

func buildVerilator(ctx context.Context, dir, cache string) error {
	version, err := run(ctx, dir, "verilator", "--version")
	if err != nil {
		return err
	}
	if _, err := run(ctx, dir, "verilator", "--cc", "--exe", "--trace", "-Wno-fatal", "--top-module", "bfcpu", "bfcpu.v", "bench.cpp"); err != nil {
		return err
	}
	// Reading the dump takes longer than making it, so optimising would only slow the build.
	flags := []string{"-f", "Vbfcpu.mk", "OPT_FAST=-O0", "OPT_SLOW=-O0", "OPT_GLOBAL=-O0"}
	objects := filepath.Join(dir, "obj_dir")
	build := func() error {
		_, err := run(ctx, objects, "make", append(flags, "-j"+strconv.Itoa(min(runtime.NumCPU(), 4)))...)
		return err
	}
	if cache == "" {
		return build()
	}
	key := sha256.Sum256(fmt.Append(nil, version, flags, runtime.GOARCH, os.Getenv("CXXFLAGS"), os.Getenv("CPPFLAGS")))
	cache = filepath.Join(cache, fmt.Sprintf("verilator-%x", key[:8]))
	if copyRuntime(objects, cache) > 0 {
		if err := build(); err == nil || ctx.Err() != nil {
			return err
		}
		// What was kept may be damaged, or from another compiler.
		flags = append(flags, "--always-make")
	}
	if err := build(); err != nil {
		return err
	}
	if os.MkdirAll(cache, 0o750) == nil {
		copyRuntime(cache, objects)
	}
	return nil
}

// copyRuntime copies the objects that do not depend on the design, and returns
// how many. A fresh copy is newer than its sources, so make leaves it alone.
// A failure costs only time.
func copyRuntime(to, from string) (copied int) {
	entries, _ := os.ReadDir(from)
	for _, entry := range entries {
		if isRuntime, _ := filepath.Match("verilated*.o", entry.Name()); !isRuntime {
			continue
		}
		object, err := os.ReadFile(filepath.Join(from, entry.Name()))
		if err == nil && safefile.Write(filepath.Join(to, entry.Name()), object) == nil {
			copied++
		}
	}
	return copied
}
