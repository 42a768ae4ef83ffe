package scalar

import (
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim/simtest"
)

// started is a processor in its first running cycle, with word 0 in decode.
func started(t *testing.T, c cpu.Config) *simtest.Bench {
	b := simtest.New(t, func(m *rtl.Module) { Processor(m, c) })
	b.StepUntil("running", 1, 100)
	return b
}

func add(move int8, k uint64) isa.Word { return isa.Word{Op: isa.Add, Move: move, K: k} }

func TestCoreForwardsFromTheTwoWordsAhead(t *testing.T) {
	// Word 1 follows word 0 onto cell 0 at once, and word 3 comes back two words later.
	started(t, small(add(0, 1), add(0, 2), add(1, 7), add(-1, 4))).Wave(`
		core.decode_pc      00 01 02 03 04 .. .. ..
		core.read_pc        .. 00 01 02 03 04 .. ..
		core.exec_pc        .. .. 00 01 02 03 04 ..
		core.retire_pc      .. .. .. 00 01 02 03 04
		core.exec_forwarded ......___---___---......
		core.visited        .. .. 00 01 00 03 .. ..
		core.retire_result  .. .. .. 01 03 07 07 ..
		halted              _____________________---`)
}

func TestCoreWithoutForwardingStallsForThem(t *testing.T) {
	// The same program: instruction 1 waits for two cycles, and instruction 3 for one.
	c := small(add(0, 1), add(0, 2), add(1, 7), add(-1, 4))
	c.Forwarding = machine.ForwardingOff
	started(t, c).Wave(`
		core.read_pc        .. 00 01 01 01 02 03 03 04 .. ..
		core.hazard         ______------______---____________
		core.retire_valid   _________---______------___------
		core.retire_pc      .. .. .. 00 .. .. 01 02 .. 03 04
		core.retire_result  .. .. .. 01 .. .. 03 07 .. 07 ..`)
}

func TestCorePaysThreeCyclesForAWrongGuess(t *testing.T) {
	// ++[-] goes round twice. The three words behind the second - never retire.
	started(t, small(isa.Word{Op: isa.Add, K: 2, Test: isa.Open}, isa.Word{Op: isa.Add, K: 0xff, Test: isa.Loop, Ends: 1})).Wave(`
		core.decode_pc      00 01 01 01 01 01 02 .. .. ..
		core.retire_pc      .. .. .. 00 01 01 .. .. .. 02
		core.retire_valid   _________---------_________---
		core.retire_result  .. .. .. 02 01 00 .. .. .. ..
		core.wrong_guess    _______________---____________
		core.tape_write     _________---------____________
		halted              ___________________________---`)
}

func TestCoreDoesNotFaultOnAWronglyGuessedPath(t *testing.T) {
	// [<+>] is skipped, but only after <+ has reached execute.
	started(t, small(isa.Word{Op: isa.Add, Test: isa.Open}, add(-1, 1), isa.Word{Op: isa.Add, Move: 1, Test: isa.Loop, Ends: 1})).Wave(`
		core.exec_pc       .. .. 00 01 .. .. 03 ..
		core.exec_outside  ......___---......___...
		core.flush         _________---_________---
		fault              ________________________
		halted             _____________________---`)
}

func TestCoreFaultsOnlyWhenAWordTouchesTheCell(t *testing.T) {
	// With acc zero the mac stands for a skipped loop. The add is a real access.
	c := small(isa.Word{Op: isa.Mac, Move: -2}, add(1, 1))
	b := started(t, c)
	b.Wave(`
		pc               .. .. .. 00 01 01
		core.tape_write  __________________
		fault            ____________------`)
	require.Equal(t, -1, c.Cell(b.Get("head")))
}

func TestCorePausesForItsStreams(t *testing.T) {
	started(t, small(isa.Word{Op: isa.In}, isa.Word{Op: isa.Out})).Wave(`
		in_data    .. .. .. .. .. 41 .. .. .. .. .. .. .. .. ..
		in_valid   _______________---___________________________
		in_ready   _________---------___________________________
		out_ready  ______________________________---____________
		out_valid  ___________________________------____________
		out_data   .. .. .. .. .. .. .. .. .. 41 41 .. .. .. ..
		running    ---------______------------___------------___
		halted     __________________________________________---`)
}

func TestCorePausesOneCycleToCompare(t *testing.T) {
	// The second min is off the tape, where it may go because acc is zero by then.
	least := isa.Word{Op: isa.Mul, Move: -1, K: isa.Min.With(0)}
	started(t, small(add(1, 7), isa.Word{Op: isa.Copy}, least, least)).Wave(`
		core.retire_pc     .. .. .. 00 01 02 .. .. .. 03 .. .. .. 04
		core.retire_valid  _________---------_________---_________---
		core.acc           .. .. .. 00 07 07 00 00 00 00 00 00 00 00
		core.mul.done      _______________---_________---____________
		fault              __________________________________________
		halted             _______________________________________---`)
}

func TestOnlyAProgramThatDividesHasADivider(t *testing.T) {
	has := func(c cpu.Config, path string) bool {
		design, err := rtl.Build(func(m *rtl.Module) { Processor(m, c) })
		require.NoError(t, err)
		_, found := design.Netlist().Find(path)
		return found
	}
	for f, want := range map[isa.Function][]bool{isa.Times: {false, false}, isa.Min: {true, false}, isa.Div: {true, true}} {
		c := small(isa.Word{Op: isa.Mul, K: f.With(0)})
		require.Equal(t, want, []bool{has(c, "core.retire_function"), has(c, "core.mul.remainder")}, f)
	}
}

func TestCoreStallsForABusyBank(t *testing.T) {
	// With one bank, word 2 cannot read until words 0 and 1 have written.
	c := small(add(0, 1), add(1, 2), add(1, 3))
	c.TapeBanks = 1
	started(t, c).Wave(`
		core.read_pc       .. 00 01 02 02 02 03 .. ..
		core.stall         _________------______......
		core.retire_valid  _________------______------
		core.retire_pc     .. .. .. 00 01 .. .. 02 03`)
}

// small is a machine of four cells that runs the words, and then halts.
func small(words ...isa.Word) cpu.Config {
	return cpu.Config{Spec: machine.Spec{CellBits: 8, TapeCells: 4}, Program: append(words, isa.Word{})}
}
