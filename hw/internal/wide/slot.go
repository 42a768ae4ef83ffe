package wide

import (
	"bfcpu/hw/internal/arith"
	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/memory"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// slotPorts are the ports of slot, stage by stage.
type slotPorts struct {
	advance rtl.Signal

	base, op, tests, move, constant rtl.Signal

	readHead rtl.Signal
	read     memory.Port

	wanted       rtl.Signal // The address of the instruction in forward.
	newer, older forwarded  // Forwarded values of that cell: from execute, and from the stages after it.

	expected, reached, faultFree, acc rtl.Signal
	cell, loads, zero, faults         rtl.Signal
	executed                          memory.Port

	retireHead       rtl.Signal
	retired, written memory.Port

	store, stored rtl.Signal  // A multi-cycle instruction in retire stores its result.
	late          memory.Port // The last slot's write, which such a store may have changed.

	seen struct { // Not ports: for the core's description.
		readVisits, forwardVisits, execVisits, retireVisits rtl.Signal
		readTests, forwardTests, execTests                  rtl.Signal
		forwardHead, execHead, execCell, usesCell           rtl.Signal
	}
}

// column is a slot while it is being described.
type column struct {
	*rtl.Module
	cpu.Config
	slotPorts
}

// slot carries one instruction of each bundle from decode to retire.
func slot(m *rtl.Module, c cpu.Config) slotPorts {
	m.Define("slot", `One instruction of each bundle, from decode to retire, with an ALU of its own.

		It has no valid bits. What a flushed instruction computes is never used,
		because reached stays low for it.`)
	s := &column{Module: m, Config: c}
	s.advance = m.Input("advance", 1).Doc("While this is low, every stage is stalled.")
	s.retire(s.execute(s.forward(s.decode())))
	return s.slotPorts
}

// instruction is what the early stages hold.
type instruction struct{ op, tests, constant, head rtl.Signal }

func (s *column) stage(name string) *cpu.Stage {
	return &cpu.Stage{Module: s.Module, Name: name, Advance: s.advance}
}

// into latches the instruction into a stage, and returns that stage's copy.
func (w instruction) into(s *cpu.Stage) instruction {
	return instruction{cpu.Opcode(s.Latch("op", w.op)), s.Latch("tests", w.tests), s.Latch("constant", w.constant), s.Latch("head", w.head)}
}

func (s *column) address(head rtl.Signal) rtl.Signal { return head.Low(s.AddrBits()) }

// output names a value as a port.
func (s *column) output(name string, value rtl.Signal) rtl.Signal {
	return s.Expose(s.Let(name, value))
}

// decode is the decode and read stages.
func (s *column) decode() (w instruction, visits, outside rtl.Signal) {
	s.base = s.Input("base", s.HeadBits()).Doc("Decode: the head as the bundle begins, and this slot's instruction.")
	s.op, s.tests = cpu.Opcode(s.Input("op", isa.OpBits)), s.Input("tests", 1)
	s.move, s.constant = s.Input("move", isa.MoveBits), s.Input("constant", s.CellBits)
	s.Section("Decode: find the instruction's cell.")
	read, forward := s.stage("read"), s.stage("forward")
	w = instruction{s.op, s.tests, s.constant, s.Moved(s.Module, s.base, s.move)}.into(read)
	visits = read.Latch("visits", cpu.Decoder{Op: s.op}.Accesses())
	s.seen.readVisits, s.seen.readTests = visits, w.tests
	s.readHead = s.Expose(w.head).Doc("Read: the instruction's cell, and the tape's port.")

	s.Section("Read: ask the tape for the cell.")
	outside = s.Let("outside", s.OffTape(w.head))
	s.read = memory.Port{Enable: s.output("read", visits.And(outside.Not())), Addr: s.output("read_addr", s.address(w.head))}
	return w.into(forward), forward.Latch("visits", visits), forward.Latch("outside", visits.And(outside))
}

// decoded is an instruction in execute, where its operation has become control bits.
type decoded struct {
	head, cell, constant, zeroAt                                   rtl.Signal
	tests, outside, changes, guards, keeps, loads, scales, negates rtl.Signal
}

func (s *column) forward(w instruction, visits, outside rtl.Signal) (x decoded) {
	s.Section("Forward: take the newest value of the cell, and decode the operation.")
	s.read.Data = s.Input("read_data", s.CellBits)
	s.wanted = s.output("wanted", s.address(w.head)).Doc("Forward: the instruction's cell, and any values forwarded for it.")
	s.newer = forwarded{s.Input("newer", 1), s.Input("newer_data", s.CellBits)}
	s.older = forwarded{s.Input("older", 1), s.Input("older_data", s.CellBits)}
	s.late = memory.Port{
		Enable: s.Input("late", 1).Doc("A multi-cycle instruction has stored a value that the one in execute missed."),
		Addr:   s.Input("late_addr", s.AddrBits()), Data: s.Input("late_data", s.CellBits),
	}
	exec := s.stage("exec")
	x.head, x.cell = exec.Latch("head", w.head), exec.Field("cell", s.CellBits)
	// The tape's data and the ALUs' results come last, so they meet the fewest multiplexers.
	early := s.Let("early", rtl.Mux(s.newer.found, x.cell.Const(0), rtl.Mux(s.advance, s.older.data, s.late.Data)))
	fromTape := s.Let("from_tape", s.advance.And(s.older.found.Not(), s.newer.found.Not()))
	newest := s.Let("freshest", s.newer.data.Or(rtl.Mux(fromTape, s.read.Data, early)))
	s.NextIf(s.advance.Or(s.late.Enable.And(s.late.Addr.Eq(s.address(x.head)))), x.cell, newest)

	d := cpu.Decoder{Op: w.op, Constant: w.constant}
	flag := func(name, doc string, value rtl.Signal) rtl.Signal { return exec.Latch(name, value).Doc(doc) }
	onlyReads := s.Let("only_reads", d.OnlyReads())
	x.constant = exec.Latch("constant", rtl.Mux(onlyReads, w.constant.Const(0), w.constant))
	x.zeroAt = exec.Latch("zero_at", w.constant.Const(0).Sub(w.constant)).Doc("The old value of the cell for which the result is zero.")
	x.tests = exec.Latch("tests", w.tests)
	x.outside = flag("outside", "It visits a cell that is not on the tape.", outside)
	x.changes = flag("changes", "It writes its cell.", visits.And(onlyReads.Not(), outside.Not()))
	x.guards = flag("guards", "It makes no access if acc is zero.", d.Has(isa.Guarded).Or(d.GuardedFunction()))
	x.keeps = flag("keeps", "It adds to the cell, rather than to zero.", d.Has(isa.Replaces).Not())
	x.loads = flag("loads", "It copies the cell to acc.", d.Has(isa.LoadsAcc))
	x.scales = flag("scales", "Its operand is acc, shifted left.", d.Has(isa.ScalesAcc))
	x.negates = flag("negates", "It subtracts that operand.", d.Has(isa.Subtracts))
	s.seen.forwardVisits, s.seen.execVisits = visits, exec.Latch("visits", visits)
	s.seen.forwardHead, s.seen.execHead, s.seen.execCell = w.head, x.head, x.cell
	s.seen.forwardTests, s.seen.execTests = w.tests, x.tests
	s.seen.usesCell = d.ReadsCell().And(outside.Not())
	return x
}

func (s *column) execute(x decoded) (head, changes rtl.Signal) {
	s.Section("Execute: compute the cell's new value. The branch condition is computed in parallel with the adder.")
	s.expected = s.Input("expected", 1).Doc("Execute: the bundle is live, and this instruction is predicted to run.")
	s.reached = s.Input("reached", 1).Doc("The bundle is live, and no earlier instruction took a side exit.")
	s.faultFree = s.Input("unharmed", 1).Doc("No earlier instruction of this bundle has faulted.")
	s.acc = s.Input("acc", s.CellBits).Doc("The accumulator, after the earlier instructions of this bundle.")
	s.cell, s.loads = s.Expose(x.cell), s.Expose(x.loads)
	s.zero = s.output("zero", x.tests.And(x.cell.Eq(x.zeroAt)))
	skips := s.Let("skips", x.guards.And(s.acc.IsZero()))
	s.faults = s.output("faults", s.reached.And(x.outside, skips.Not()))

	// An instruction that is skipped writes its cell back unchanged. So whether to
	// forward its result is known early, and only the value comes late.
	alu := arith.ALU(s.Child("alu"), s.CellBits)
	s.Drive(alu.Base, rtl.Mux(x.keeps.Or(skips), x.cell, x.cell.Const(0)))
	s.Drive(alu.Acc, s.acc)
	s.Drive(alu.Shift, x.constant.Low(alu.Shift.Width()))
	s.Drive(alu.Constant, rtl.Mux(skips, x.constant.Const(0), x.constant))
	s.Drive(alu.Scales, x.scales)
	s.Drive(alu.Negates, x.negates)
	s.executed = memory.Port{
		Enable: s.output("exec_writes", s.expected.And(x.changes)),
		Addr:   s.output("exec_addr", s.address(x.head)),
		Data:   s.output("exec_result", alu.Result),
	}
	return x.head, x.changes
}

func (s *column) retire(head, changes rtl.Signal) {
	s.Section("Retire: write the result. It is kept for one cycle more, since a read misses a write on the same edge.")
	s.store, s.stored = s.Input("store", 1).Doc("Retire: a multi-cycle instruction ends, with a new value for the cell."), s.Input("stored", s.CellBits)
	retire, written := s.stage("retire"), s.stage("written")
	s.retireHead = s.Expose(retire.Latch("head", head))
	s.seen.retireVisits = retire.Latch("visits", s.seen.execVisits)
	writes, result := s.Expose(retire.Field("writes", 1).Reset(0)), s.Expose(retire.Field("result", s.CellBits))
	s.When(s.advance, func() {
		s.Next(writes, changes.And(s.reached, s.faultFree))
		s.Next(result, s.executed.Data)
	}).ElseWhen(s.store, func() {
		s.Set(writes, 1)
		s.Next(result, s.stored)
	})
	s.retired = memory.Port{Enable: writes, Addr: s.output("retire_addr", s.address(s.retireHead)), Data: result}
	s.written = memory.Port{
		Enable: s.Expose(written.Latch("", writes)),
		Addr:   s.Expose(written.Latch("addr", s.retired.Addr)),
		Data:   s.Expose(written.Latch("result", result)),
	}
}
