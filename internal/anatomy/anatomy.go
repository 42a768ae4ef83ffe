// Package anatomy is a chip's debug information: how it describes itself to its views. The debugger,
// the waveform, the trace, the profile and the simulated board read this, and
// know no signal by name and no stage by number.
//
// A signal here may be any expression over the nets of any modules. It is no
// part of the design: it is in neither the Verilog nor the netlist, and is
// computed only for a view that looks at it. One that is left out is always zero.
//
// hw/internal/scalar/anatomy.go is an example.
package anatomy

import (
	"strings"

	"bfcpu/rtl"
)

// Core is what a processor says of its inside.
type Core struct {
	// Stages are in the order in which an instruction passes them. An instruction that leaves the
	// last one unflushed has retired.
	Stages []Stage
	// Events say why a cycle is not a plain one. The first that holds counts.
	// Streams, halts and faults need none, since the ports tell of them.
	Events []Event
	// Head is where the instructions that have a Cell leave the head. Acc is the accumulator.
	Head, Acc rtl.Signal
	Tape      Tape
	Predictor Predictor
	Handover  Handover
	// Groups are the wires worth showing that belong to no stage.
	Groups []Group
}

// Stage is one step of the pipeline.
type Stage struct {
	Name   string // In a dump's scope view, and in a trace.
	Title  string // For people, in lower case.
	Letter string // In a diagram of stages by cycle: one capital.
	Does   string // A sentence.

	Slots    []Slot // One for each instruction that it can hold, the oldest first.
	Wires    []Wire
	Accesses []Access
}

// Slot is a place for one instruction. Views follow an instruction from stage to stage by its
// PC, so it may change slots. One that does not turn up counts as flushed.
type Slot struct {
	Valid   rtl.Signal // Low for a bubble and for padding. Then the rest means nothing.
	PC      rtl.Signal
	Flushed rtl.Signal // The coming edge drops the instruction.
	Held    rtl.Signal // It is stalled: the coming edge leaves it in this stage.
	Stalls  []Hazard   // Why, if it is this instruction that holds up the others.
	Branch  rtl.Signal // It tests its cell, in each stage that knows.

	Cell     rtl.Signal // The head as the instruction visits its cell, in each stage that knows it.
	Operand  rtl.Signal // What it finds there, in the stage that computes with it.
	Bypasses []Bypass   // In the stage where that arrives. While none holds, it is from the tape.

	Writes, Result rtl.Signal // The coming edge stores Result in the cell.
}

// Hazard is a reason for an instruction to wait while the older ones go on. The first that holds counts.
type Hazard struct {
	When rtl.Signal
	Text string // A short phrase, such as "data hazard: ...".
}

// Predictor is the branch predictor. A static one has only Kind, Stage, Consulted and Zero.
type Predictor struct {
	Kind  string // In a textbook's terms.
	Stage string // The Title of the stage whose instructions it is predicting for.

	Consulted rtl.Signal // They include a branch. Otherwise Zero, Index and Entry mean nothing.
	Zero      rtl.Signal // A branch among them is predicted to find zero.

	Entries      int        // The size of its table.
	Labels       []string   // What each value of an entry means, such as "strongly not zero".
	Index, Entry rtl.Signal // The entry in use.
	History      rtl.Signal // If it has one: a bit for each recent branch that found zero, the newest lowest.

	Updates                  rtl.Signal // The coming edge changes an entry, for a branch that was resolved a cycle ago.
	UpdateIndex, UpdateEntry rtl.Signal
}

// Bypass is a forwarding path into a slot.
type Bypass struct {
	When rtl.Signal
	From string // The Title of a stage, or the name of a register that follows the last.
}

// Access is a stage's port on a memory.
type Access struct {
	Memory string // Program or Cells, or a name of the core's own.
	Writes bool
	When   rtl.Signal
}

// The memories that every core has.
const (
	Program = "program"
	Cells   = "tape"
)

// Wire is a value worth showing. A waveform shows it under the name of its net, if it is one.
type Wire struct {
	Name  string // A short one, in lower case with underscores.
	Value rtl.Signal
	Kind  Kind
}

// Kind says how to spell a wire's value.
type Kind uint8

// The kinds.
const (
	Number    Kind = iota // Or its label, if the net is an enumeration.
	CellValue             // As the cells of the tape are spelt.
	Place                 // A value of the head, which Chip.Cell turns into a cell's number.
	Character
	Alert // A bit that costs cycles.
)

// Group is wires under a heading.
type Group struct {
	Name   string
	Wires  []Wire
	Detail bool // It starts folded.
}

// Event is something that happens to the instructions in the last stage. A flush that
// begins earlier in the pipeline is reported when its cause gets there.
type Event struct {
	When rtl.Signal
	Text string // A short phrase, such as "multiplying".
	// Spent is the use of this cycle. A Pause is Work in the cycle in which its instruction arrives.
	Spent Use
	// Gap is the use of the bubbles that follow. After instructions with no event, that is Stall.
	Gap Use
}

// Use is what a cycle is spent on. Every cycle has exactly one.
type Use uint8

// The uses. Those before UART are the run cycles, in which Chip.Running is high.
const (
	Work  Use = iota // One instruction or more retires.
	Guess            // The pipeline refills after a mispredict.
	Pause            // A multi-cycle instruction runs, or the pipeline refills after one.
	Stall            // An earlier stage had to wait.
	Fill             // The pipeline fills for the first time.
	UART             // Input has not come, or output has not left.
	Wipe             // A wipe instruction clears the tape.
	Start            // The tape is cleared and the brackets linked, after reset.

	// Uses is the number of uses, and UseBits the width of one.
	Uses    = iota
	UseBits = 3
)

// Tape says where the cells are. Each row of the RAMs, side by side, holds as many consecutive cells as there are RAMs.
type Tape struct {
	RAMs []*rtl.Memory
	// Lane is the RAM that holds a cell. Nil deals them in turn.
	Lane func(cell int) int
}

// Locate finds a cell that is not negative.
func (t Tape) Locate(cell int) (lane int, row uint64) {
	if lane = cell % len(t.RAMs); t.Lane != nil {
		lane = t.Lane(cell)
	}
	return lane, uint64(cell / len(t.RAMs))
}

// Last is the stage in which instructions retire.
func (c *Core) Last() *Stage { return &c.Stages[len(c.Stages)-1] }

// Heading is the Title with a capital.
func (s *Stage) Heading() string { return strings.ToUpper(s.Title[:1]) + s.Title[1:] }

// Occupied is high while the stage holds an instruction.
func (s *Stage) Occupied() rtl.Signal {
	occupied := rtl.Bool(false)
	for _, slot := range s.Slots {
		occupied = occupied.Or(slot.Valid)
	}
	return occupied
}

// Live is high while the slot holds an instruction that is not being flushed.
func (s Slot) Live() rtl.Signal {
	if !Has(s.Flushed) {
		return s.Valid
	}
	return s.Valid.And(s.Flushed.Not())
}

// Forwards is high while any of the slot's Bypasses holds. It is left out if there are none.
func (s Slot) Forwards() (forwards rtl.Signal) {
	for i, b := range s.Bypasses {
		if i == 0 {
			forwards = b.When
		} else {
			forwards = forwards.Or(b.When)
		}
	}
	return forwards
}

// Has reports whether a signal was given.
func Has(s rtl.Signal) bool { return s != rtl.Signal{} }
