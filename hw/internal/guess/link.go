package guess

import (
	"fmt"

	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
)

// Link is the interface between a core and the predictor. Each bundle comes with
// its prediction's metadata, which the Verilog calls a ticket. The core carries
// that down the pipeline, and returns it when it resolves the bundle's branches.
// The scalar core's instructions count as bundles of one.
//
// An outcome says what a bundle's branches find. It is 0 if none finds zero. Otherwise
// bit 0 is set, and the bits above it count the instructions after the one that found zero.
//
// A static predictor learns nothing, so its Link has only Metadata. With --guess nonzero even
// that is constant, and the Link is nil.
type Link struct {
	Metadata rtl.Signal // Of the fetched bundle. Its low bits are the predicted outcome.
	Returned rtl.Signal // The metadata of the bundle that is resolved, or that flushes. Zero after reset.
	Resolved rtl.Signal // That bundle has branches, and they have been resolved.
	Outcome  rtl.Signal // Their outcome.
}

// OutcomeBits is the width of an outcome.
func OutcomeBits(c cpu.Config) int { return rtl.WidthFor(2*c.Slots() - 1) }

func entryBits(c cpu.Config) int {
	if isa.PredictorOf(c.Spec).Hysteresis {
		return 1 + OutcomeBits(c)
	}
	return OutcomeBits(c)
}

// labels says what each value of an entry predicts.
func labels(c cpu.Config) (all []string) {
	strengths := []string{""}
	if isa.PredictorOf(c.Spec).Hysteresis {
		strengths = []string{"weakly ", "strongly "}
	}
	for _, strength := range strengths {
		for outcome := range 1 << OutcomeBits(c) {
			switch {
			case outcome%2 == 0:
				all = append(all, strength+"not zero")
			case c.Slots() == 1:
				all = append(all, strength+"zero")
			default:
				all = append(all, fmt.Sprintf("%szero in slot %d", strength, c.Slots()-1-outcome/2))
			}
		}
	}
	return all
}

func indexBits(c cpu.Config) int {
	if isa.PredictorOf(c.Spec).HistoryBits == 0 {
		return min(c.BundleBits(), isa.GuessIndexBits)
	}
	return isa.GuessIndexBits
}

// Offer declares the link as the ports of a module that predicts.
func Offer(m *rtl.Module, c cpu.Config) *Link { return declare(c, m.Output, m.Input) }

// Take declares it as the ports of a core.
func Take(m *rtl.Module, c cpu.Config) *Link { return declare(c, m.Input, m.Output) }

func declare(c cpu.Config, toCore, fromCore func(name string, width int) rtl.Signal) *Link {
	if c.Guess == machine.GuessNonzero {
		return nil
	}
	kind := isa.PredictorOf(c.Spec)
	if !kind.Dynamic {
		return &Link{Metadata: toCore("ticket", OutcomeBits(c)).Doc("The predicted outcome.")}
	}
	metadataBits := kind.HistoryBits + indexBits(c) + entryBits(c)
	return &Link{
		Metadata: toCore("ticket", metadataBits).Doc("The prediction's metadata, with the predicted outcome in its low bits."),
		Returned: fromCore("returned", metadataBits).Doc("The ticket of the instructions that are resolved, or that flush."),
		Resolved: fromCore("judged", 1).Doc("A branch is resolved in this cycle."),
		Outcome:  fromCore("found", OutcomeBits(c)).Doc("The outcome of the branch that is resolved."),
	}
}

// Learns reports whether the core must tell the predictor how its branches are resolved.
func (l *Link) Learns() bool { return l != nil && l.Resolved != rtl.Signal{} }

// Serve connects l, the ports of a child that predicts, to those of its user.
func (l *Link) Serve(m *rtl.Module, user *Link) {
	if l != nil {
		m.Drive(user.Metadata, l.Metadata)
	}
	if l.Learns() {
		m.Drive(l.Returned, user.Returned)
		m.Drive(l.Resolved, user.Resolved)
		m.Drive(l.Outcome, user.Outcome)
	}
}

// Offered is the fetched bundle's metadata, if there is a predictor.
func (l *Link) Offered() rtl.Signal {
	if l == nil {
		return rtl.Signal{}
	}
	return l.Metadata
}

// Carry declares the register in which a stage keeps the metadata. It must be the last field
// that the stage carries, as there may be none.
func (l *Link) Carry(s *cpu.Stage) rtl.Signal {
	if l == nil {
		return rtl.Signal{}
	}
	return s.Carry("ticket", l.Metadata.Width())
}

// Predicted is the predicted outcome in a register from Carry.
func (l *Link) Predicted(c cpu.Config, metadata rtl.Signal) rtl.Signal {
	if l == nil {
		return rtl.Const(OutcomeBits(c), 0)
	}
	return metadata.Low(OutcomeBits(c))
}
