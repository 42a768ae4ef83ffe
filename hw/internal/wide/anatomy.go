package wide

import (
	"fmt"

	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/fetch"
	"bfcpu/internal/anatomy"
	"bfcpu/rtl"
)

// anatomy describes the processor to the debugger, the waveform and the profile. None of it is hardware.
func (p *pipeline) anatomy(f fetch.Ports, rams []*rtl.Memory) anatomy.Core {
	w := p.retire
	tape := []anatomy.Wire{{Name: "clear", Value: p.tape.Clear}}
	for i, write := range p.tape.Writes {
		name := fmt.Sprint("write", i)
		tape = append(tape, anatomy.Wire{Name: name, Value: write.Enable}, anatomy.Wire{Name: name + "_addr", Value: write.Addr},
			anatomy.Wire{Name: name + "_data", Value: write.Data, Kind: anatomy.CellValue})
	}
	stages := p.stages(f)
	return anatomy.Core{
		Stages: stages, Predictor: f.Predictor(stages[1]), Handover: p.handover(f),
		Events: append(p.Events(w.valid, w.constant), []anatomy.Event{
			{When: p.settling, Text: "forwarding the new cell", Spent: anatomy.Pause, Gap: anatomy.Pause},
			{When: p.wiped.And(w.valid), Text: "the tape is clear", Spent: anatomy.Work, Gap: anatomy.Pause},
			{When: w.valid.And(p.read.valid.Not()), Text: "mispredict", Spent: anatomy.Work, Gap: anatomy.Guess},
		}...),
		Head: p.base, Acc: p.acc, Tape: anatomy.Tape{RAMs: rams},
		Groups: []anatomy.Group{
			{Name: "Control", Wires: []anatomy.Wire{
				{Name: "state", Value: p.State},
				{Name: "wrong_guess", Value: p.mispredict, Kind: anatomy.Alert},
				{Name: "flush", Value: p.fetch.Flush, Kind: anatomy.Alert},
				{Name: "stall", Value: p.fetch.Stall, Kind: anatomy.Alert},
			}},
			{Name: "Tape", Detail: true, Wires: tape},
		},
	}
}

func (p *pipeline) stages(f fetch.Ports) []anatomy.Stage {
	flush, w := p.fetch.Flush, p.retire
	waits, last := p.advance.Not().And(flush.Not()), len(p.slots)-1
	address := func(bundle rtl.Signal, slot int) rtl.Signal { return rtl.Concat(bundle, w.exit.Const(uint64(slot))) }
	var decode, read, forward, exec, retire []anatomy.Slot
	reads, writes := rtl.Bool(false), rtl.Bool(false)
	for i, s := range p.slots {
		// Before the last slot, an instruction that visits no cell is padding.
		word := func(st stage, visits, tests, head rtl.Signal) anatomy.Slot {
			return anatomy.Slot{
				Valid: st.valid.And(visits.Or(rtl.Bool(i == last))), PC: address(st.pc, i), Flushed: flush, Held: waits, Branch: tests, Cell: head,
			}
		}
		decode = append(decode, word(stage{valid: p.Wiping.Not(), pc: p.fetch.PC}, cpu.Decoder{Op: s.op}.Accesses(), s.tests, rtl.Signal{}))
		read = append(read, word(p.read, s.seen.readVisits, s.seen.readTests, s.readHead))

		slot, uses := word(p.forward, s.seen.forwardVisits, s.seen.forwardTests, s.seen.forwardHead), s.seen.usesCell
		for j, from := range []string{"execute", "retire", "written"} {
			slot.Bypasses = append(slot.Bypasses, anatomy.Bypass{From: from, When: uses.And(p.bypasses[j].copies[i].found)})
			uses = uses.And(p.bypasses[j].copies[i].found.Not())
		}
		forward = append(forward, slot)

		slot = word(p.exec, s.seen.execVisits, s.seen.execTests, s.seen.execHead)
		slot.Flushed = p.Wiping.Or(p.advance.And(s.reached.And(s.faultFree).Not()))
		slot.Operand = s.seen.execCell // Only now is it sure: a multi-cycle instruction in retire may have stored into it.
		exec = append(exec, slot)

		slot = word(stage{valid: w.valid.And(w.exit.Ge(w.exit.Const(uint64(i)))), pc: w.pc}, s.seen.retireVisits, rtl.Signal{}, s.retireHead)
		slot.Flushed, slot.Held = rtl.Signal{}, p.advance.Not()
		slot.Writes, slot.Result = s.retired.Enable, s.retired.Data
		retire = append(retire, slot)
		reads, writes = reads.Or(s.read.Enable), writes.Or(s.retired.Enable)
	}
	// Which slots are padding is not known until the bundle has been read, so its last instruction stands for it.
	fetches := p.Wiping.Not().Or(p.Finished)
	return []anatomy.Stage{{
		Name: "fetch", Title: "fetch", Letter: "F", Does: "Reads a bundle, with its branch target and a prediction.",
		Slots:    []anatomy.Slot{{Valid: fetches, PC: address(f.Addr, last), Held: waits}},
		Accesses: []anatomy.Access{{Memory: anatomy.Program, When: fetches.And(waits.Not())}},
	}, {
		Name: "decode", Title: "decode", Letter: "D", Does: "Adds each instruction's move to the head.",
		Slots: decode, Wires: []anatomy.Wire{{Name: "head", Value: p.base, Kind: anatomy.Place}},
	}, {
		Name: "read", Title: "read", Letter: "R", Does: "Sends each address to its lane of the tape.",
		Slots: read, Accesses: []anatomy.Access{{Memory: anatomy.Cells, When: p.read.valid.And(p.advance, reads)}},
	}, {
		Name: "forward", Title: "forward", Letter: "B", Does: "Takes each cell from its lane, or forwards it from an older bundle that writes it.",
		Slots: forward,
	}, {
		Name: "exec", Title: "execute", Letter: "X", Does: "Computes the cells' new values, and resolves the branches.",
		Slots: exec, Wires: []anatomy.Wire{{Name: "acc", Value: p.acc, Kind: anatomy.CellValue}},
	}, {
		Name: "retire", Title: "retire", Letter: "W", Does: "Writes the results back, each to its lane.",
		Slots: retire, Accesses: []anatomy.Access{{Memory: anatomy.Cells, Writes: true, When: writes}},
	}}
}
