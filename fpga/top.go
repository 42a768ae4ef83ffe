package fpga

import (
	"fmt"
	"math"
	"time"

	"bfcpu/fpga/internal/boardfile"
	"bfcpu/hw"
	"bfcpu/rtl"
)

// port is one pin of the design.
type port struct {
	name  string
	pin   boardfile.Pin
	input bool
	pull  pull
}

// pull is the resistor that keeps an input at rest when nothing drives it.
type pull string

const (
	pullNone pull = "NONE"
	pullUp   pull = "UP"
	pullDown pull = "DOWN"
)

// ports lists the pins that a board has, the oscillator first.
func (b *Board) ports() []port {
	p := b.file.Pins
	released := pullDown
	if p.Button.Low {
		released = pullUp
	}
	all := []port{
		{"oscillator", p.Clock, true, pullNone},
		{"uart_rx", p.RX, true, pullUp},
		{"button", p.Button, true, released},
		{"uart_tx", p.TX, false, pullNone},
		{"uart_cts_n", p.CTS, false, pullNone},
		{"led_running", p.Running, false, pullNone},
		{"led_waiting", p.Waiting, false, pullNone},
		{"led_halted", p.Halted, false, pullNone},
		{"led_fault", p.Fault, false, pullNone},
	}
	for i, pin := range p.High {
		all = append(all, port{fmt.Sprintf("high_%d", i), pin, false, pullNone})
	}
	var wired []port
	for _, port := range all {
		if port.pin.Wired() {
			wired = append(wired, port)
		}
	}
	return wired
}

// How long reset lasts.
const (
	// An iCE40's block RAM reads as zero for about 3 microseconds after configuration, even with the PLL locked.
	powerOnTime = 20 * time.Microsecond
	// Without this, each bounce of the button would start the program and cut off its first byte.
	bounceTime = 20 * time.Millisecond
)

func (m *Machine) cycles(d time.Duration) int { return int(math.Ceil(d.Seconds() * m.clock.MHz * 1e6)) }

// design describes all of the top level but the PLL.
func (m *Machine) design() (*rtl.Design, error) { return rtl.Build(m.describe) }

func (m *Machine) describe(top *rtl.Module) {
	top.Define("bfcpu_board", `The processor with a board's reset, button and LEDs.

		rst is high until the clock is steady, and need not be in step with it.`)
	chipModule := top.Child("chip")
	chip := hw.Chip(chipModule, m.Config)
	reset := resetTimer(top.Child("reset"), m.cycles(powerOnTime), m.cycles(bounceTime), m.Board.file.Pins.Button.Wired())
	top.Drive(chipModule.Rst(), reset.holding)

	// A flag that has no pin still darkens the LED for running.
	idle := top.Let("idle", reset.holding.Or(chip.Waiting, chip.Halted, chip.Fault))
	inputs := map[string]rtl.Signal{"uart_rx": chip.RX, "button": reset.pressed}
	outputs := map[string]rtl.Signal{
		"uart_tx": chip.TX, "uart_cts_n": chip.CTSn,
		"led_running": idle.Not(), "led_waiting": chip.Waiting, "led_halted": chip.Halted, "led_fault": chip.Fault,
	}
	for _, p := range m.Board.ports()[1:] {
		level := func(s rtl.Signal) rtl.Signal {
			if p.pin.Low {
				return s.Not()
			}
			return s
		}
		if p.input {
			top.Drive(inputs[p.name], level(top.Input(p.name, 1)))
		} else if value, ok := outputs[p.name]; ok {
			top.Drive(top.Output(p.name, 1), level(value))
		} else {
			top.Drive(top.Output(p.name, 1), rtl.Bool(true))
		}
	}
}
