package sim

import (
	"math"
	"slices"

	"github.com/sarchlab/akita/v5/sim/timing"

	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
	"bfcpu/sim/engine"
	"bfcpu/sim/internal/accounting"
	"bfcpu/sim/internal/fastforward"
)

const (
	chipName    = "Chip"
	picoseconds = 1e12

	// ResetCycles is how many edges a board holds rst high for, before cycle 0.
	ResetCycles = 2
)

// instant is a point in simulated time.
type instant = timing.VTimeInPicoSec

const never = instant(math.MaxUint64)

// chip is the component that runs the design. An event for each edge would be
// many times slower than the design itself, so one event runs all the edges up
// to the port's next event, or up to a change on an output pin.
type chip struct {
	chipState
	board    *Board
	engine   engine.Engine
	period   instant // Edge n comes at n periods.
	twoWires bool

	rst, rx, tx, ctsN, waiting, halted, fault rtl.NodeID
	pc, head, offTape                         rtl.NodeID // These three are the processor's own nodes.

	runTally     int // The tally of run cycles. The next tally counts reads past the end of input, if the program can read.
	reads        bool
	measureTally int                 // The first of those for Board.Measures, or zero if there are none.
	driver       *fastforward.Driver // Nil unless the board fast-forwards.
	triggers     []rtl.NodeID
	triggered    []uint64 // The triggers' values when they were last noted.

	until uint64
	stop  Stop
}

type chipState struct {
	cycles  uint64
	skipped fastforward.Counts // What the model has run, which the engine's tallies lack.
}

// tick asks the chip to run its next edge, and as many more as it safely can.
type tick struct{ timing.EventBase }

func (c *chip) build(b *Board, opt Options) (err error) {
	c.board, c.twoWires = b, opt.TwoWires
	c.period = instant(math.Round(picoseconds / opt.ClockHz))
	design := b.design.Netlist()
	probes, observed := engine.NewProbes(design), engine.Options{}
	parts, node := anatomy.Of(design), design.Observer(probes.Add)
	pins := parts.Pins
	c.rst, c.rx, c.tx, c.ctsN = node(parts.Reset), node(pins.RX), node(pins.TX), node(pins.CTSn)
	c.waiting, c.halted, c.fault = node(pins.Waiting), node(pins.Halted), node(pins.Fault)
	c.pc, c.head, c.offTape = node(parts.PC), node(parts.Visits), node(parts.Faulted)

	if opt.Instrument != nil {
		observed = opt.Instrument(probes)
	}
	c.triggers, c.triggered = observed.Watch, make([]uint64, len(observed.Watch))
	c.runTally = len(observed.Tallies)
	observed.Watch = append([]rtl.NodeID{c.tx, c.ctsN, c.waiting, c.halted, c.fault}, observed.Watch...)
	observed.Tallies = append(observed.Tallies[:c.runTally:c.runTally], engine.Tally{When: node(parts.Running), Size: 1})
	c.reads = slices.ContainsFunc(b.config.Program, func(w isa.Word) bool { return w.Op == isa.In })
	if c.reads {
		pastEnd := node(parts.In.Ready.And(parts.InEnded, parts.In.Valid.Not()))
		observed.Tallies = append(observed.Tallies, engine.Tally{When: pastEnd, Size: 1})
	}
	if opt.Measure {
		c.measureTally = len(observed.Tallies)
		observed.Tallies = append(observed.Tallies, accounting.Measures(probes)...)
	}
	if opt.FastForward {
		c.driver = fastforward.Attach(design, probes, b.config, opt.Instrument != nil)
	}

	newEngine := engine.NewCompiled
	if opt.Evaluator {
		newEngine = engine.NewEvaluator
	}
	if c.engine, err = newEngine(probes.Netlist(), observed); err == nil && c.driver != nil {
		c.driver.Start(driven{b}, c.engine)
		b.handle = fastforward.NewHandle(c.driver)
	}
	return err
}

func (c *chip) powerOn(prepare func(engine.Engine)) {
	c.chipState = chipState{}
	c.engine.Reset()
	if prepare != nil {
		prepare(c.engine)
	}
	c.engine.Set(c.rx, 1)
	c.engine.Set(c.rst, 1)
	for range ResetCycles {
		c.engine.Run(1)
	}
	c.engine.Set(c.rst, 0)
	c.noteTriggers()
}

func (c *chip) high(pin rtl.NodeID) bool { return c.engine.Get(pin) != 0 }

// lastEdge is when the chip's outputs took their present values.
func (c *chip) lastEdge() instant { return instant(c.cycles) * c.period }
func (c *chip) nextEdge() instant { return c.lastEdge() + c.period }

func (c *chip) resume(until uint64) {
	c.until = until
	c.scheduleTick()
}

func (c *chip) scheduleTick() {
	c.board.events.Schedule(tick{timing.MakeEventBase(0, c.nextEdge(), chipName)})
}

// Handle runs a tick. The port's events are all in the background, so Akita's
// engine returns as soon as a tick schedules no successor.
func (c *chip) Handle(timing.Event) {
	port := &c.board.port
	port.poll()
	if c.mustStop() {
		return
	}
	// The edge at the very time of the port's next event still comes before that event.
	last := min(c.until, uint64(port.nextEvent()/c.period), uint64(port.nextRelease()/c.period)-1)
	c.cycles += c.engine.Run(last - c.cycles)
	port.sense(c.lastEdge(), c.high(c.tx), c.twoWires || !c.high(c.ctsN))
	c.scheduleTick()
}

func (c *chip) mustStop() bool {
	switch wired := !c.twoWires; {
	case c.noteTriggers():
		c.stop = Triggered
	case wired && c.high(c.halted):
		c.stop = Halted
	case wired && c.high(c.fault):
		c.stop = Faulted
	case c.cycles >= c.until:
		c.stop = Reached
	case wired && c.high(c.waiting) && c.board.port.exhausted():
		c.stop = Starved
	default:
		return false
	}
	return true
}

// noteTriggers reports whether any has changed since the last call.
func (c *chip) noteTriggers() (changed bool) {
	for i, node := range c.triggers {
		v := c.engine.Get(node)
		changed, c.triggered[i] = changed || v != c.triggered[i], v
	}
	return changed
}
