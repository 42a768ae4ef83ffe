// Package profile says where the cycles of a run went, by source loop and by
// instruction. It counts every cycle of the simulated hardware; nothing is sampled.
//
// It serves the bfcpu command, and is not meant as a library.
package profile

import (
	"bfcpu/asm"
	"bfcpu/internal/anatomy"
	"bfcpu/rtl"
	"bfcpu/sim"
	"bfcpu/sim/engine"
	"bfcpu/sim/internal/accounting"
)

// The columns of a profile. Those before uart are the run cycles.
const (
	work    = accounting.Work
	guess   = accounting.Guess
	pause   = accounting.Pause
	stall   = accounting.Stall
	uart    = accounting.UART
	startUp = accounting.StartUp
	columns = accounting.Columns
)

// cycles is a count for each column.
type cycles [columns]uint64

func (c *cycles) add(more cycles) {
	for i, n := range more {
		c[i] += n
	}
}

func (c *cycles) sum() (n uint64) {
	for _, count := range c {
		n += count
	}
	return n
}

// run is the cycles that the program itself costs. Shares are of these, since
// clearing a long tape would dwarf a short program.
func (c *cycles) run() uint64 { return c.sum() - c[uart] - c[startUp] }

// Profile is the account of a run so far. It is as exact after a fault or an
// interruption as after a halt.
type Profile struct {
	program *asm.Program
	boot    cycles // Before the first instruction retired.
	words   []cycles

	totals   accounting.Totals
	branches []accounting.Branch
}

// Instrument returns the sim.Options.Instrument for a board that is to run program and be profiled.
func Instrument(program *asm.Program) func(*engine.Probes) engine.Options {
	return func(p *engine.Probes) engine.Options {
		l := accounting.Attach(p)
		index := p.Add(rtl.Node{Op: rtl.OpConcat, Width: p.Width(l.PC) + anatomy.UseBits, Args: [3]rtl.NodeID{l.PC, l.Use}})
		byUse := engine.Tally{When: l.Counts, Index: index, Size: len(program.Words) << anatomy.UseBits}
		return engine.Options{Tallies: append([]engine.Tally{byUse}, l.Tallies(p, len(program.Words))...)}
	}
}

// Read takes the profile from a board that was made with Instrument(program).
func Read(board *sim.Board, program *asm.Program) *Profile {
	r := accounting.Reader{Engine: board.Engine(), Chip: anatomy.Of(board.Design().Netlist()), First: 1}
	p := &Profile{program: program, words: make([]cycles, len(program.Words)), totals: r.Totals(), branches: r.Branches()}
	for i, n := range board.Engine().Tally(0) {
		pc, use := i>>anatomy.UseBits, anatomy.Use(i%(1<<anatomy.UseBits))
		if use == anatomy.Start || use == anatomy.Fill {
			p.boot[accounting.ColumnOf[use]] += n
		} else {
			p.words[pc][accounting.ColumnOf[use]] += n
		}
	}
	return p
}

func (p *Profile) total() cycles {
	all := p.boot
	for _, c := range p.words {
		all.add(c)
	}
	return all
}
