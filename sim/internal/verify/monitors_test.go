package verify

import (
	"fmt"
	"testing"

	"bfcpu/hw"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim/engine"
)

// The monitors watch the promises that modules make to each other, whose breach
// may take luck to see at the pins. Each counts cycles outside reset.
const (
	tapeWrites = iota
	framesHeard
	firstPromise // From here on, the cycles in which a promise is broken.
)

var promises = []string{
	"after reset, nothing is under way",
	"each RAM of the tape is read only for a cell that it holds, and a bank not while it is written",
	"no slot of the wide core writes for a word that is off the tape",
	"the receiver times a start bit only while the line is low",
	"a frame is not both a break and garbled, and input does not both end and get lost",
	"the input FIFO is empty when all that went in has come out, and else soon offers a byte",
	"the output FIFO is empty when all that went in has come out, and else soon offers a byte",
}

func monitors(t testing.TB, p *engine.Probes, c hw.Config) []engine.Tally {
	net := func(path string) rtl.NodeID { return node(t, p.Netlist(), path) }
	anyOf := func(paths ...string) rtl.NodeID {
		var bits []rtl.NodeID
		for _, path := range paths {
			bits = append(bits, p.Not(p.Not(net(path))))
		}
		return p.Or(bits...)
	}
	binary := func(op rtl.Op, a, b rtl.NodeID) rtl.NodeID {
		return p.Add(rtl.Node{Op: op, Width: p.Width(a), Args: [3]rtl.NodeID{a, b}})
	}
	late := func(bit rtl.NodeID) rtl.NodeID { return p.Register(1, 0, func(rtl.NodeID) rtl.NodeID { return bit }) }
	rst := net("rst")
	fifoLies := func(q string) rtl.NodeID {
		moves := func(stream string) rtl.NodeID {
			return p.Mux(p.And(net(q+stream+"_valid"), net(q+stream+"_ready")), p.Const(16, 1), p.Const(16, 0))
		}
		inside := p.Register(16, 0, func(inside rtl.NodeID) rtl.NodeID {
			return p.Mux(rst, p.Const(16, 0), binary(rtl.OpSub, binary(rtl.OpAdd, inside, moves("in")), moves("out")))
		})
		empty, offers := p.Not(inside), net(q+"out_valid")
		owes := p.And(p.Not(rst), p.Not(empty), p.Not(p.And(p.Is(inside, 1), offers)))
		return p.Or(binary(rtl.OpXor, empty, net(q+"empty")), p.And(late(owes), p.Not(offers)))
	}
	readsUnasked := func(data string, asked rtl.NodeID) rtl.NodeID {
		before := p.Register(p.Width(net(data)), 0, func(rtl.NodeID) rtl.NodeID { return net(data) })
		same := p.Add(rtl.Node{Op: rtl.OpEq, Width: 1, Args: [3]rtl.NodeID{before, net(data)}})
		return p.And(p.Not(same), p.Not(late(p.Or(rst, asked))))
	}
	strayReads, strayWrites, writes := p.Or(), p.Or(), p.Or()
	busy := []string{"cpu.core.read_valid", "cpu.core.exec_valid", "cpu.core.retire_valid"}
	if c.CPU == machine.CPUWide {
		busy = append(busy, "cpu.core.forward_valid", "cpu.core.retire_opens")
		for lane := range isa.Lanes {
			asked := p.Or()
			for slot := range isa.WideSlots {
				here := p.Is(net(fmt.Sprintf("cpu.tape.read%d_lane", slot)), uint64(lane))
				asked = p.Or(asked, p.And(here, net(fmt.Sprintf("cpu.core.slot%d.read_visits", slot)), p.Not(net(fmt.Sprintf("cpu.core.slot%d.outside", slot)))))
			}
			strayReads = p.Or(strayReads, readsUnasked(fmt.Sprintf("cpu.tape.lane%d_data", lane), asked))
		}
		for slot := range isa.WideSlots {
			write, head := fmt.Sprintf("cpu.tape.write%d", slot), net(fmt.Sprintf("cpu.core.slot%d.retire_head", slot))
			offTape := p.Add(rtl.Node{Op: rtl.OpLt, Width: 1, Args: [3]rtl.NodeID{p.Const(p.Width(head), uint64(c.TapeCells-1)), head}})
			busy, strayWrites = append(busy, write), p.Or(strayWrites, p.And(net(write), offTape))
		}
	} else {
		busy, writes = append(busy, "cpu.core.retire_tests", "cpu.core.retire_writes"), net("cpu.tape.write")
		reads := p.And(net("cpu.core.read_valid"), p.Not(net("cpu.core.outside")))
		if c.TapeBanks == 0 {
			strayReads = readsUnasked("cpu.tape.fetched", reads)
		}
		for i := range c.TapeBanks {
			bank, asked := fmt.Sprintf("cpu.tape.bank%d", i), reads
			if c.TapeBanks > 1 {
				asked = p.And(reads, p.Is(net("cpu.tape.read_bank"), uint64(i)))
			}
			strayReads = p.Or(strayReads, readsUnasked(bank+"_data", p.And(asked, p.Not(net(bank+"_stores")))))
		}
	}
	underWay := p.Or(p.Not(p.And(net("uart_tx"), net("outbox.drained"), net("rx.sampled"), net("rx.level"))), anyOf(busy...), anyOf(
		"uart_cts_n", "waiting", "halted", "fault", "rx.state", "rx.valid", "rx.broke", "rx.garbled", "inbox.ended", "inbox.lost"))

	var tallies []engine.Tally
	for _, when := range []rtl.NodeID{
		tapeWrites:   writes,
		framesHeard:  anyOf("rx.valid", "rx.broke", "rx.garbled"),
		firstPromise: p.And(late(rst), underWay),
		strayReads,
		strayWrites,
		p.And(p.Is(net("rx.state"), 1), late(net("rx.level"))),
		p.Or(p.And(net("rx.broke"), net("rx.garbled")), p.And(net("inbox.ended"), net("inbox.lost"))),
		fifoLies("inbox.queue."),
		fifoLies("outbox.queue."),
	} {
		tallies = append(tallies, engine.Tally{When: p.And(p.Not(rst), when), Size: 1})
	}
	return tallies
}

func (g *rig) count(monitor int) uint64 { return g.Engine().Tally(monitor)[0] }

func (g *rig) brokenPromise() error {
	for i, promise := range promises {
		if cycles := g.count(firstPromise + i); cycles > 0 {
			return fmt.Errorf("in %d cycles it is not so that %s", cycles, promise)
		}
	}
	return nil
}
