package lab

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
	"bfcpu/internal/view/inspect"
	"bfcpu/rtl"
)

// stage is an anatomy.Stage in one cycle. The page draws whatever stages it is given.
type stage struct {
	Name     string      `json:"name"`
	Letter   string      `json:"letter"`
	Does     string      `json:"does"`
	Slots    int         `json:"slots"`
	Words    []stageWord `json:"words"`
	Wires    []wire      `json:"wires"`
	Ports    []port      `json:"ports"`
	Bypasses []bypass    `json:"bypasses"`
}

type stageWord struct {
	ID        string `json:"id"` // The same from cycle to cycle, in frames that have a table.
	Slot      int    `json:"slot"`
	PC        int    `json:"pc"`
	Text      string `json:"text"`
	Value     string `json:"value"` // What it finds in its cell, or leaves there, in a stage that knows.
	Note      string `json:"note"`
	Flushed   bool   `json:"flushed"`
	Held      bool   `json:"held"`
	Forwarded bool   `json:"forwarded"`
}

type wire struct {
	Name  string `json:"name"`
	Value string `json:"value"` // Empty in a bubble, where the wire holds only a leftover.
}

type port struct {
	Memory  string `json:"memory"`
	Writes  bool   `json:"writes"`
	Active  bool   `json:"active"`
	Carries string `json:"carries"`
}

// bypass is all the forwarding paths into a stage from one place.
type bypass struct {
	From    string `json:"from"`
	Active  bool   `json:"active"`
	Carries string `json:"carries"`
}

func (r *run) stages() (stages []stage) {
	slots := isa.Slots(r.Config.CPU)
	for i, words := range r.inside.Words() {
		described := &r.inside.Chip().Stages[i]
		s := stage{
			Name: described.Title, Letter: described.Letter, Does: described.Does, Slots: slots,
			Words: []stageWord{}, Wires: []wire{}, Ports: r.ports(described, words), Bypasses: bypasses(described, words),
		}
		for _, w := range words {
			w.HasOperand = w.HasOperand && r.accesses(w.PC)
			for _, pc := range r.standsFor(i, w.PC) {
				s.Words = append(s.Words, stageWord{
					ID: fmt.Sprint(i, "/", pc%slots), Slot: pc % slots, PC: pc, Text: r.Program.Disassemble(pc), Value: value(w), Note: note(w),
					Flushed: w.Flushed, Held: w.Held, Forwarded: inspect.Forwarded(w),
				})
			}
		}
		for _, w := range described.Wires {
			shown := wire{Name: w.Name}
			if len(words) > 0 || w.Value == r.inside.Chip().Acc {
				shown.Value = r.speller(w)(r.inside.Value(w.Value))
			}
			s.Wires = append(s.Wires, shown)
		}
		stages = append(stages, s)
	}
	return stages
}

// standsFor is the instructions that one in a stage stands for: itself or, in a stage
// that is described with fewer slots than a bundle has, all of its bundle but the padding.
func (r *run) standsFor(stage, pc int) (pcs []int) {
	if slots := isa.Slots(r.Config.CPU); len(r.inside.Chip().Stages[stage].Slots) < slots {
		for other := pc - pc%slots; other < pc; other++ {
			if other < len(r.Program.Words) && r.Program.Disassemble(other) != padding {
				pcs = append(pcs, other)
			}
		}
	}
	return append(pcs, pc)
}

// accesses reports whether an instruction uses the tape. If not, its operand is a leftover.
func (r *run) accesses(pc int) bool {
	return pc < len(r.Program.Words) && isa.OpRow(r.Program.Words[pc].Op).Has(isa.Accesses)
}

// tapeLane is one of the RAMs over which the cells are dealt, and the cells that it serves in this cycle.
type tapeLane struct {
	Read  *cellValue `json:"read,omitempty"`
	Write *cellValue `json:"write,omitempty"`
}

type cellValue struct {
	Cell  int    `json:"cell"`
	Value string `json:"value"`
}

// lanes is nil if the tape is one RAM.
func (r *run) lanes() []tapeLane {
	chip := r.inside.Chip()
	if len(chip.Tape.RAMs) == 1 {
		return nil
	}
	lanes := make([]tapeLane, len(chip.Tape.RAMs))
	for i, words := range r.inside.Words() {
		reads := slices.ContainsFunc(chip.Stages[i].Accesses, func(a anatomy.Access) bool {
			return a.Memory == anatomy.Cells && !a.Writes && r.inside.Value(a.When) != 0
		})
		for _, w := range words {
			if !w.HasCell || w.Cell < 0 || w.Cell >= r.Config.TapeCells {
				continue
			}
			if n, _ := chip.Tape.Locate(w.Cell); w.Writes {
				lanes[n].Write = &cellValue{w.Cell, voice.Value(w.Result)}
			} else if reads && r.accesses(w.PC) {
				lanes[n].Read = &cellValue{w.Cell, voice.Value(r.Cell(w.Cell))}
			}
		}
	}
	return lanes
}

func value(w anatomy.Word) string {
	switch {
	case w.Flushed:
	case w.Writes:
		return voice.Value(w.Result)
	case w.HasOperand:
		return voice.Value(w.Operand)
	}
	return ""
}

func note(w anatomy.Word) string {
	switch {
	case w.Flushed:
		return "flushed"
	case w.Writes:
		return fmt.Sprintf("cell %d becomes %d", w.Cell, w.Result)
	case inspect.Forwarded(w) && !w.HasOperand:
		return fmt.Sprintf("cell %d is forwarded from %s", w.Cell, w.From)
	case inspect.Forwarded(w):
		return fmt.Sprintf("cell %d is %d, forwarded from %s", w.Cell, w.Operand, w.From)
	case w.Stall != "":
		return "stalled by a " + w.Stall
	case w.Held:
		return "stalled"
	case w.HasOperand:
		return fmt.Sprintf("cell %d is %d", w.Cell, w.Operand)
	case w.HasCell:
		return fmt.Sprintf("at cell %d", w.Cell)
	}
	return ""
}

// ports merges the accesses that a stage makes to one memory in one direction.
func (r *run) ports(s *anatomy.Stage, words []anatomy.Word) []port {
	ports := []port{}
	for _, a := range s.Accesses {
		at := slices.IndexFunc(ports, func(p port) bool { return p.Memory == a.Memory && p.Writes == a.Writes })
		if at < 0 {
			at, ports = len(ports), append(ports, port{Memory: a.Memory, Writes: a.Writes})
		}
		if r.inside.Value(a.When) != 0 && len(words) > 0 {
			ports[at].Active, ports[at].Carries = true, carried(a, words)
		}
	}
	return ports
}

func carried(a anatomy.Access, words []anatomy.Word) string {
	words = slices.DeleteFunc(slices.Clone(words), func(w anatomy.Word) bool {
		return a.Memory == anatomy.Cells && (!w.HasCell || a.Writes && !w.Writes)
	})
	switch {
	case len(words) == 0:
	case a.Memory == anatomy.Program:
		return fmt.Sprintf("[%d]", words[0].PC)
	case a.Memory != anatomy.Cells:
	case len(words) > 1:
		return fmt.Sprintf("%d cells", len(words))
	case a.Writes:
		return fmt.Sprintf("[%d]=%d", words[0].Cell, words[0].Result)
	default:
		return fmt.Sprintf("[%d]", words[0].Cell)
	}
	return ""
}

func bypasses(s *anatomy.Stage, words []anatomy.Word) []bypass {
	paths := []bypass{}
	for _, slot := range s.Slots {
		for _, b := range slot.Bypasses {
			if slices.ContainsFunc(paths, func(known bypass) bool { return known.From == b.From }) {
				continue
			}
			var values []string
			for _, w := range words {
				if inspect.Forwarded(w) && w.From == b.From {
					values = append(values, cmp.Or(value(w), fmt.Sprintf("[%d]", w.Cell)))
				}
			}
			paths = append(paths, bypass{b.From, len(values) > 0, strings.Join(values, " ")})
		}
	}
	return paths
}

// speller returns what turns a wire's values into text.
func (r *run) speller(w anatomy.Wire) func(uint64) string {
	net, _ := anatomy.Net(r.inside.Netlist(), w.Value)
	return r.spellerOf(net, w.Kind)
}

func (r *run) spellerOf(net rtl.Net, kind anatomy.Kind) func(uint64) string {
	return func(v uint64) string {
		switch {
		case kind == anatomy.Place:
			return strconv.Itoa(r.inside.Chip().Cell(v))
		case kind == anatomy.Character && v >= ' ' && v <= '~':
			return fmt.Sprintf("'%c'", v)
		case v < uint64(len(net.Labels)):
			return net.Labels[v]
		}
		return strconv.FormatUint(v, 10)
	}
}
