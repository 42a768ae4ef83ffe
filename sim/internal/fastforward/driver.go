// Package fastforward lets the instruction-level model run the stretches of a program between
// its input and output, in place of the netlist. docs/simulator.md is its manual.
//
// The model is compiled to WebAssembly for each program. It runs on a copy of the netlist's
// state, so a stretch can be thrown away or replayed, and the netlist alone holds the run.
package fastforward

import (
	"math"

	"bfcpu/hw"
	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
	"bfcpu/sim/engine"
)

// Board is what a Driver drives.
type Board interface {
	Cycles() uint64
	RunCycles() uint64
	// Run runs the netlist to a cycle. It returns false if there is another reason to stop.
	Run(until uint64) bool
	// QuietUntil is the last cycle before the host's serial port does anything of its own accord.
	QuietUntil() uint64
	// Skip moves time on, and Skipped is the sum of all such moves.
	Skip(Counts)
	Skipped() Counts
}

// Pace decides when the model runs. It affects only speed, and how soon a mismatch is found.
// Time, in nanoseconds, is estimated from counts and never read from a clock, so a run always skips the same cycles.
type Pace struct {
	SectionCost float64 // The most time that goes into compiling at once.
	Eagerness   float64 // The share of the netlist's time so far that may be risked on compiling and on hand-overs.
	// The cells that are copied to the model at first, and at most.
	LeastCells, MostCells int
	// The netlist replays the first FirstReplay cycles that the model runs, and then Replay after every ReplayGap.
	FirstReplay, Replay, ReplayGap uint64
	// LongestWait bounds the netlist's run between two attempts that come to nothing.
	LongestWait float64
}

// DefaultPace keeps a run that gains nothing within a tenth of the netlist's time.
var DefaultPace = Pace{
	SectionCost: 3e8, Eagerness: 0.08, LeastCells: 1 << 10, MostCells: 1 << 20,
	FirstReplay: 1 << 16, Replay: 1 << 13, ReplayGap: 1 << 23, LongestWait: 8e6,
}

// What things cost, in nanoseconds. Only their ratios matter.
const (
	slotCost                         = 22                // A cycle of the netlist takes this, times the square of its slots.
	moduleCost, wordCost, branchCost = 1.6e6, 3e4, 1.4e5 // To compile them.
	// A section that costs less than this is cheaper than its instructions add up to.
	largeSection = 1e8
	// A hand-over, and each cell that it copies.
	handOverCost, cellCost = 8e4, 100
)

// patience is how many cycles an attempt waits for a place at which the model can begin, for
// each byte of a cell: the way there may lead through multiplications, which take a cycle a bit.
const patience = 64

// Driver runs a board, on the netlist and on the model in turn.
type Driver struct {
	// Horizon is the cycle from which only the netlist runs.
	Horizon uint64
	// Effort makes Advance return early, once the netlist has run about that many cycles.
	Effort uint64
	// Obstacle says why the netlist runs every cycle of this board, if it must.
	Obstacle string

	*hardware
	board    Board
	config   hw.Config
	pace     Pace
	model    *compiledModel // Nil until it is worth making.
	settling *settling      // Nil if nobody looks inside the chip.

	credit         float64 // The time that may yet be risked.
	wait, nextWait uint64  // The netlist's cycles before the next attempt, and after that one if it fails.
	window         int     // Cells.
	sectionCost    float64 // The most that a section costs to compile, for now.
	unchecked      uint64  // Cycles skipped since the last replay.
	owed           uint64  // Cycles to replay before any more are skipped.
}

// Attach prepares a driver while a board is being built. Start completes it.
// If the board has other probes, it runs on the netlist until their owner sets Horizon.
func Attach(design *rtl.Netlist, p *engine.Probes, c hw.Config, probed bool) *Driver {
	d := &Driver{config: c, pace: DefaultPace, Horizon: math.MaxUint64, Effort: math.MaxUint64}
	switch {
	case c.Program == nil:
		d.Obstacle = "the model has no loader"
	case c.TapeBanks > 0:
		d.Obstacle = "the model does not count the stalls of a tape in banks"
	case !anatomy.Has(anatomy.Of(design).Handover.Executes):
		d.Obstacle = "this core does not say how its state is handed over"
	default:
		if d.hardware = attach(design, p); probed {
			d.settling, d.Horizon = d.attachSettling(p), 0
		}
	}
	return d
}

// Start gives the driver its board.
func (d *Driver) Start(b Board, e engine.Engine) {
	if d.board = b; d.hardware != nil {
		d.engine = e
	}
}

// PowerOn forgets the run so far, so that the next one is replayed and skipped as the first was.
func (d *Driver) PowerOn() { d.Load(d.config.Program, d.pace) }

// Load starts afresh, with the program that is in the chip's ROM.
func (d *Driver) Load(program []isa.Word, pace Pace) {
	d.Close()
	d.config.Program, d.pace, d.sectionCost = program, pace, pace.SectionCost/firstSections
	d.credit, d.wait, d.nextWait, d.window, d.unchecked, d.owed = 0, 0, 0, pace.LeastCells, 0, pace.FirstReplay
}

// Close frees the compiled model.
func (d *Driver) Close() {
	if d.model != nil {
		d.model.runtime.Close()
		d.model = nil
	}
}

// Skipped is what the model has run of the run so far.
func (d *Driver) Skipped() Counts { return d.board.Skipped() }

func (d *Driver) cycleCost() float64 {
	slots := isa.Slots(d.config.CPU)
	return float64(slotCost * slots * slots)
}

// Advance runs to a cycle or to another reason to stop. Its last step is always Board.Run.
func (d *Driver) Advance(until uint64) error {
	netlistCycles := func() uint64 { return d.board.Cycles() - d.Skipped().Cycles }
	for began := netlistCycles(); ; {
		now, before := d.board.Cycles(), netlistCycles()
		limit, next := min(until, d.Horizon), until
		if d.Obstacle == "" && now < limit {
			if d.wait == 0 {
				if goOn, err := d.attempt(limit); !goOn {
					return err
				}
			}
			now = d.board.Cycles()
			next = now + min(d.wait, until-now)
		}
		goOn := d.board.Run(now + min(next-min(next, now), d.Effort))
		d.wait -= min(d.wait, d.board.Cycles()-now)
		d.credit += d.pace.Eagerness * d.cycleCost() * float64(netlistCycles()-before)
		if !goOn || d.board.Cycles() >= until || netlistCycles()-began >= d.Effort {
			return nil
		}
	}
}

// attempt tries to run one stretch on the model, and sets the wait until the next attempt.
// That doubles for as long as attempts come to nothing.
func (d *Driver) attempt(limit uint64) (goOn bool, err error) {
	longest := uint64(d.pace.LongestWait / d.cycleCost())
	frame := min(uint64(11*d.config.BitClocks()), longest) // After a byte of output, the UART is busy for about this long.
	d.wait = max(d.nextWait, frame, 1)
	d.nextWait = min(2*d.wait, longest)
	if !d.prepare() || d.credit < copyCost(d.window) || d.board.QuietUntil() <= d.board.Cycles() {
		return true, nil
	}
	if limit-d.board.Cycles() <= d.model.overshoot {
		d.wait, d.nextWait = limit-d.board.Cycles(), 0
		return true, nil
	}
	f, cellBytes := &follower{hardware: d.hardware}, uint64(d.model.cellBytes())
	from, goOn := d.findEntry(f, min(limit, d.board.Cycles()+patience*cellBytes))
	if from == nil {
		d.credit -= handOverCost * float64(cellBytes)
		return goOn, nil
	}
	s, cost := d.runModel(from, d.budget(limit))
	gain := float64(s.Cycles) * d.cycleCost()
	d.credit -= cost
	switch {
	case s.Cycles > 0 && !s.blocked && !s.cramped:
		d.wait, d.nextWait = 0, 0
	case gain > 2*cost:
		d.wait, d.nextWait = frame, 0
	case s.cramped && d.wider() > d.window: // Save up for it. Trying this window again would spend all that is earned.
		d.window = d.wider()
	default:
		d.window = max(d.window/2, d.pace.LeastCells)
	}
	switch {
	case s.Cycles == 0:
	case d.owed > 0:
		d.owed -= min(d.owed, s.Cycles)
		return d.replay(f, &s)
	default:
		d.skip(from, &s)
		d.credit += gain / 2
	}
	return true, nil
}

// budget is how many cycles the model may be asked for, if it is not to pass a limit.
func (d *Driver) budget(limit uint64) uint64 {
	limit = min(limit, d.board.QuietUntil())
	budget := min(limit-min(limit, d.board.Cycles()+d.model.overshoot), longestRun)
	if d.owed > 0 {
		return min(budget, d.owed, d.Effort)
	}
	return budget
}

// skip puts the board at the end of a stretch.
func (d *Driver) skip(from *arrival, s *stretch) {
	d.take(d.model, from, s)
	d.board.Skip(s.Counts)
	if d.settling != nil {
		d.settling.restart(d.engine)
	}
	if d.unchecked += s.Cycles; d.unchecked >= d.pace.ReplayGap {
		d.unchecked, d.owed = 0, d.pace.Replay
	}
}

// firstSections is how many times shorter the sections are at first. A short one is earned sooner, and pays
// for the next. Going from one to another is slow, so a run that has gained enough compiles long ones instead.
const firstSections = 8

// prepare reports whether the run has been long enough to risk compiling some of the model.
func (d *Driver) prepare() bool {
	if d.sectionCost < d.pace.SectionCost && d.credit >= 2*d.pace.SectionCost {
		if d.sectionCost = d.pace.SectionCost; d.model != nil && len(d.model.functions) > 1 {
			d.Close()
		}
	}
	if d.model == nil && d.credit >= moduleCost+min(wordCost*float64(len(d.config.Program)/isa.Slots(d.config.CPU)), d.sectionCost)/2 {
		l, err := newLayout(d.config.Program, d.config.Spec, d.sectionCost)
		if err != nil {
			d.Obstacle = err.Error()
			return false
		}
		d.model = newCompiledModel(l, min(d.pace.MostCells, l.TapeCells))
	}
	for section := 0; d.model != nil && section < len(d.model.functions); section++ {
		if d.model.functions[section] != nil || d.model.cost(section) <= d.credit {
			return true
		}
	}
	return false
}

// compiled compiles a section if that has been earned, and reports whether it is ready.
func (d *Driver) compiled(section int) bool {
	m := d.model
	if cost := m.cost(section); m.functions[section] == nil && d.credit >= cost {
		d.credit -= cost
		if err := m.compile(section); err != nil {
			d.Obstacle = err.Error()
		}
	}
	return m.functions[section] != nil
}

// findEntry steps the netlist until the model can take over.
func (d *Driver) findEntry(f *follower, limit uint64) (a *arrival, goOn bool) {
	stale := isa.PredictorOf(d.config.Spec).Stale
	for d.board.Cycles() < limit {
		if !d.board.Run(d.board.Cycles() + 1) {
			return nil, false
		}
		a := f.look(d.board.Cycles())
		if a != nil && a.bundle < len(d.model.entries)-1 && d.model.entries[a.bundle] && (a.calm || !stale) && d.still() {
			return a, true
		}
	}
	return nil, true
}

// copyCost is the time that a hand-over takes with a window of that many cells.
func copyCost(cells int) float64 { return handOverCost + cellCost*float64(cells) }

// wider is the size of the window that comes after the present one.
func (d *Driver) wider() int { return min(4*d.window, d.pace.MostCells, d.config.TapeCells) }

// runModel runs as much of the budget as it can. A run that leaves its window is made again with a
// wider one. If there is none, as when the program is about to fault, or none that has been
// earned yet, it is made again to stop short of that place.
func (d *Driver) runModel(from *arrival, budget uint64) (s stretch, cost float64) {
	short := false
	for budget > 0 && d.compiled(d.model.sectionOf(from.bundle)) {
		if !short {
			d.model.frame(from.head, d.window)
			d.read(d.model, from)
			cost += copyCost(d.model.cells)
		}
		d.give(d.model)
		if s = d.model.run(from.boundary, budget, d.compiled); !s.spoilt {
			s.cramped = short
			return s, cost
		}
		if wider := d.wider(); !short && wider > d.window && cost+copyCost(wider) <= d.credit {
			d.window = wider
		} else {
			budget, short = s.Cycles-min(s.Cycles, d.model.overshoot), true
		}
	}
	return stretch{cramped: short}, cost
}
