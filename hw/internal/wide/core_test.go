package wide

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim/simtest"
)

type bundle = []isa.Word

// small is a machine of 16 cells that runs the bundles, and then halts.
func small(bundles ...bundle) cpu.Config {
	c := cpu.Config{Spec: machine.Spec{CellBits: 8, TapeCells: 16, CPU: machine.CPUWide}}
	for _, b := range append(bundles, bundle{{Op: isa.Halt}}) {
		c.Program = slices.Concat(c.Program, slices.Repeat(bundle{isa.Padding}, isa.WideSlots-len(b)), b)
	}
	return c
}

// started is a processor in its first running cycle, with bundle 0 in decode.
func started(t *testing.T, c cpu.Config) *simtest.Bench {
	require.NoError(t, isa.ValidateProgram(c.Program, c.Spec))
	b := simtest.New(t, func(m *rtl.Module) { Processor(m, c) })
	b.StepUntil("running", 1, 100)
	return b
}

func add(move int8, k uint64) isa.Word { return isa.Word{Op: isa.Add, Move: move, K: k} }

func test(w isa.Word, test isa.Test, ends uint8) isa.Word {
	w.Test, w.Ends = test, ends
	return w
}

func TestABundleWritesFourLanesAtOnce(t *testing.T) {
	started(t, small(bundle{add(3, 1), add(9, 2), add(2, 3), add(0, 4)})).Wave(`
		core.decode_pc          00 01 .. .. .. ..
		core.read_pc            .. 00 01 .. .. ..
		core.forward_pc         .. .. 00 01 .. ..
		core.exec_pc            .. .. .. 00 01 ..
		core.retire_pc          .. .. .. .. 00 01
		tape.lane3_write0       ____________---___
		tape.lane1_write1       ____________---___
		tape.lane1_write_row    .. .. .. .. 01 ..
		tape.lane1_write_data   .. .. .. .. 02 ..
		tape.lane2_write2       ____________---___
		tape.lane0_write3       ____________---___
		halted                  _______________---`)
}

func TestForwardingReachesThreeBundlesBack(t *testing.T) {
	// Bundle 3 wants cell 1 from bundle 0, cell 2 from bundle 1, and cell 0 from the youngest of all three.
	started(t, small(
		bundle{add(1, 0x10), add(0, 1)}, bundle{add(2, 0x20), add(0, 1)}, bundle{add(0, 1)}, bundle{add(1, 0), add(2, 0), add(0, 0)},
	)).Wave(`
		core.forward_pc            .. .. 00 01 02 03 ..
		core.from_written.found1   ...............---...
		core.from_retire.found2    ...............---...
		core.from_exec.found3      ...______---------...
		core.slot1.exec_cell       .. .. .. .. .. .. 10
		core.slot2.exec_cell       .. .. .. .. .. .. 20
		core.slot3.exec_cell       .. .. .. 00 01 02 03`)
}

func TestAccPassesFromSlotToSlot(t *testing.T) {
	// Two moves in one cycle: 5 goes to cell 1, and twice 7 to cell 3.
	started(t, small(bundle{add(2, 7), add(0, 5)}, bundle{{Op: isa.Take}, {Op: isa.Mac, Move: 1}, {Op: isa.Take, Move: 2}, {Op: isa.Mac, Move: 3, K: 1}})).Wave(`
		core.exec_pc             .. .. .. 00 01 ..
		core.slot1.acc           .. .. .. 00 05 ..
		core.slot3.acc           .. .. .. 00 07 ..
		core.slot1.exec_result   .. .. .. .. 05 ..
		core.slot3.exec_result   .. .. .. .. 0e ..
		core.acc                 00 00 00 00 00 07`)
}

func TestAScanLeavesItsBundleAtTheFirstZero(t *testing.T) {
	// Cell 2 is the first zero. The words after its test do nothing, and the wrong guess costs three cycles.
	scan := bundle{test(add(1, 0), isa.Leave, 0), test(add(2, 0), isa.Leave, 0), add(3, 9), test(add(4, 0), isa.Loop, 1)}
	started(t, small(bundle{add(1, 1), test(add(0, 1), isa.Open, 0)}, scan)).Wave(`
		core.decode_pc    00 01 01 01 01 02 .. .. .. ..
		core.exec_pc      .. .. .. 00 01 .. .. .. 02 ..
		core.exec_valid   _________------_________------
		core.wrong_guess  ____________---_______________
		core.base         00 00 04 08 0c 02 .. .. .. ..
		pc                .. .. .. .. 03 05 .. .. .. 0b
		tape.write2       ____________---_______________
		halted            ___________________________---`)
}

func TestAFaultStopsTheWordsAfterIt(t *testing.T) {
	// With acc zero the mac stands for a skipped loop. The add is a real access.
	c := small(bundle{{Op: isa.Mac, Move: -2}, add(0, 1), add(-1, 1), add(1, 1)})
	b := started(t, c)
	b.Wave(`
		pc           .. .. .. .. 02 02
		tape.write0  __________________
		tape.write1  ____________------
		tape.write2  __________________
		tape.write3  __________________
		fault        ____________------`)
	require.Equal(t, -1, c.Cell(b.Get("head")))
}

func TestAPauseHoldsTheBundlesBehindIt(t *testing.T) {
	// The out has taken its cell before the byte comes, and catches up while the core settles.
	started(t, small(bundle{{Op: isa.In}}, bundle{{Op: isa.Out}})).Wave(`
		core.exec_pc          .. .. .. 00 01 01 01 01 02 02 02 ..
		in_data               .. .. .. .. .. 41 .. .. .. .. .. ..
		in_valid              _______________---__________________
		in_ready              ____________------__________________
		core.settling         __________________---_______________
		core.slot3.exec_cell  .. .. .. .. 00 00 00 41 .. .. .. ..
		out_ready             ___________________________---______
		out_valid             ________________________------______
		out_data              .. .. .. .. .. .. .. .. 41 41 .. ..
		running               ------------___---------___------___
		halted                _________________________________---`)
}

func TestBackAndLeapsTakeOneCycle(t *testing.T) {
	c := small(bundle{test(add(5, 1), isa.Open, 0)}, bundle{{Op: isa.Move, Move: 3, K: 1}}, bundle{{Op: isa.Back, Ends: 1}})
	started(t, c).Wave(`
		core.decode_pc  000 001 002 003
		core.base       000 005 185 005
		core.flush      ________________`)
}
