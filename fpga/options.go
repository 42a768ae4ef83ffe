package fpga

import (
	"fmt"
	"strconv"

	"bfcpu/fpga/internal/device"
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

// recipe is how the tools are run for one family. Every option that tunes them is here.
type recipe struct {
	synth        string // Yosys's commands, for the top module %[1]s and the netlist %[2]s.
	router       string
	routeOptions []string
	packer       string
	packOptions  []string

	constraints, routed, bitstream string // File names,
	constraintsFlag, routedFlag    string // and nextpnr's options for the first two.

	logicCell, blockRAM, spram string // As the netlist and nextpnr's report name them.
}

// The UART's timers load constants, from which Yosys infers a different reset for
// different bits. The cells of a tile share one reset, so the carry chain would be cut at
// each change, and Fmax would swing by half with the bit pattern of the baud divisor.
const ice40Synth = `synth_ice40 -top %[1]s -run :map_ffs
dffunmap -srst-only w:*.timer %%ci1
synth_ice40 -run map_ffs: -json %[2]s
`

var recipes = map[device.Family]recipe{
	device.ICE40: {
		synth:  ice40Synth,
		router: "nextpnr-ice40",
		packer: "icepack",

		constraints: "bfcpu.pcf", constraintsFlag: "--pcf",
		routed: "bfcpu.asc", routedFlag: "--asc",
		bitstream: "bfcpu.bin",
		logicCell: "ICESTORM_LC", blockRAM: "ICESTORM_RAM", spram: "ICESTORM_SPRAM",
	},
	device.ECP5: {
		synth:       "synth_ecp5 -top %[1]s -json %[2]s\n",
		router:      "nextpnr-ecp5",
		packer:      "ecppack",
		packOptions: []string{"--compress"},

		constraints: "bfcpu.lpf", constraintsFlag: "--lpf",
		routed: "bfcpu.config", routedFlag: "--textcfg",
		bitstream: "bfcpu.bit",
		logicCell: "TRELLIS_COMB", blockRAM: "DP16KD",
	},
}

func (m *Machine) recipe() recipe { return recipes[m.Board.file.Device.Family] }

func (r recipe) script() []byte {
	return fmt.Appendf([]byte("read_verilog "+verilogFile+"\n"), r.synth, topModule, netlistFile)
}

// routeArgs lets nextpnr finish a design that misses timing, so that its Fmax can be read.
func (m *Machine) routeArgs(seed int) []string {
	f, r := m.Board.file, m.recipe()
	args := []string{"--" + f.Device.Name, "--package", f.Package}
	if f.Speed != 0 {
		args = append(args, "--speed", strconv.Itoa(f.Speed))
	}
	args = append(args,
		"--json", netlistFile, r.constraintsFlag, r.constraints, r.routedFlag, r.routed, "--report", timingFile,
		"--freq", fmt.Sprint(roundTo(m.clock.MHz, 6)), "--seed", strconv.Itoa(seed), "--timing-allow-fail")
	return append(args, r.routeOptions...)
}

// How hard Build tries to meet timing.
const (
	seedsPerClock = 3
	// Seeds move Fmax by several percent. A design further off than this goes straight to a lower clock.
	withinLuck = 0.90
	// A new clock changes the baud divisor, and so the placement. It aims this far under the best Fmax.
	clockMargin = 0.97
	maxClocks   = 4
)
