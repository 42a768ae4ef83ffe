package lab

import (
	"fmt"
	"slices"
	"strings"

	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
)

// predictor is an anatomy.Predictor in one cycle.
type predictor struct {
	Kind    string   `json:"kind"`
	Stage   string   `json:"stage"`
	Entries int      `json:"entries"` // Zero if it is static.
	States  []string `json:"states"`  // Those that an entry can be in, from the surest of "not zero" to the surest of "zero".
	History string   `json:"history"` // A digit for each recent branch, the newest last, if it keeps them.

	Prediction *prediction `json:"prediction,omitempty"`
	Update     *entry      `json:"update,omitempty"`
}

type prediction struct {
	PC    int    `json:"pc"`
	Text  string `json:"text"`
	Zero  bool   `json:"zero"`
	Taken bool   `json:"taken"`
	Entry *entry `json:"entry,omitempty"`
}

type entry struct {
	Index uint64 `json:"index"`
	State string `json:"state"`
}

func (r *run) predictor() predictor {
	described, value := &r.inside.Chip().Predictor, r.inside.Value
	p := predictor{Kind: described.Kind, Stage: described.Stage, Entries: described.Entries, States: counterOrder(described.Labels)}
	if anatomy.Has(described.History) {
		p.History = fmt.Sprintf("%0*b", described.History.Width(), value(described.History))
	}
	if value(described.Updates) != 0 {
		p.Update = &entry{value(described.UpdateIndex), described.Labels[value(described.UpdateEntry)]}
	}
	if value(described.Consulted) == 0 {
		return p
	}
	stage := slices.IndexFunc(r.inside.Chip().Stages, func(s anatomy.Stage) bool { return s.Title == described.Stage })
	for _, w := range r.inside.Words()[stage] { // The last branch of a bundle decides where fetch goes.
		if w.Branch && w.PC < len(r.Program.Words) {
			zero := value(described.Zero) != 0
			p.Prediction = &prediction{PC: w.PC, Text: r.Program.Disassemble(w.PC), Zero: zero, Taken: zero != (r.Program.Words[w.PC].Test == isa.Loop)}
		}
	}
	if p.Prediction != nil && p.Entries > 0 {
		p.Prediction.Entry = &entry{value(described.Index), described.Labels[value(described.Entry)]}
	}
	return p
}

// counterOrder lays out labels, whose weak ones come first, as a textbook draws a saturating counter.
func counterOrder(labels []string) []string {
	states := []string{}
	for _, label := range labels {
		switch {
		case slices.Contains(states, label):
		case strings.HasSuffix(label, "not zero"):
			states = slices.Insert(states, 0, label)
		default:
			states = append(states, label)
		}
	}
	return states
}
