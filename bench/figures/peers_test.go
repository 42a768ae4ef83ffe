//go:build unix

package figures

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strconv"

	"bfcpu/hw"
)

// race is bfcpu and a peer doing the same work, in seconds of CPU.
type race struct{ Ours, Peer, Megabytes float64 }

// rounds is how many times the two take turns. Each one's best time counts.
const rounds = 3

func (r *race) run(ours, peer func() (usage, error)) error {
	best := race{Ours: math.Inf(1), Peer: math.Inf(1)}
	for range rounds {
		a, errOurs := ours()
		b, errPeer := peer()
		if err := errors.Join(errOurs, errPeer); err != nil {
			return err
		}
		if len(a.stdout) == 0 || !bytes.Equal(a.stdout, b.stdout) {
			return fmt.Errorf("bfcpu wrote %q, but its peer %q", a.stdout, b.stdout)
		}
		best = race{min(best.Ours, a.seconds), min(best.Peer, b.seconds), max(best.Megabytes, a.megabytes)}
	}
	*r = best
	return nil
}

// verilate builds Verilator's simulator of a program's processor, and returns a function that runs it.
func verilate(path string, flags ...string) (func(status int, cycles uint64) (usage, error), error) {
	bench, err := filepath.Abs("bench/verilator_bench.cpp")
	if err == nil {
		_, err = succeed(
			append([]string{binary, "verilog", path, "-o", inWork("bfcpu.v")}, flags...),
			[]string{
				"verilator", "--cc", "--exe", "--build", "-O3", "--x-assign", "fast", "--x-initial", "fast", "--noassert",
				"-MAKEFLAGS", "OPT_FAST=-O3 OPT_SLOW=-O3 OPT_GLOBAL=-O3", "--Mdir", inWork("verilator"), inWork("bfcpu.v"), bench,
			})
	}
	return func(status int, cycles uint64) (usage, error) {
		return execute(status, nil, inWork("verilator/Vbfcpu"), strconv.Itoa(hw.DefaultClocksPerBit), fmt.Sprint(cycles))
	}, err
}

const exitLimit = 3

func raceVerilator(f *figures) error {
	onCore := func(r *race, cpu string, cycles uint64) error {
		path := f.mandelbrot.Path
		verilator, err := verilate(path, "--cpu", cpu)
		if err != nil {
			return err
		}
		return r.run(
			func() (usage, error) {
				return execute(exitLimit, nil, binary, "run", path, "--cpu", cpu, "--max-cycles", fmt.Sprint(cycles))
			},
			func() (usage, error) { return verilator(exitLimit, cycles) })
	}
	return errors.Join(onCore(&f.Simulator, cores[0].name, cores[0].raced), onCore(&f.WideSimulator, cores[1].name, cores[1].raced))
}

// agreeWithVerilator insists on the same bytes in the same number of cycles, over all of Mandelbrot.
func agreeWithVerilator(f *figures) error {
	row := f.mandelbrot
	ours, err := simulate(row)
	if err != nil {
		return err
	}
	verilator, err := verilate(row.Path)
	if err != nil {
		return err
	}
	theirs, err := verilator(0, 2*ours.Cycles)
	if err != nil {
		return err
	}
	if want := fmt.Sprintf("halted %d\n", ours.Cycles); string(theirs.stderr) != want || !bytes.Equal(theirs.stdout, row.Output) {
		return fmt.Errorf("want %q and the right bytes from Verilator, but got %q and %d bytes", want, theirs.stderr, len(theirs.stdout))
	}
	f.VerilatorCycles = ours.Cycles
	return nil
}

func raceIcarus(f *figures) error {
	const hello = "examples/hello.b"
	if _, err := succeed([]string{binary, "verilog", hello, "-o", inWork("hello.v")}); err != nil {
		return err
	}
	return f.Start.run(
		func() (usage, error) { return succeed([]string{binary, "run", hello}) },
		func() (usage, error) {
			return succeed(
				[]string{"iverilog", "-o", inWork("hello.vvp"), inWork("hello.v"), "bench/icarus_bench.v"},
				[]string{"vvp", "-n", inWork("hello.vvp")})
		})
}

func raceC(f *figures) error {
	row := f.mandelbrot
	// Compares beat a jump table where indirect jumps predict badly, and we want the stronger peer.
	if _, err := succeed([]string{"cc", "-O3", "-fno-jump-tables", "-o", inWork("ref"), "bench/ref.c"}); err != nil {
		return err
	}
	return f.Reference.run(
		func() (usage, error) { return succeed([]string{binary, "ref", row.Path}) },
		func() (usage, error) { return succeed([]string{inWork("ref"), row.Path}) })
}
