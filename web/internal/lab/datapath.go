package lab

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bfcpu/internal/anatomy"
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
	Note      string `json:"note"`
	Flushed   bool   `json:"flushed"`
	Held      bool   `json:"held"`
	Forwarded bool   `json:"forwarded"`
}

type wire struct {
	Name  string `json:"name"`
	Value string `json:"value"`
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
	for i, words := range r.inside.Words() {
		described := &r.inside.Chip().Stages[i]
		s := stage{
			Name: described.Title, Letter: described.Letter, Does: described.Does, Slots: len(described.Slots),
			Words: []stageWord{}, Wires: []wire{}, Ports: r.ports(described, words), Bypasses: bypasses(described, words),
		}
		for _, w := range words {
			s.Words = append(s.Words, stageWord{
				ID: fmt.Sprint(i, "/", w.Slot), Slot: w.Slot, PC: w.PC, Text: r.Program.Disassemble(w.PC), Note: note(w),
				Flushed: w.Flushed, Held: w.Held, Forwarded: inspect.Forwarded(w),
			})
		}
		for _, w := range described.Wires {
			s.Wires = append(s.Wires, wire{w.Name, r.speller(w)(r.inside.Value(w.Value))})
		}
		stages = append(stages, s)
	}
	return stages
}

func note(w anatomy.Word) string {
	switch {
	case w.Flushed:
		return "flushed"
	case w.Writes:
		return fmt.Sprintf("cell %d becomes %d", w.Cell, w.Result)
	case inspect.Forwarded(w):
		return fmt.Sprintf("cell %d is %d, forwarded from %s", w.Cell, w.Operand, w.From)
	case w.Held:
		return "stalled"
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
					values = append(values, strconv.FormatUint(w.Operand, 10))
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
