// Package gatesim runs a finished build from as late in the flow as there are
// models for, and reads the program's output from the TX pin.
// With no board to try, the tests use it in place of one. So the models are pessimistic: an open
// input, and any behaviour that the chip does not promise, give an unknown value.
package gatesim

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"time"

	"bfcpu/fpga/internal/boardfile"
	"bfcpu/fpga/internal/device"
	"bfcpu/fpga/internal/tool"
)

//go:embed bench.v
var bench string

// Run is one simulation.
type Run struct {
	Board   *boardfile.File
	Build   string // The build's folder, which is only read.
	Scratch string
	Baud    int

	// Verilator is far faster on a long run, but has noise where Icarus has unknown values.
	Verilator bool

	Input       []byte        // Sent when the LED for waiting lights.
	OutputBytes int           // Stop after this many. Zero runs until the LED for halted or fault lights.
	Limit       time.Duration // The most simulated time that the run may take.
}

// Result is what a person at the board would see.
type Result struct {
	Output   []byte
	Ending   string  // halted, fault, enough, garbled, limit, unknown if a pin was, or unlocked if the PLL is out of its range.
	ClockMHz float64 // What the PLL's dividers made of the oscillator. Zero with no PLL.
}

// netlist is a design and the models of its cells, as arguments for iverilog.
type netlist struct {
	args   []string
	module string
	port   func(name string, pin device.Pin) string // Empty if the netlist has no such port.
}

// Simulate needs a simulator and, for an iCE40, icestorm and Yosys's cell models.
func (r Run) Simulate(ctx context.Context) (*Result, error) {
	n, err := map[*device.Family]func(context.Context) (*netlist, error){
		device.ICE40: r.fromICE40, device.ECP5: r.fromECP5, device.Gowin: r.fromGowin,
	}[r.Board.Device.Family](ctx)
	if err != nil {
		return nil, err
	}
	var input strings.Builder
	for _, b := range r.Input {
		fmt.Fprintf(&input, "%02x\n", b)
	}
	if err := r.write("input.hex", input.String()+"00\n"); err != nil { // Verilog has no empty arrays.
		return nil, err
	}
	if err := r.write("bench.v", bench+r.socket(n)); err != nil {
		return nil, err
	}
	log, err := r.execute(ctx, append([]string{"bench.v"}, n.args...))
	if err != nil {
		return nil, err
	}
	return parseLog(log), nil
}

func (r Run) execute(ctx context.Context, sources []string) (log string, err error) {
	compiler, args, override := "iverilog", []string{"-g2012", "-s", "bench", "-o", "bench.vvp"}, "-Pbench."
	if r.Verilator {
		compiler, override = "verilator", "-G"
		args = []string{"--main", "--exe", "--cc", "--timing", "--top-module", "bench", "-Wno-fatal", "-Wno-lint", "-Wno-style",
			"--x-assign", "unique", "--x-initial", "unique"}
	}
	args = append(args,
		fmt.Sprintf("%sOSCILLATOR_MHZ=%f", override, r.Board.OscillatorMHz),
		fmt.Sprintf("%sBAUD=%d.0", override, r.Baud),
		fmt.Sprintf("%sLIMIT_US=%d", override, r.Limit.Microseconds()),
		fmt.Sprintf("%sHAS_WAITING=%d", override, min(len(r.Board.Pins.Waiting.Site), 1)),
		fmt.Sprintf("%sINPUT_BYTES=%d", override, len(r.Input)),
		fmt.Sprintf("%sOUTPUT_BYTES=%d", override, r.OutputBytes))
	if _, err := r.run(ctx, compiler, append(args, sources...)...); err != nil {
		return "", err
	}
	if !r.Verilator {
		return r.run(ctx, "vvp", "-n", "bench.vvp")
	}
	if err := r.compile(ctx); err != nil {
		return "", err
	}
	return tool.Tool{Name: "the compiled bench", Path: "./obj_dir/Vbench"}.Run(ctx, r.Scratch, "bench.log", randomUnknowns...)
}

// randomUnknowns has Verilator start each unknown bit at a random value, the same in every run.
var randomUnknowns = []string{"+verilator+rand+reset+2", "+verilator+seed+1"}

// library has the object files of Verilator's own, by name. They take longer to compile than a design.
var library sync.Map

func (r Run) compile(ctx context.Context) (err error) {
	for name, object := range library.Range {
		err = errors.Join(err, r.write(filepath.Join("obj_dir", fmt.Sprint(name)), fmt.Sprint(object)))
	}
	if err != nil {
		return err
	}
	if _, err := r.run(ctx, "make", "-C", "obj_dir", "-f", "Vbench.mk", "OPT_FAST=-O1", "OPT_GLOBAL=-O1"); err != nil {
		return err
	}
	dir := os.DirFS(filepath.Join(r.Scratch, "obj_dir"))
	names, _ := fs.Glob(dir, "verilated*.o")
	for _, name := range names {
		if object, err := fs.ReadFile(dir, name); err == nil {
			library.Store(name, string(object))
		}
	}
	return nil
}

// socket is the module that wires the netlist's pins as the board does.
func (r Run) socket(n *netlist) string {
	p := r.Board.Pins
	var body strings.Builder
	var connections []string
	connect := func(name string, pin device.Pin, signal string) {
		if port := n.port(name, pin); pin.Wired() && port != "" {
			connections = append(connections, fmt.Sprintf(".%s(%s)", port, signal))
		}
	}
	level := map[bool]string{false: low, true: high}
	connect("oscillator", p.Clock, "oscillator")
	connect("uart_rx", p.RX, "rx")
	connect("uart_tx", p.TX, "tx")
	connect("button", p.Button, level[p.Button.Low])
	for i, pin := range []device.Pin{p.Waiting, p.Halted, p.Fault} {
		led := []string{"waiting", "halted", "fault"}[i]
		fmt.Fprintf(&body, "  wire %s_pin;\n  assign %[1]s = %[1]s_pin ^ %s;\n", led, level[pin.Low])
		if connect("led_"+led, pin, led+"_pin"); !pin.Wired() {
			fmt.Fprintf(&body, "  assign %s_pin = 1'b0;\n", led)
		}
	}
	return fmt.Sprintf("\nmodule socket (input wire oscillator, rx, output wire tx, waiting, halted, fault);\n%s  %s fpga (%s);\nendmodule\n",
		&body, n.module, strings.Join(connections, ", "))
}

func parseLog(log string) *Result {
	result := &Result{}
	for line := range strings.Lines(log) {
		fields := strings.Fields(line)
		if len(fields) != 3 || fields[0] != "bench:" {
			continue
		}
		switch number, _ := strconv.ParseFloat(fields[2], 64); fields[1] {
		case "byte":
			result.Output = append(result.Output, byte(number))
		case "clock":
			result.ClockMHz = number
		case "end":
			result.Ending = fields[2]
		}
	}
	return result
}

func (r Run) write(name, text string) error {
	return os.WriteFile(filepath.Join(r.Scratch, name), []byte(text), 0o666)
}

func (r Run) run(ctx context.Context, name string, args ...string) (string, error) {
	t, err := tool.Find(name, tool.Native)
	if err != nil {
		return "", err
	}
	return t.Run(ctx, r.Scratch, name+".log", args...)
}
