package scalar

import (
	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/fetch"
	"bfcpu/hw/internal/memory"
	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// anatomy describes the processor to the debugger, the waveform and the profile. None of it is hardware.
func (p *pipeline) anatomy(f fetch.Ports, t memory.TapePorts) anatomy.Core {
	function := rtl.Const(isa.FunctionBits, uint64(isa.Times))
	if p.hasFunctions() {
		function = p.retire.function
	}
	stages := p.stages(f, t)
	return anatomy.Core{
		Stages: stages, Predictor: f.Predictor(stages[1]), Handover: p.handover(f),
		Events: append(p.Events(p.retire.valid, function), []anatomy.Event{
			{When: p.retire.valid.And(cpu.IsOp(p.retire.op, isa.Back)), Text: "back to the mark", Spent: anatomy.Work, Gap: anatomy.Pause},
			{When: p.mispredict, Text: "mispredict", Spent: anatomy.Work, Gap: anatomy.Guess},
		}...),
		Head: p.read.head, Acc: p.acc, Tape: anatomy.Tape{RAMs: t.RAMs},
		Groups: []anatomy.Group{
			{Name: "Control", Wires: []anatomy.Wire{
				{Name: "state", Value: p.State},
				{Name: "wrong_guess", Value: p.mispredict, Kind: anatomy.Alert},
				{Name: "flush", Value: p.flush, Kind: anatomy.Alert},
				{Name: "stall", Value: p.stall, Kind: anatomy.Alert},
			}},
			{Name: "Tape", Detail: true, Wires: []anatomy.Wire{
				{Name: "clear", Value: t.Clear},
				{Name: "read", Value: t.Read}, {Name: "read_addr", Value: t.ReadAddr},
				{Name: "read_data", Value: t.ReadData, Kind: anatomy.CellValue},
				{Name: "write", Value: t.Write}, {Name: "write_addr", Value: t.WriteAddr},
				{Name: "write_data", Value: t.WriteData, Kind: anatomy.CellValue},
			}},
		},
	}
}

func (p *pipeline) stages(f fetch.Ports, t memory.TapePorts) []anatomy.Stage {
	r, x, w := &p.read, &p.exec, &p.retire
	waits := p.stall.And(p.flush.Not())
	// Fetch and decode have no valid bit. During a multi-cycle instruction they only repeat the one that follows it.
	fetches, decodes := p.Paused.Not().Or(p.Finished), p.Paused.Not().Or(r.valid)
	// From execute on, back passes for a branch.
	branch := func(s stage) rtl.Signal { return s.tests.And(cpu.IsOp(s.op, isa.Back).Not()) }
	stalls := []anatomy.Hazard{
		{When: p.hazard, Text: "data hazard: waiting for the cell to be written back"},
		{When: t.Busy, Text: "structural hazard: waiting for a bank of the tape"},
	}
	var bypasses []anatomy.Bypass
	if p.forwards() {
		forwarded := x.forwarded.And(cpu.Decoder{Op: x.op}.ReadsCell(), x.outside.Not())
		bypasses = []anatomy.Bypass{{From: "retire", When: forwarded.And(x.fromRetire)}, {From: "written", When: forwarded.And(x.fromRetire.Not())}}
	}
	return []anatomy.Stage{{
		Name: "fetch", Title: "fetch", Letter: "F", Does: "Reads the instruction and its branch target.",
		Slots:    []anatomy.Slot{{Valid: fetches, PC: f.Addr, Held: waits}},
		Accesses: []anatomy.Access{{Memory: anatomy.Program, When: fetches.And(waits.Not())}},
	}, {
		Name: "decode", Title: "decode", Letter: "D", Does: "Adds the instruction's move to the head.",
		Slots: []anatomy.Slot{{Valid: decodes, PC: p.fetch.PC, Flushed: p.flush, Held: waits, Branch: p.fetch.Tests()}},
		Wires: []anatomy.Wire{{Name: "op", Value: p.fetch.Last().Op}},
	}, {
		Name: "read", Title: "read", Letter: "R", Does: "Reads the cell from the tape, and checks for data hazards.",
		Slots:    []anatomy.Slot{{Valid: r.valid, PC: r.pc, Flushed: p.flush, Held: waits, Stalls: stalls, Branch: r.tests, Cell: r.head}},
		Wires:    []anatomy.Wire{{Name: "head", Value: r.head, Kind: anatomy.Place}},
		Accesses: []anatomy.Access{{Memory: anatomy.Cells, When: p.tape.Read}},
	}, {
		Name: "exec", Title: "execute", Letter: "X", Does: "Takes the cell, and computes its new value.",
		Slots: []anatomy.Slot{{Valid: x.valid, PC: x.pc, Flushed: p.flush, Branch: branch(x.stage), Cell: x.head, Operand: p.visited, Bypasses: bypasses}},
		Wires: []anatomy.Wire{
			{Name: "op", Value: x.op},
			{Name: "cell", Value: p.visited, Kind: anatomy.CellValue},
			{Name: "acc", Value: p.acc, Kind: anatomy.CellValue},
		},
	}, {
		Name: "retire", Title: "retire", Letter: "W", Does: "Writes the result back, and resolves the branch.",
		Slots: []anatomy.Slot{{
			Valid: w.valid, PC: w.pc, Held: p.Paused.And(p.Finished.Not()), Branch: branch(w.stage),
			Cell: w.head, Writes: p.tape.Write, Result: p.tape.WriteData,
		}},
		Wires:    []anatomy.Wire{{Name: "result", Value: w.result, Kind: anatomy.CellValue}},
		Accesses: []anatomy.Access{{Memory: anatomy.Cells, Writes: true, When: p.tape.Write}},
	}}
}
