//go:build unix

package selftest

import (
	"context"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/fpga/link"
	"bfcpu/hw"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim"
	"bfcpu/sim/engine"
	"bfcpu/sim/ptyboard"
)

const baud = 115200

func smallBoard() hw.Config {
	return hw.Config{Spec: machine.Spec{CellBits: 8, TapeCells: 400}, ProgramWords: 128, ClocksPerBit: 4}
}

func wide(c *hw.Config) {
	c.CPU, c.Guess, c.TapeCells, c.ProgramWords = machine.CPUWide, machine.CPUWide.DefaultGuess(), 600, 512
}

// A fault changes the netlist of a board before it is switched on.
type fault func(t *testing.T, p *engine.Probes)

// connect serves a board as 'bfcpu board' does.
func connect(t *testing.T, c hw.Config, plant fault) (board *link.Board, unplug func()) {
	chip, err := sim.New(c, sim.Options{TwoWires: true, Instrument: func(p *engine.Probes) engine.Options {
		if plant != nil {
			plant(t, p)
		}
		return engine.Options{}
	}})
	require.NoError(t, err)
	t.Cleanup(chip.Close)
	pty, err := ptyboard.Open()
	require.NoError(t, err)
	ctx, stop := context.WithCancel(t.Context())
	var serving sync.WaitGroup
	serving.Go(func() { _ = pty.Serve(ctx, chip) })
	unplug = func() {
		stop()
		serving.Wait()
		_ = pty.Close()
	}
	t.Cleanup(unplug)
	port, err := link.Open(pty.Path(), baud)
	require.NoError(t, err)
	board, err = link.Connect(t.Context(), port, baud)
	require.NoError(t, err)
	t.Cleanup(func() { _ = board.Close() })
	return board, unplug
}

func reportOn(t *testing.T, board *link.Board, starting func(string)) string {
	r, err := Run(t.Context(), board, baud, starting)
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, r.Write(&text))
	require.Equal(t, r.Failed(), strings.Contains(text.String(), "FAIL"))
	return text.String()
}

func quietly(string) {}

func TestSoundBoardsPass(t *testing.T) {
	for name, test := range map[string]struct {
		change func(c *hw.Config)
		says   string
	}{
		"banks": {func(c *hw.Config) {
			c.TapeBanks, c.CellBits, c.StartCell, c.EOF, c.Newline = 2, 32, 399, machine.EOFMinusOne, machine.NewlineCRLF
		}, "single-port banks: 2"},
		"wide":     {wide, "Bundles +pass"},
		"counters": {func(c *hw.Config) { c.Guess, c.MulOnly = machine.GuessCounters, true }, "(?s)guess=counters.*Program memory +pass +128 of 128 words"},
		"ring": {func(c *hw.Config) {
			c.Bounds, c.CellBits, c.ProgramWords, c.EOF, c.Newline = machine.BoundsWrap, 64, 101, machine.EOFZero, machine.NewlineCR
			c.Guess, c.Forwarding = machine.GuessLast, machine.ForwardingOff
		}, "(?s)guess=last forwarding=off.*255 of 255 out"},
	} {
		t.Run(name, func(t *testing.T) {
			c := smallBoard()
			test.change(&c)
			board, _ := connect(t, c, nil)
			text := reportOn(t, board, quietly)
			require.Regexp(t, test.says, text)
			require.Contains(t, text, "\npass: ")
		})
	}
}

func TestWhatWasNotCheckedDoesNotPass(t *testing.T) {
	t.Run("a tiny board", func(t *testing.T) {
		c := smallBoard()
		c.TapeCells, c.ProgramWords = 2, 12
		board, _ := connect(t, c, nil)
		text := reportOn(t, board, quietly)
		for _, want := range []string{"not run: the program has .* but the board holds 12\n", "Serial line +incomplete", "Operations +incomplete .*; not .*mul", "\nincomplete: "} {
			assert.Regexp(t, want, text)
		}
	})
	t.Run("another instruction format", func(t *testing.T) {
		board, _ := connect(t, smallBoard(), nil)
		board.Identity.Format++
		text := reportOn(t, board, quietly)
		for _, want := range []string{
			"Tape +pass", "Operations +incomplete", "Program memory +incomplete", "Run cycles +incomplete +not compared", "\nincomplete: ",
		} {
			assert.Regexp(t, want, text)
		}
	})
	t.Run("unplugged", func(t *testing.T) {
		board, unplug := connect(t, smallBoard(), nil)
		text := reportOn(t, board, func(name string) {
			if name == "copies" {
				unplug()
			}
		})
		for _, want := range []string{"copies .*FAIL: the port has gone", "not run: the line had failed", "Tape +incomplete", "\nFAIL: "} {
			assert.Regexp(t, want, text)
		}
	})
}

// writePort finds the RAM whose path ends so. The netlist shares it with the probes.
func writePort(t *testing.T, p *engine.Probes, suffix string) (port *rtl.WritePort, width int) {
	rams := p.Netlist().RAMs
	i := slices.IndexFunc(rams, func(ram rtl.RAM) bool { return strings.HasSuffix(ram.Path, suffix) })
	require.NotEqual(t, -1, i, suffix)
	return &rams[i].Writes[0], rams[i].Width
}

func node(p *engine.Probes, op rtl.Op, width int, args ...rtl.NodeID) rtl.NodeID {
	n := rtl.Node{Op: op, Width: width}
	copy(n.Args[:], args)
	return p.Add(n)
}

// stuck holds one bit of one word of a RAM.
func stuck(ram string, addr uint64, bit int, level uint64) fault {
	return func(t *testing.T, p *engine.Probes) {
		port, width := writePort(t, p, ram)
		forced := node(p, rtl.OpOr, width, node(p, rtl.OpAnd, width, port.Data, p.Const(width, ^(1<<bit))), p.Const(width, level<<bit))
		port.Data = node(p, rtl.OpMux, width, p.Is(port.Addr, addr), forced, port.Data)
	}
}

// misdirected sends the writes for one address to another.
func misdirected(ram string, from, to uint64) fault {
	return func(t *testing.T, p *engine.Probes) {
		port, _ := writePort(t, p, ram)
		width := p.Netlist().Nodes[port.Addr].Width
		port.Addr = node(p, rtl.OpMux, width, p.Is(port.Addr, from), p.Const(width, to), port.Addr)
	}
}

// garbled changes one value on its way through a queue, where no checksum guards it.
func garbled(ram string, from, to uint64) fault {
	return func(t *testing.T, p *engine.Probes) {
		port, width := writePort(t, p, ram)
		port.Data = node(p, rtl.OpMux, width, p.Is(port.Data, from), p.Const(width, to), port.Data)
	}
}

// A board has several faults, since a run is slow. Each shows in a way that the others cannot.
func TestPlantedFaultsAreFound(t *testing.T) {
	for name, test := range map[string]struct {
		change func(c *hw.Config)
		faults map[string]fault // By what the report must say.
	}{
		"bits stuck": {func(*hw.Config) {}, map[string]fault{
			`march up with 1 .*FAIL: byte 2 is 0x80`:  stuck(".cells", 217, 7, 1),
			`sums.*FAIL: byte`:                        stuck(".constants", 100, 6, 0),
			`reads .*FAIL: \d+ run cycles; the simul`: stuck(".controls", 120, 15, 0),
			`every byte out .*FAIL: byte 196 is 0xc2`: garbled("output_fifo.slots", 0xc3, 0xc2),
		}},
		"wrong places": {func(*hw.Config) {}, map[string]fault{
			`Tape +FAIL`: misdirected(".cells", 300, 44),
			`loops from word 0 .*FAIL: \d+ run cycles; the simulator takes`:   stuck(".jumps", 101, 1, 1),
			`every byte in .*FAIL: byte 196 is 0xc3; the simulator's is 0xc4`: garbled("queue.slots", 0xc3, 0xc2),
		}},
		"wide": {wide, map[string]fault{
			`Tape +FAIL`:       stuck(".lane5", 60, 3, 0),
			`sums.*FAIL: byte`: stuck(".words1.constants", 100, 6, 0),
		}},
	} {
		t.Run(name, func(t *testing.T) {
			c := smallBoard()
			test.change(&c)
			board, _ := connect(t, c, func(t *testing.T, p *engine.Probes) {
				for _, plant := range test.faults {
					plant(t, p)
				}
			})
			text := reportOn(t, board, quietly)
			for says := range test.faults {
				assert.Regexp(t, says, text)
			}
			require.Contains(t, text, "\nFAIL: ")
		})
	}
}
