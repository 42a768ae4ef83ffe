package main

import (
	"bytes"
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"

	"bfcpu/asm/source"
)

// memoryBudget leaves the rest of 4 GB for what appetites do not count. Go's runtime alone
// reserves over 1 GB of addresses, and ulimit -v counts those.
const memoryBudget = 2816 << 20

// An appetite is the most memory that a command takes: bytes for each instruction, each
// source command and each loop, and copies of a tape that is all in use. The figures are
// estimates, from peaks on sources of a megabyte such as +. and [] repeated.
type appetite struct{ word, command, loop, tapes uint64 }

// appetites has the commands that differ from run.
var appetites = map[string]appetite{
	"verilog": {word: 1200, command: 8}, "build": {word: 1200, command: 8}, "cosim": {word: 1200, command: 8, tapes: 1},
	"profile": {word: 240, command: 12, loop: 200, tapes: 1}, "debug": {word: 240, command: 40, tapes: 2},
}

// checkMemory refuses work that could take more than 4 GB, before most of that is spent.
func (t *chip) checkMemory(cmd *cobra.Command) error {
	a, known := appetites[cmd.Name()]
	if !known {
		a = appetite{word: 64, command: 8, tapes: 1}
	}
	name := cmd.Name()
	if check, _ := cmd.Flags().GetBool("check"); check {
		name, a.command, a.tapes = name+" --check", a.command+24, a.tapes+1
	}
	words, code := len(t.Program.Words), t.source.Code
	need := a.word*uint64(words) + a.command*uint64(len(code)) + a.loop*uint64(bytes.Count(code, []byte("["))) +
		a.tapes*uint64(t.Config.TapeCells)*uint64(t.CellBits/8)
	if need <= memoryBudget {
		return nil
	}
	return fmt.Errorf("'bfcpu %s' keeps within 4 GB of memory, and could need more for %d instructions with a tape of %d cells of %d bits",
		name, words, t.Config.TapeCells, t.CellBits)
}

// spareMemory makes the collector keen if a source is huge. Memory is then mostly a few
// lists with no pointers in them, so collecting is cheap and letting the heap double is not.
func spareMemory(src *source.Program) {
	if src != nil && len(src.Code) > 1<<20 {
		debug.SetGCPercent(5)
	}
}
