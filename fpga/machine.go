package fpga

import (
	"cmp"
	"fmt"
	"math"

	"bfcpu/fpga/internal/boardfile"
	"bfcpu/fpga/internal/device"
	"bfcpu/hw"
	"bfcpu/machine"
)

// Machine is a processor that fits a board.
type Machine struct {
	Board  *Board
	Config hw.Config // With its memories sized, and its baud divisor.

	clock device.Clock
	baud  int // What the divisor aims at; zero if the caller fixed the divisor.
}

// Timing overrides a board's defaults. A zero field keeps its default.
type Timing struct {
	ClockMHz float64 // Rounded down to what the PLL can make, and the baud rate allows.
	Baud     int     // Unused if the Config has a ClocksPerBit.
}

// Fit fills in what c leaves to the board: TapeBanks, and ProgramWords and
// ClocksPerBit if they are zero. It refuses a machine that the RAM cannot hold,
// and then names the boards that would.
func (b *Board) Fit(c hw.Config, t Timing) (*Machine, error) {
	return b.FitRequest(Request{Config: c, Timing: t})
}

// fitExactly is Fit, with no remedies for a lack of room.
func (b *Board) fitExactly(c hw.Config, t Timing) (*Machine, error) {
	m := &Machine{Board: b, Config: c}
	if c.ClocksPerBit == 0 {
		m.baud = cmp.Or(t.Baud, b.Baud)
	}
	if m.baud != 0 && (m.baud < boardfile.MinBaud || m.baud > boardfile.MaxBaud) {
		return nil, fmt.Errorf("--baud is %d, but must be from %d to %d", m.baud, boardfile.MinBaud, boardfile.MaxBaud)
	}
	usual, loading := b.file.ClockMHz, b.file.LoaderMHz
	if c.CPU == machine.CPUWide {
		usual, loading = b.file.WideMHz, b.file.WideLoaderMHz
	}
	if c.Program == nil {
		usual = loading
	}
	mhz := cmp.Or(t.ClockMHz, usual)
	clocked, err := m.atClock(mhz)
	if err != nil {
		return nil, fmt.Errorf("%w%s", err, m.baudRemedy(mhz))
	}
	if clocked.Config, err = b.sizeMemories(clocked.Config); err != nil {
		return nil, err
	}
	return clocked, clocked.Config.Validate()
}

// ClockMHz is what the processor really runs at.
func (m *Machine) ClockMHz() float64 { return m.clock.MHz }

// Baud is the rate to which the host should set its port.
func (m *Machine) Baud() int {
	return cmp.Or(m.baud, int(math.Round(m.clock.MHz*1e6/float64(m.Config.ClocksPerBit))))
}

// maxBaudError is the chip's share of the 5% or so by which the two ends of an 8N1 line may differ.
const maxBaudError = 0.02

func near(baud, other float64) bool { return math.Abs(baud/other-1) <= maxBaudError }

// hostBaud is the rate that the board's USB chip really makes when it is asked for baud.
// Drivers round silently, so it refuses a rate that the chip cannot come near.
func (b *Board) hostBaud(baud int) (float64, error) {
	chip := b.file.Chip
	below, above := chip.Rates(baud)
	nearest, offer := below, fmt.Sprintf("its fastest is %.0f", below)
	if !math.IsInf(above, 1) {
		offer = fmt.Sprintf("the nearest are %.0f and %.0f", below, above)
	}
	if above-float64(baud) < float64(baud)-below {
		nearest = above
	}
	if !near(nearest, float64(baud)) {
		return 0, fmt.Errorf("the %s on %s cannot make %d baud; %s", chip.Title(), b.Name, baud, offer)
	}
	return nearest, nil
}

// nextDownMHz is more than the rounding of a printed clock.
const nextDownMHz = 0.02

// atClock is the same machine on the fastest clock that does not pass mhz, and
// that divides closely enough into the baud rate.
func (m Machine) atClock(mhz float64) (*Machine, error) {
	var err error
	if m.clock, err = m.Board.clockUpTo(mhz); err != nil || m.baud == 0 {
		return &m, err
	}
	host, err := m.Board.hostBaud(m.baud)
	if err != nil {
		return nil, err
	}
	for fastest := m.clock.MHz; ; {
		divisor := math.Round(m.clock.MHz * 1e6 / float64(m.baud))
		made := m.clock.MHz * 1e6 / divisor
		if divisor >= hw.MinClocksPerBit && divisor <= hw.MaxClocksPerBit && near(made, float64(m.baud)) && near(made, host) {
			m.Config.ClocksPerBit = int(divisor)
			return &m, nil
		}
		if m.clock, err = m.Board.clockUpTo(m.clock.MHz - nextDownMHz); err != nil {
			return nil, fmt.Errorf("no clock up to %s gives %d baud to within %g%% with %d or more cycles a bit",
				megahertz(fastest), m.baud, 100*maxBaudError, hw.MinClocksPerBit)
		}
	}
}

func (b *Board) clockUpTo(mhz float64) (device.Clock, error) {
	f := b.file
	slowest := f.OscillatorMHz
	clock, found := device.Clock{InMHz: slowest, MHz: slowest}, mhz >= slowest
	if f.PLL != boardfile.PLLNone {
		slowest = f.Device.SlowestMHz(f.OscillatorMHz)
		clock, found = f.Device.ClockUpTo(f.OscillatorMHz, mhz)
	}
	if !found {
		return clock, fmt.Errorf("%s has no clock of %s or less; its slowest is %s", b.Name, megahertz(mhz), megahertz(slowest))
	}
	return clock, nil
}

// megahertz prints a frequency in a form that --clock takes back to the same one.
func megahertz(mhz float64) string { return fmt.Sprintf("%g MHz", roundTo(mhz, 2)) }

func roundTo(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(x*scale) / scale
}
