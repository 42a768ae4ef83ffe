package fpga

import (
	"fmt"
	"strconv"

	"bfcpu/fpga/internal/device"
	"bfcpu/internal/files/safetext"
	"bfcpu/machine"
)

// The files of a build. Tools run in its folder and get only these names, because
// YoWASP cannot see every absolute path, and so that no user's text reaches a script.
const (
	verilogFile = "bfcpu.v"
	scriptFile  = "synth.ys"
	netlistFile = "netlist.json"
	timingFile  = "timing.json"
	reportFile  = "report.json"
	synthLog    = "yosys.log"
	routeLog    = "nextpnr.log"
	packLog     = "pack.log"
)

func (m *Machine) family() *device.Family {
	if m.Config.CPU == machine.CPUWide {
		return m.Board.file.Device.Family.ForWide()
	}
	return m.Board.file.Device.Family
}

// constraints is the pin file for nextpnr. Everything in it but the comment was checked when the board was read.
func (m *Machine) constraints() []byte {
	f := m.family()
	return fmt.Appendf(nil, "%s Pins of %s\n%s", f.Comment, safetext.Comment(m.Board.Title()), f.Constraints(m.target()))
}

// script drops the notes that Yosys leaves among the cells from 0.49, which nextpnr before 0.7 tries to place.
func (m *Machine) script() []byte {
	return fmt.Appendf(nil, "read_verilog %s\n%sdelete t:$scopeinfo\nwrite_json %s\n", verilogFile, m.family().Synthesis(m.target(), topModule), netlistFile)
}

// routeArgs lets nextpnr finish a design that misses timing, so that its Fmax can be read.
func (m *Machine) routeArgs(seed int) []string {
	return append(m.family().RouteArgs(m.target()), "--json", netlistFile, "--report", timingFile,
		"--freq", fmt.Sprint(roundTo(m.neededMHz(), 6)), "--seed", strconv.Itoa(seed), "--timing-allow-fail")
}

// neededMHz is the least Fmax that meets timing.
func (m *Machine) neededMHz() float64 { return m.clock.MHz * m.family().Headroom }

// How hard Build tries to meet timing.
const (
	seedsPerClock = 3
	// Seeds move Fmax by several percent. A design further off than this goes straight to a lower clock.
	withinLuck = 0.90
	// A new clock changes the baud divisor, and so the placement. It needs only this much of the best Fmax.
	retryShare = 0.98
	maxClocks  = 4
)
