package cpu

import (
	"strings"

	"bfcpu/rtl"
)

// Stage is the pipeline register in front of one stage. Each of its fields is a
// register named after both, such as exec_pc.
type Stage struct {
	Module  *rtl.Module
	Name    string
	Advance rtl.Signal // While this is low the stage is stalled, and keeps its fields. Load can do without it.

	Carried []rtl.Signal // The fields from Carry, in the order of their declaration.
}

// Field declares a field that the core assigns by itself. One with no name has the stage's.
func (s *Stage) Field(name string, width int) rtl.Signal {
	return s.Module.Reg(strings.TrimSuffix(s.Name+"_"+name, "_"), width)
}

// Latch declares a field that takes value whenever the stage advances.
func (s *Stage) Latch(name string, value rtl.Signal) rtl.Signal {
	field := s.Field(name, value.Width())
	s.Module.NextIf(s.Advance, field, value)
	return field
}

// Carry declares a field that travels down the pipeline unchanged. Load assigns it.
func (s *Stage) Carry(name string, width int) rtl.Signal {
	field := s.Field(name, width)
	s.Carried = append(s.Carried, field)
	return field
}

// Load gives each carried field its next value, in order. Past the first stage,
// the values are the Carried of the stage before.
func (s *Stage) Load(values ...rtl.Signal) {
	load := func() {
		for i, field := range s.Carried {
			s.Module.Next(field, values[i])
		}
	}
	if s.Advance == (rtl.Signal{}) {
		load()
	} else {
		s.Module.When(s.Advance, load)
	}
}
