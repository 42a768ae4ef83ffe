// Package ending owns the ways in which a run can stop, and the text for each.
// The command, the debugger and the page all use it, whichever engine ran.
package ending

import (
	"cmp"
	"fmt"
	"strings"

	"bfcpu/internal/view/advice"
	"bfcpu/machine"
)

// Kind is why a run, or a debugger's move, stopped.
type Kind uint8

// The kinds. Package sim/debug exports all but Limit, so their values are fixed.
const (
	Arrived Kind = iota
	Breakpoint
	Watch
	Started
	Halted
	Faulted
	Starved
	Interrupted
	NoLoop
	Limit
)

// kinds is keyed by the engines' own names, which are released and so never change.
var kinds = map[string]Kind{
	"halted": Halted, "fault": Faulted, "faulted": Faulted, "starved": Starved,
	"limit": Limit, "reached": Limit, "running": Interrupted, "stopped": Interrupted,
}

// Of converts the sim.Stop, ref.Status, model.Status or protocol.Status with
// which a run returned. It goes by name, so that the engines stay independent
// of the views. A status that ends no run gives Arrived.
func Of[S ~uint8 | ~string](status S) Kind { return kinds[fmt.Sprint(status)] }

// Status is the word for a kind in the JSON that --stats writes.
func Status(k Kind) string {
	switch k {
	case Halted:
		return "halted"
	case Faulted:
		return "fault"
	default:
		return "limit"
	}
}

// StartUp is what the chip does between reset and its first fetch.
const StartUp = "clearing the tape and linking the program"

// Run is how and where a run stopped.
type Run struct {
	Kind  Kind
	Spec  machine.Spec
	After string // How long it had run, such as "100 cycles".
	Limit string // The setting that bounds that, such as "max-cycles".

	Cell         int  // The head, which after a fault is off the tape.
	LostInput    bool // The fault is the serial line's, and not the head's.
	Approximate  bool // The fault's command and cell are the processor's, and no replay has confirmed them.
	Starting     bool // No instruction had been fetched yet.
	Reading      bool // The next command reads input.
	Built        bool // The machine is a bitstream, so its settings are fixed.
	LongestTape  int  // The most cells that the board has room for, or zero without one.
	ReadsPastEnd uint64
}

// Locate gives the command at which the run stopped. That is the one that the processor
// named, which is exact below -O2. At that level, a replay on the interpreter looks for
// the command that left the tape.
func (r *Run) Locate(named, level int, replay func() (command, cell int, found bool)) int {
	if r.Kind != Faulted || r.LostInput || level < 2 {
		return named
	}
	command, cell, found := replay()
	if r.Approximate = !found; r.Approximate {
		return named
	}
	r.Cell = cell
	return command
}

// Text says what happened, and what usually cures it. It is empty for the kinds
// that only a debugger has.
func (r Run) Text(spell advice.Spelling) string {
	switch {
	case r.Kind == Halted:
		return "the program has halted"
	case r.Kind == Starved:
		return "the program waits for input"
	case r.Kind == Faulted && r.LostInput:
		return "fault: a byte of input was lost on the serial line"
	case r.Kind == Faulted:
		return r.offTape(spell)
	case r.Kind == Limit && r.Starting:
		cure := "raise " + spell(r.Limit, nil)
		if !r.Built {
			cure += ", or shorten " + spell("tape", nil)
		}
		return fmt.Sprintf("limit: still %s after %s; %s", StartUp, r.After, cure)
	case r.Kind == Limit:
		return r.Explain("limit: still running after "+r.After, "raise "+spell(r.Limit, nil)+" to go on", spell)
	case r.Kind != Interrupted:
		return ""
	case r.After == "":
		return "interrupted"
	case r.Starting:
		return fmt.Sprintf("interrupted: still %s after %s", StartUp, r.After)
	case r.Reading && r.ReadsPastEnd == 0:
		return "interrupted after " + r.After + ", reading input"
	}
	return r.Explain("interrupted after "+r.After, "", spell)
}

func (r Run) offTape(spell advice.Spelling) string {
	cell, start, last := r.Cell, r.Spec.StartCell, r.Spec.TapeCells-1
	end := "left end of the tape"
	if cell >= 0 {
		end = fmt.Sprintf("right end of the tape, whose last cell is %d", last)
	}
	var cure string
	and := ", and "
	switch {
	case cell < 0 && start-cell <= last:
		cure = spell("start", advice.Roomier(start-cell, last)) + " leaves room there"
	case cell < 0:
		cure = fmt.Sprintf("a longer %s with a higher %s leaves room there", spell("tape", nil), spell("start", nil))
	case start == last && start > 0 && cell-start > last:
		cure = fmt.Sprintf("a longer %s with a lower %s leaves room there", spell("tape", nil), spell("start", nil))
	case start == last && start > 0 || cell >= machine.MaxTapeCells:
		cure = fmt.Sprintf("a lower %s leaves room there", spell("start", nil))
	case r.LongestTape > 0 && cell >= r.LongestTape:
		cure, and = "the board has no room for more", ", but "
	default:
		cure = spell("tape", advice.Roomier(2*cell, cmp.Or(r.LongestTape, machine.MaxTapeCells))) + " gives more"
	}
	cure += and + spell("bounds", "wrap") + " joins the ends"
	if r.Built {
		cure += "; either needs a new bitstream from 'bfcpu build'"
	}
	text := r.Explain(fmt.Sprintf("fault: cell %d is off the %s", cell, end), cure, spell)
	if r.Approximate {
		text += "; at -O2 this place is approximate, and -O1 gives the exact one"
	}
	return text
}

// A program reads past the end of input once to learn that it has come. One that
// does so again may have missed the sign, and one that keeps on surely has.
const repeatedReads, endlessReads = 2, 100

// Explain follows what happened with its usual cure, if it has one. Repeated reads
// past the end of input name the eof setting as well, and endless ones name only that.
func (r Run) Explain(what, cure string, spell advice.Spelling) string {
	clauses := []string{what}
	if cure != "" && r.ReadsPastEnd < endlessReads {
		clauses = append(clauses, cure)
	}
	if r.ReadsPastEnd >= repeatedReads {
		var others []string
		for _, rule := range machine.Names[machine.EOF]() {
			if rule != r.Spec.EOF.String() {
				others = append(others, spell("eof", rule))
			}
		}
		clauses = append(clauses, fmt.Sprintf("the program read past the end of input %d times, so it may want %s",
			r.ReadsPastEnd, strings.Join(others, " or ")))
	}
	return strings.Join(clauses, "; ")
}
