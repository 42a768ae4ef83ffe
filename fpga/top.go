package fpga

import (
	"fmt"
	"math"
	"slices"
	"time"

	"bfcpu/fpga/internal/boardfile"
	"bfcpu/fpga/internal/device"
	"bfcpu/hw"
	"bfcpu/rtl"
)

// ports lists the pins that a board has, the oscillator first.
func (b *Board) ports() (wired []device.Port) {
	input := func(name string, pin device.Pin, pull device.Pull) {
		wired = append(wired, device.Port{Name: name, Pin: pin, Input: true, Pull: pull})
	}
	output := func(name string, pin device.Pin) {
		wired = append(wired, device.Port{Name: name, Pin: pin, Pull: device.PullNone})
	}
	p, released := b.file.Pins, device.PullDown
	if p.Button.Low {
		released = device.PullUp
	}
	input("oscillator", p.Clock, device.PullNone)
	input("uart_rx", p.RX, device.PullUp)
	input("button", p.Button, released)
	output("uart_tx", p.TX)
	output("uart_cts_n", p.CTS)
	output("led_running", p.Running)
	output("led_waiting", p.Waiting)
	output("led_halted", p.Halted)
	output("led_fault", p.Fault)
	for i, pin := range p.PullUp {
		input(fmt.Sprintf("high_%d", i), pin, device.PullUp)
	}
	for i, pin := range p.High {
		output(fmt.Sprintf("high_%d", len(p.PullUp)+i), pin)
	}
	return slices.DeleteFunc(wired, func(p device.Port) bool { return !p.Wired() })
}

// target is the machine as its family's tools see it.
func (m *Machine) target() device.Target {
	f := m.Board.file
	return device.Target{Device: f.Device, Part: f.Part, Clock: m.clock, PadPLL: f.PLL == boardfile.PLLPad, Ports: m.Board.ports()}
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

// chipInstance names the processor with its serial port, inside the board's module.
const chipInstance = "chip"

func (m *Machine) describe(top *rtl.Module) {
	top.Define("bfcpu_board", `The processor with a board's reset, button and LEDs.

		rst is high until the clock is steady, and need not be in step with it.`)
	chipModule := top.Child(chipInstance)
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
			if p.Low {
				return s.Not()
			}
			return s
		}
		if reader, ok := inputs[p.Name]; ok {
			top.Drive(reader, level(top.Input(p.Name, 1)))
		} else if value, ok := outputs[p.Name]; ok {
			top.Drive(top.Output(p.Name, 1), level(value))
		} else if p.Input {
			top.Input(p.Name, 1).Doc("Here only for its pull-up resistor.")
		} else {
			top.Drive(top.Output(p.Name, 1), rtl.Bool(true))
		}
	}
}
