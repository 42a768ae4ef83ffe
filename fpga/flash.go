package fpga

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"bfcpu/fpga/internal/boardfile"
	"bfcpu/fpga/internal/device"
	"bfcpu/fpga/internal/tool"
	"bfcpu/internal/files/safetext"
)

// Flashing is a checked plan to put a finished build on its board.
type Flashing struct {
	Report  *Report
	Target  string   // "sram", which lasts until the power goes, or "flash".
	Command []string // openFPGALoader and its arguments.
	Note    string   // What to do once it is loaded, if the board needs anything.

	programmer programmer
}

// PrepareFlash reads the build in dir, and checks that its bitstream is whole.
// An empty target is the board's usual one. extra goes to openFPGALoader.
func PrepareFlash(dir, target string, extra []string) (*Flashing, error) {
	r, err := readReport(dir)
	if err != nil {
		return nil, err
	}
	path := filepath.Join(dir, r.Bitstream)
	digest, err := digestOf(path)
	if err != nil {
		return nil, folderErrorf("cannot read %s: %w", safetext.Line(path), err)
	}
	if digest != r.SHA256 {
		return nil, folderErrorf("%s is not the bitstream that %s describes; build it again", safetext.Line(path), reportFile)
	}

	p, board := r.Programmer, safetext.Line(r.Board)
	unnamed := p.Board == "" && p.Cable == ""
	switch ignored := optionIn(extra, "--ftdi-serial", "--device", "-d"); {
	// Told of no board or cable, openFPGALoader takes any FT2232 that it finds.
	case unnamed && p.Drive != "" && optionIn(extra, "--board", "-b", "--cable", "-c") == "":
		return nil, folderErrorf("%s is not loaded by %s: copy %s to the USB drive named %s that appears when it is plugged in",
			board, tool.Flasher, safetext.Line(path), safetext.Line(p.Drive))
	case unnamed && len(extra) == 0 || len(p.Targets) == 0:
		return nil, folderErrorf("the file for %s has no board or cable under [programmer]; "+
			"add one and build again, or give openFPGALoader's options after --", board)
	case r.Bitstream == device.ICE40.BitstreamFile && ignored != "":
		return nil, folderErrorf("on an iCE40 board %s ignores %s, and would load the first that it finds; "+
			"choose one with --busdev-num BUS:DEVICE, from '%[1]s --scan-usb'", tool.Flasher, ignored)
	}
	if target = cmp.Or(target, p.Targets[0]); !slices.Contains(p.Targets, target) {
		return nil, folderErrorf("%s cannot be loaded into %s, only into %s", board, target, safetext.Line(strings.Join(p.Targets, " or ")))
	}
	for _, option := range p.Options {
		if err := boardfile.CheckOption(option); err != nil {
			return nil, folderErrorf("programmer.options in %s %w", reportFile, err)
		}
	}
	if strings.HasPrefix(path, "-") {
		path = "." + string(filepath.Separator) + path
	}
	note := safetext.Line(p.Notes.Loaded)
	if r.NeededMHz == 0 && r.Bitstream == device.ECP5.BitstreamFile {
		note = "An earlier bfcpu made this build, and its PLL may never lock. If the board stays dark, build it again."
	}
	if r.Forwarding == "" && r.Bitstream == device.Gowin.BitstreamFile { // The field is as old as the cure.
		note = "An earlier bfcpu made this build, and its adders may give wrong sums on a real chip. Build it again."
	}
	return &Flashing{r.Report, target, append(p.command(target, extra), path), note, p.orBuiltIn(r.Board)}, nil
}

// optionIn is one of the options that args has, or "". A value may follow a short option with nothing between.
func optionIn(args []string, options ...string) string {
	for _, arg := range args {
		for _, option := range options {
			if rest, ok := strings.CutPrefix(arg, option); ok && (rest == "" || rest[0] == '=' || option[1] != '-') {
				return option
			}
		}
	}
	return ""
}

// command has what is written to flash read back. SRAM cannot be, but an FPGA starts only if the bitstream's CRC is right.
func (p programmer) command(target string, extra []string) []string {
	command := []string{tool.Flasher}
	if p.Board != "" {
		command = append(command, "-b", p.Board)
	}
	if p.Cable != "" {
		command = append(command, "-c", p.Cable)
	}
	switch command = append(command, p.Options...); {
	case target != boardfile.Flash:
		command = append(command, "-m")
	case optionIn(extra, "--verify") != "":
		command = append(command, "-f")
	default:
		command = append(command, "-f", "--verify")
	}
	for i, arg := range extra {
		if optionIn(extra[i:i+1], "--busdev-num") != "" || i > 0 && extra[i-1] == "--busdev-num" {
			arg = leadingZeros.ReplaceAllString(arg, "$1")
		}
		command = append(command, arg)
	}
	return command
}

// leadingZeros are in the numbers that --scan-usb shows, but make --busdev-num read them as octal.
var leadingZeros = regexp.MustCompile(`\b0+(\d)`)

// orBuiltIn fills in what a report from an earlier release lacks for good advice.
func (p programmer) orBuiltIn(name string) programmer {
	if p.Chip == "" {
		for _, b := range Boards() {
			if b.Name == name {
				return b.programmer()
			}
		}
	}
	return p
}

// crcFailure is how openFPGALoader ends a bad write to a Gowin's own flash and, unless it meets waitsForCRC, some good ones.
const crcFailure = "CRC check : FAIL"

var waitsForCRC = tool.Need{Name: tool.Flasher, Oldest: "0.12"}

// Run runs the command, with its output going to w.
func (f *Flashing) Run(ctx context.Context, w io.Writer) error {
	flasher, err := tool.Find(tool.Flasher, tool.Native)
	if err != nil {
		return err
	}
	var output bytes.Buffer
	cmd := flasher.Command(ctx, f.Command[1:]...)
	cmd.Stdout = io.MultiWriter(&output, w)
	cmd.Stderr = cmd.Stdout
	err = cmd.Run()
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	said := strings.ReplaceAll(output.String(), f.Command[len(f.Command)-1], "") // A folder may be named Failures.
	said = statusBit.ReplaceAllString(colour.ReplaceAllString(said, ""), "")
	if line := failureLine.FindString(said); err == nil && line != "" {
		err = fmt.Errorf("it said %q", strings.TrimSpace(line))
	}
	if err != nil && strings.Contains(said, crcFailure) {
		if version, _ := flasher.Version(ctx); !waitsForCRC.MetBy(version) {
			return fmt.Errorf("%s %s could not confirm the load: before %s it checks the CRC too soon, so a good one can fail\n"+
				"Plug the board in again, and see whether it starts. To be sure, load it with a newer release", tool.Flasher, version, waitsForCRC.Oldest)
		}
	}
	if err != nil {
		return fmt.Errorf("%s failed (%w)%s", tool.Flasher, err, f.advice(said, runtime.GOOS))
	}
	return nil
}
