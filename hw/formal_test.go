package hw

import (
	"flag"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"bfcpu/hw/internal/arith"
	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/fetch"
	"bfcpu/hw/internal/scalar"
	"bfcpu/hw/internal/stream"
	"bfcpu/hw/internal/uart"
	"bfcpu/hw/internal/wide"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
)

var formalAll = flag.Bool("formal-all", false, "run the proofs at every size, and plant every fault")

func fifoProof(depth int) proof {
	return proof{
		name: fmt.Sprintf("fifo-%d", depth), harness: "fifo", lookBack: 1,
		describe: func(m *rtl.Module) { stream.FIFO(m, 8, depth) },
		sizes:    map[string]int{"DEPTH": depth},
	}
}

func uartProof(txClocks, rxClocks int) proof {
	return proof{
		name: fmt.Sprintf("uart-%d-to-%d", txClocks, rxClocks), harness: "uart", lookBack: 3,
		describe: func(m *rtl.Module) {
			m.Define("loopback", "A transmitter whose line goes to a receiver.")
			tx, rx := uart.Transmitter(m.Child("tx"), txClocks), uart.Receiver(m.Child("rx"), rxClocks)
			m.Drive(tx.In.Valid, m.Input("in_valid", 1))
			m.Drive(tx.In.Data, m.Input("in_data", 8))
			m.Drive(rx.Line, tx.Line)
		},
		sizes: map[string]int{"TX_CLOCKS": txClocks, "RX_CLOCKS": rxClocks},
	}
}

// unitProof puts the arithmetic unit in a socket, which has every port whatever the unit's functions.
func unitProof(bits int, last isa.Function) proof {
	lookBack := 1
	if bits == 8 {
		lookBack = bits + 1 // claim_product and claim_quotient have no invariant, and need to see every step.
	}
	return proof{
		name: fmt.Sprintf("unit-%d-%v", bits, last), harness: "unit", lookBack: lookBack,
		describe: func(m *rtl.Module) {
			m.Define("socket", "The arithmetic unit.")
			u := arith.Unit(m.Child("unit"), bits, last)
			u.Drive(m, m.Input("start", 1), m.Input("constant", bits), m.Input("a", bits), m.Input("b", bits))
			m.Drive(m.Output("done", 1), u.Done)
			m.Drive(m.Output("result", bits), u.Acc)
			m.Drive(m.Output("stores", 1), u.Stores)
			m.Drive(m.Output("remainder", bits), u.Cell)
		},
		sizes: map[string]int{"BITS": bits, "DIVIDES": int(last / isa.Div)},
	}
}

func bracketsProof(words int) proof {
	c := cpu.Config{Spec: machine.Default(), ProgramWords: words}
	return proof{
		name: fmt.Sprintf("brackets-%d", words), harness: "brackets", lookBack: 2, wholeRAMs: true,
		describe: func(m *rtl.Module) { fetch.Unit(m, c) },
		sizes:    map[string]int{"WORDS": words, "PC_BITS": c.PCBits()},
	}
}

func pipelineProof(s machine.Spec, banks, words int) proof {
	c := cpu.Config{Spec: s, TapeBanks: banks, ProgramWords: words}
	return proof{
		name:    fmt.Sprintf("pipeline-%dx%d-%v-%v-forwarding-%v-%dbanks-%dwords", s.TapeCells, s.CellBits, s.Bounds, s.Guess, s.Forwarding, banks, words),
		harness: "pipeline", lookBack: 3, freeGuess: isa.PredictorOf(s).Dynamic,
		describe: func(m *rtl.Module) { scalar.Processor(m, c) },
		sizes: map[string]int{
			"CELL_BITS": s.CellBits, "CELLS": s.TapeCells, "START": s.StartCell, "WRAPS": int(s.Bounds), "EOF": int(s.EOF),
			"GUESSES": int(s.Guess), "BANKS": banks, "WORDS": words, "PC_BITS": c.PCBits(), "HEAD_BITS": c.HeadBits(),
			"STALLS": int(s.Forwarding), "NOT_TAKEN": int(machine.GuessNotTaken),
		},
	}
}

// tinyPipelineProof is small enough for a search to write whole programs and run them from reset.
func tinyPipelineProof(banks int) proof {
	return pipelineProof(machine.Spec{CellBits: 8, TapeCells: 4}, banks, 4)
}

// tinyStallingProof is the same with no forwarding.
var tinyStallingProof = pipelineProof(machine.Spec{CellBits: 8, TapeCells: 4, Forwarding: machine.ForwardingOff}, 0, 4)

func wideProof(s machine.Spec, bundles int) proof {
	s.CPU = machine.CPUWide
	c := cpu.Config{Spec: s, ProgramWords: bundles * isa.WideSlots}
	return proof{
		name:    fmt.Sprintf("wide-%dx%d-%v-%v-%dbundles", s.TapeCells, s.CellBits, s.Bounds, s.Guess, bundles),
		harness: "wide", inGates: true, freeGuess: isa.PredictorOf(s).Dynamic,
		describe: func(m *rtl.Module) { wide.Processor(m, c) },
		sizes: map[string]int{
			"CELL_BITS": s.CellBits, "CELLS": s.TapeCells, "START": s.StartCell, "WRAPS": int(s.Bounds), "EOF": int(s.EOF),
			"GUESSES": int(s.Guess), "BUNDLES": bundles, "PC_BITS": c.BundleBits(), "HEAD_BITS": c.HeadBits(),
		},
	}
}

// tinyWideProof has two rows in each lane, and a table of guesses that is soon cleared.
var tinyWideProof = wideProof(machine.Spec{CellBits: 8, TapeCells: 16, Guess: machine.GuessCounters}, 4)

// formalTest runs one job beside the others. Unless it is quick, it needs -formal-all.
func formalTest(t *testing.T, name string, quick bool, job func(t *testing.T)) {
	if quick || *formalAll {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			job(t)
		})
	}
}

func TestFormalProofs(t *testing.T) {
	const wrap, zero, minusOne = machine.BoundsWrap, machine.EOFZero, machine.EOFMinusOne
	quick := []proof{
		fifoProof(4), fifoProof(stream.FIFOBytes),
		uartProof(MinClocksPerBit, MinClocksPerBit),
		uartProof(DefaultClocksPerBit, DefaultClocksPerBit),
		bracketsProof(4), bracketsProof(16),
		unitProof(16, isa.Times), unitProof(16, isa.Div),
		pipelineProof(machine.Default(), 0, 4096),
		tinyPipelineProof(2),
		tinyStallingProof,
	}
	slow := []proof{
		uartProof(5, 5), uartProof(104, 104), uartProof(868, 868),
		uartProof(100, 104), uartProof(104, 100), // A sender 4% fast, and one 4% slow.
		bracketsProof(32),
		unitProof(8, isa.Times), unitProof(32, isa.Times), unitProof(64, isa.Times),
		unitProof(8, isa.Div), unitProof(16, isa.Over), // Past 16 bits, z3 takes too long over division.
		tinyPipelineProof(0),
		pipelineProof(machine.Default(), 4, 4096),
		pipelineProof(machine.Spec{CellBits: 8, TapeCells: 4, Guess: machine.GuessCounters}, 2, 4),
		pipelineProof(machine.Spec{CellBits: 8, TapeCells: 4, Guess: machine.GuessNotTaken}, 0, 4),
		pipelineProof(machine.Spec{CellBits: 8, TapeCells: 1 << 16, Guess: machine.GuessLast, Forwarding: machine.ForwardingOff}, 4, 4096),
		pipelineProof(machine.Spec{CellBits: 8, TapeCells: 30000, EOF: zero}, 0, 1000),
		pipelineProof(machine.Spec{CellBits: 8, TapeCells: 30000, Bounds: wrap}, 2, 1000),
		pipelineProof(machine.Spec{CellBits: 8, TapeCells: 5, StartCell: 4, Bounds: wrap}, 1, 16),
		// With wider cells, z3 takes too long to see that the ALU's sums are the model's.
		pipelineProof(machine.Spec{CellBits: 16, TapeCells: 4096, StartCell: 2048, Bounds: wrap, EOF: minusOne}, 0, 256),
		tinyWideProof,
	}
	for i, p := range append(quick, slow...) {
		formalTest(t, p.name, i < len(quick), func(t *testing.T) {
			assert.Empty(t, newProver(t, p).prove(), "not proved; -formal-dir DIR keeps the solver's trace")
		})
	}
}

// Assumptions that ruled out the interesting runs would make any claim true.
// So there must be a run from reset to each cover statement.
func TestFormalCoversAreReached(t *testing.T) {
	for _, c := range []struct {
		proof
		cycles int
		quick  bool
	}{
		{fifoProof(4), 10, true},
		{uartProof(4, 4), 50, true},
		{unitProof(8, isa.Div), 14, true},
		{bracketsProof(4), 24, true},
		{tinyPipelineProof(0), 24, false},
		{tinyPipelineProof(2), 24, false},
		{tinyWideProof, 24, false},
	} {
		formalTest(t, c.name, c.quick, func(t *testing.T) {
			p := newProver(t, c.proof)
			assert.Empty(t, p.search(c.cycles, p.covers()...), "not reached")
		})
	}
}
