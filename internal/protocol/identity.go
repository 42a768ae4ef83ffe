package protocol

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bfcpu/internal/isa"
	"bfcpu/machine"
)

// identityOpening is followed by the host's tag, as four hexadecimal digits.
const identityOpening = "bfcpu tag=0x"

// Identity is what a board says that it is.
type Identity struct {
	machine.Spec

	Board        string // The name that it was built for, if any.
	Format       int    // The isa.Format of the instructions that it takes.
	ProgramWords int
	ClocksPerBit int

	Commands string // The characters that its decoder knows.
	Reach    int    // The longest move that its decoder folds into an instruction.

	HeadBits int
	HeadMax  uint64 // A head above this is to the left of the tape.
}

// Form is the identity record, with FigureTag in place of the tag.
func (id Identity) Form() string {
	form := fmt.Sprintf("%s%s protocol=%d format=%d words=%d cell-bits=%d tape=%d start=%d eof=%v bounds=%v newline=%v"+
		" clocks-per-bit=%d commands=%s reach=%d head-bits=%d head-max=%d",
		identityOpening, FigureTag, Version, id.Format, id.ProgramWords/isa.Slots(id.CPU), id.CellBits, id.TapeCells, id.StartCell,
		id.EOF, id.Bounds, id.Newline, id.ClocksPerBit, id.Commands, id.Reach, id.HeadBits, id.HeadMax)
	if !id.MulOnly {
		form += fmt.Sprintf(" functions=%d", isa.Functions)
	}
	if id.CPU != machine.CPUScalar || id.Guess != machine.GuessNonzero {
		form += fmt.Sprintf(" cpu=%v guess=%v", id.CPU, id.Guess)
	}
	if id.Guess == machine.GuessCounters && !id.StaleCounters {
		form += " update=current"
	}
	if id.Forwarding != machine.ForwardingOn {
		form += fmt.Sprintf(" forwarding=%v", id.Forwarding)
	}
	if id.Board != "" {
		form += " board=" + BoardName(id.Board)
	}
	return form
}

// BoardName is a name as an identity carries it: short, and in plain characters.
func BoardName(name string) string {
	const most = 32
	plain := strings.Map(func(r rune) rune {
		if r <= ' ' || r >= '{' {
			return '_'
		}
		return r
	}, name)
	return plain[:min(len(plain), most)]
}

// ParseIdentity reads the record that answers a Hello.
func ParseIdentity(record string) (Identity, error) {
	f := split("bfcpu", record)
	if versions := f.text("protocol"); f.err == nil && !slices.Contains(strings.Split(versions, ","), strconv.Itoa(Version)) {
		return Identity{}, fmt.Errorf("the board speaks protocol %.20q and this tool only %d; use a newer bfcpu, or flash the board again",
			versions, Version)
	}
	id := Identity{
		Spec: machine.Spec{
			CellBits:  f.count("cell-bits"),
			TapeCells: f.count("tape"),
			StartCell: f.count("start"),
			EOF:       machine.EOF(f.choice("eof", machine.Names[machine.EOF]())),
			Bounds:    machine.Bounds(f.choice("bounds", machine.Names[machine.Bounds]())),
			Newline:   machine.Newline(f.choice("newline", machine.Names[machine.Newline]())),
		},
		Board:        BoardName(f.values["board"]),
		Format:       f.count("format"),
		ProgramWords: f.count("words"),
		ClocksPerBit: f.count("clocks-per-bit"),
		Commands:     f.text("commands"),
		Reach:        f.count("reach"),
		HeadBits:     int(f.number("head-bits", 6)),
		HeadMax:      f.number("head-max", 62),
	}
	id.MulOnly = f.values["functions"] == "" || f.count("functions") < isa.Functions
	// A core that this tool does not know has another format, and takes Text like any other.
	if cpu := machine.CPU(max(0, slices.Index(machine.Names[machine.CPU](), f.values["cpu"]))); id.Format == isa.CoreOf(cpu).Format {
		id.CPU, id.ProgramWords = cpu, id.ProgramWords*isa.Slots(cpu)
	}
	id.Guess = machine.Guess(max(0, slices.Index(machine.Names[machine.Guess](), f.values["guess"])))
	id.StaleCounters = id.Guess == machine.GuessCounters && f.values["update"] == ""
	if f.values["forwarding"] == machine.ForwardingOff.String() && id.CPU == machine.CPUScalar {
		id.Forwarding = machine.ForwardingOff
	}
	if err := id.Validate(); err != nil {
		f.fail("no such machine can exist: %w", err)
	}
	return id, f.err
}

// Cell is the number of the cell that a Result.Head stands for, which is negative to the left of the tape.
func (id Identity) Cell(head uint64) int {
	if head > id.HeadMax {
		return int(head) - 1<<id.HeadBits
	}
	return int(head)
}
