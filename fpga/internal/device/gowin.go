package device

import (
	"errors"
	"fmt"
	"strings"

	"bfcpu/fpga/internal/tool"
)

// Gowin is the LittleBee and Arora parts of the Tang Nano boards. Its open tools
// change fast, so the oldest that are taken are the oldest that were tried.
var Gowin = &Family{
	Name: "gowin",
	devices: []Device{
		{Name: "gw1nr-9c", Title: "Gowin GW1NR-9", LogicCells: 8640, Blocks: 26},
		{Name: "gw2ar-18c", Title: "Gowin GW2AR-18", LogicCells: 20736, Blocks: 46},
	},
	blockShapes: shapes18K,

	Part: gowinPart, IOStandards: true,
	pllSettings: gowinSettings, PLL: gowinPLL,

	Yosys:     tool.Need{Name: "yosys", Oldest: "0.71"},
	Synthesis: gowinSynthesis,
	Mend:      gowinMend,
	RAMKinds: map[string]string{
		"SP": Block, "SPX9": Block, "SDPB": Block, "SDPX9B": Block, "DPB": Block, "DPX9B": Block,
		"RAM16SDP1": Distributed, "RAM16SDP2": Distributed, "RAM16SDP4": Distributed,
	},

	Router:      tool.Need{Name: "nextpnr-himbaechel-gowin", Oldest: "0.11"},
	Constraints: gowinConstraints, Comment: "//",
	RouteArgs: func(t Target) []string {
		die := gowinDies[t.Name]
		return []string{"--device", die.prefix + t.Package + die.grade, "--vopt", "family=" + die.name, "--vopt", "cst=bfcpu.cst",
			"--sdf", DelaysFile, "--write", PlacedFile}
	},
	LogicCells: []string{"LUT4"}, BlockRAM: "BSRAM",
	Retime: gowinRetime,
	// Even with every path timed, nextpnr's figure is said to be a fifth above the vendor's.
	Headroom: 1 / 0.70,

	Packer: tool.Need{Name: "gowin_pack"},
	PackArgs: func(t Target) []string {
		return []string{"-d", gowinDies[t.Name].name, "-o", "bfcpu.fs", PlacedFile}
	},

	ConstraintsFile: "bfcpu.cst", RoutedFile: PlacedFile, BitstreamFile: "bfcpu.fs",
}

// gowinDies has what the tools call each device, and the range of its VCO in MHz.
var gowinDies = map[string]struct {
	line, name        string
	prefix, grade     string // Of the part number, around the package.
	leastVCO, mostVCO float64
}{
	"gw1nr-9c":  {"gw1n", "GW1N-9C", "GW1NR-LV9", "C6/I5", 400, 1200},
	"gw2ar-18c": {"gw2a", "GW2A-18C", "GW2AR-LV18", "C8/I7", 500, 1250},
}

// gowinSynthesis builds adders from LUTs, because the carry chain gives wrong sums on real chips.
// nextpnr 0.11 lets a stray carry from the next tile into a chain whose carry-in comes from
// logic, and that may not be the only cause. Sklansky adders, and a mapping (-t) that makes each
// path as short as it can, win back most of the speed.
func gowinSynthesis(t Target, top string) string {
	return fmt.Sprintf(`%[1]s -run :map_gates
techmap -map +/techmap.v -map +/choices/sklansky.v
%[1]s -run map_gates:map_luts
sort
read_verilog -icells -lib -specify +/abc9_model.v
abc9 -maxlut 4 -script +&scorr;&sweep;&dch,-f;&if,-W,500,-t
clean
%[1]s -run map_cells:
`, fmt.Sprintf("synth_gowin -top %s -family %s -nowidelut -noalu", top, gowinDies[t.Name].line))
}

func gowinPart(_ Device, pkg string, speed int) (Part, error) {
	if speed != 0 {
		return Part{}, errors.New("is for the ECP5; a Gowin device has the grade that its Tang Nano has")
	}
	return Part{Package: strings.ToUpper(pkg)}, nil
}

// gowinSettings lists what rPLL can do. It feeds back its output, and its phase detector works from 3 MHz.
func gowinSettings(d Device, inMHz float64) (all []Clock) {
	die := gowinDies[d.Name]
	for reference := 1; reference <= 64 && inMHz/float64(reference) >= 3; reference++ {
		for feedback := 1; feedback <= 64; feedback++ {
			mhz := inMHz * float64(feedback) / float64(reference)
			for _, output := range []int{2, 4, 8, 16, 32, 48, 64, 80, 96, 112, 128} {
				if vco := mhz * float64(output); vco > die.leastVCO && vco < die.mostVCO && within(mhz, 10, 400) {
					all = append(all, Clock{inMHz, mhz, reference, feedback, output})
				}
			}
		}
	}
	return all
}

// gowinPLL leaves CLKFB open, since the feedback is internal. Were it tied low, nextpnr
// would search the 20K's whole die once for each of the PLL's pins on that net, for a minute.
func gowinPLL(t Target) string {
	c := t.Clock
	return fmt.Sprintf(`  rPLL #(
    .DEVICE("%s"),
    .FCLKIN("%g"),
    .IDIV_SEL(%d),
    .FBDIV_SEL(%d),
    .ODIV_SEL(%d)
  ) pll (
    .CLKIN(oscillator),
    .CLKFB(),
    .RESET(1'b0),
    .RESET_P(1'b0),
    .IDSEL(6'd0),
    .FBDSEL(6'd0),
    .ODSEL(6'd0),
    .PSDA(4'd0),
    .DUTYDA(4'd0),
    .FDLY(4'd0),
    .CLKOUT(clk),
    .LOCK(locked)
  );
`, gowinDies[t.Name].name, c.InMHz, c.Reference-1, c.Feedback-1, c.Output)
}

func gowinConstraints(t Target) string {
	var b strings.Builder
	for _, p := range t.Ports {
		fmt.Fprintf(&b, "IO_LOC %q %s;\n", p.Name, p.Site)
		fmt.Fprintf(&b, "IO_PORT %q IO_TYPE=%s PULL_MODE=%s;\n", p.Name, p.Standard, p.Pull)
	}
	return b.String()
}
