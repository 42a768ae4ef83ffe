package guess

import (
	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
)

// Link is all that a core knows of guessing. Each bundle comes with a ticket,
// which the core carries along and hands back when it judges the guess. The
// scalar core's words count as bundles of one.
//
// An outcome says what a bundle's tests find. It is 0 for no zero. Otherwise
// bit 0 is set, and the bits above it count the words after the one that found zero.
//
// With --guess nonzero there is nothing to pass, and the Link is nil.
type Link struct {
	Ticket   rtl.Signal // Of the bundle on offer. Its low bits are the outcome that was guessed.
	Returned rtl.Signal // The ticket of the bundle that is judged, or that flushes. Zero after reset.
	Judged   rtl.Signal // That bundle has tests, and they have run.
	Found    rtl.Signal // Their outcome.
}

// OutcomeBits is the width of an outcome.
func OutcomeBits(c cpu.Config) int { return rtl.WidthFor(2*c.Slots() - 1) }

func indexBits(c cpu.Config) int {
	if c.Guess == machine.GuessCounters {
		return min(c.BundleBits(), isa.GuessIndexBits)
	}
	return isa.GuessIndexBits
}

// Offer declares the link as the ports of a module that guesses.
func Offer(m *rtl.Module, c cpu.Config) *Link { return declare(c, m.Output, m.Input) }

// Take declares it as the ports of a core.
func Take(m *rtl.Module, c cpu.Config) *Link { return declare(c, m.Input, m.Output) }

func declare(c cpu.Config, toCore, fromCore func(name string, width int) rtl.Signal) *Link {
	if c.Guess == machine.GuessNonzero {
		return nil
	}
	ticketBits := isa.HistoryBits(c.Guess) + indexBits(c) + 1 + OutcomeBits(c)
	return &Link{
		Ticket:   toCore("ticket", ticketBits).Doc("Goes along with the words on offer. Its low bits are the guess."),
		Returned: fromCore("returned", ticketBits).Doc("The ticket of the words that are judged, or that flush."),
		Judged:   fromCore("judged", 1).Doc("Their tests have run,"),
		Found:    fromCore("found", OutcomeBits(c)).Doc("and this is the outcome."),
	}
}

// Serve connects l, the ports of a child that guesses, to those of its user.
func (l *Link) Serve(m *rtl.Module, user *Link) {
	if l != nil {
		m.Drive(user.Ticket, l.Ticket)
		m.Drive(l.Returned, user.Returned)
		m.Drive(l.Judged, user.Judged)
		m.Drive(l.Found, user.Found)
	}
}

// Offered is the ticket on offer, if there is one.
func (l *Link) Offered() rtl.Signal {
	if l == nil {
		return rtl.Signal{}
	}
	return l.Ticket
}

// Carry declares the register in which a stage keeps its ticket. It must be the last field that the stage carries, as there may be none.
func (l *Link) Carry(s *cpu.Stage) rtl.Signal {
	if l == nil {
		return rtl.Signal{}
	}
	return s.Carry("ticket", l.Ticket.Width())
}

// Guessed is the outcome that a ticket from Carry expects.
func (l *Link) Guessed(c cpu.Config, ticket rtl.Signal) rtl.Signal {
	if l == nil {
		return rtl.Const(OutcomeBits(c), 0)
	}
	return ticket.Low(OutcomeBits(c))
}
