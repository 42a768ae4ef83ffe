package fpga

import (
	"cmp"
	"fmt"
	"math"

	"bfcpu/fpga/internal/boardfile"
	"bfcpu/fpga/internal/device"
	"bfcpu/hw"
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
	ClockMHz float64 // Rounded down to what the PLL can make.
	Baud     int     // Unused if the Config has a ClocksPerBit.
}

// Fit fills in what c leaves to the board: TapeBanks, and ProgramWords and
// ClocksPerBit if they are zero. It refuses a machine that the RAM cannot hold,
// and then names the boards that would.
func (b *Board) Fit(c hw.Config, t Timing) (*Machine, error) {
	m := &Machine{Board: b, Config: c}
	if c.ClocksPerBit == 0 {
		m.baud = cmp.Or(t.Baud, b.Baud)
	}
	if m.baud < 0 {
		return nil, fmt.Errorf("--baud is %d, but must be positive", m.baud)
	}
	m, err := m.atClock(cmp.Or(t.ClockMHz, b.file.ClockMHz))
	if err != nil {
		return nil, err
	}
	if m.Config, err = b.sizeMemories(m.Config); err != nil {
		return nil, err
	}
	return m, m.Config.Validate()
}

// ClockMHz is what the processor really runs at.
func (m *Machine) ClockMHz() float64 { return m.clock.MHz }

// Baud is the rate to which the host should set its port.
func (m *Machine) Baud() int {
	return cmp.Or(m.baud, int(math.Round(m.clock.MHz*1e6/float64(m.Config.ClocksPerBit))))
}

// maxBaudError is the chip's share of the 5% or so by which the two ends of an 8N1 line may differ.
const maxBaudError = 0.02

// atClock is the same machine on the fastest clock that does not pass mhz.
func (m Machine) atClock(mhz float64) (*Machine, error) {
	var err error
	if m.clock, err = m.Board.clockUpTo(mhz); err != nil || m.baud == 0 {
		return &m, err
	}
	exact := m.clock.MHz * 1e6 / float64(m.baud)
	divisor := math.Round(exact)
	if divisor < hw.MinClocksPerBit || divisor > hw.MaxClocksPerBit {
		return nil, fmt.Errorf("a bit at %d baud lasts %.1f cycles of the %s clock, but the UART needs %d to %d; choose another --baud",
			m.baud, exact, megahertz(m.clock.MHz), hw.MinClocksPerBit, hw.MaxClocksPerBit)
	}
	if off := math.Abs(exact/divisor - 1); off > maxBaudError {
		return nil, fmt.Errorf("the %s clock misses %d baud by %.1f%%, which would garble bytes; choose another --baud or --clock",
			megahertz(m.clock.MHz), m.baud, 100*off)
	}
	m.Config.ClocksPerBit = int(divisor)
	return &m, nil
}

func (b *Board) clockUpTo(mhz float64) (device.Clock, error) {
	f := b.file
	slowest := f.OscillatorMHz
	clock, found := device.Clock{InMHz: slowest, MHz: slowest}, mhz >= slowest
	if f.PLL != boardfile.PLLNone {
		slowest = f.Device.Family.SlowestMHz(f.OscillatorMHz)
		clock, found = f.Device.Family.ClockUpTo(f.OscillatorMHz, mhz)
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
