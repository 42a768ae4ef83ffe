package fpga

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"bfcpu/fpga/internal/boardfile"
	"bfcpu/fpga/internal/tool"
	"bfcpu/internal/safetext"
)

// Flashing is a checked plan to put a finished build on its board.
type Flashing struct {
	Report  *Report
	Target  string   // "sram", which lasts until the power goes, or "flash".
	Command []string // openFPGALoader and its arguments.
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
	if p.Board == "" && p.Cable == "" && len(extra) == 0 || len(p.Targets) == 0 {
		return nil, folderErrorf("the file for %s has no board or cable under [programmer]; "+
			"add one and build again, or give openFPGALoader's options after --", board)
	}
	if target = cmp.Or(target, p.Targets[0]); !slices.Contains(p.Targets, target) {
		return nil, folderErrorf("%s cannot be loaded into %s, only into %s", board, target, safetext.Line(strings.Join(p.Targets, " or ")))
	}
	command := []string{tool.Flasher}
	if p.Board != "" {
		command = append(command, "-b", p.Board)
	}
	if p.Cable != "" {
		command = append(command, "-c", p.Cable)
	}
	if target == boardfile.Flash {
		command = append(command, "-f")
	} else {
		command = append(command, "-m")
	}
	if strings.HasPrefix(path, "-") {
		path = "." + string(filepath.Separator) + path
	}
	return &Flashing{r.Report, target, slices.Concat(command, extra, []string{path})}, nil
}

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
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s failed (%w)%s", tool.Flasher, err, f.advice(output.String()))
	}
	return nil
}

// advice explains the failures that a first attempt usually meets. The phrases are libftdi's and libusb's.
func (f *Flashing) advice(output string) string {
	has := func(phrases ...string) bool {
		return slices.ContainsFunc(phrases, func(p string) bool { return strings.Contains(strings.ToLower(output), p) })
	}
	switch {
	case has("usb_open() failed", "permission", "access denied", "libusb_error_access"):
		return `: there is no permission to use the board
On Linux, put this line in /etc/udev/rules.d/70-bfcpu.rules and plug the board in again:
    SUBSYSTEM=="usb", ATTR{idVendor}=="0403", TAG+="uaccess"
On Windows, give the board's first interface the WinUSB driver.`
	case has("unable to claim", "busy"):
		return ": another program is using the board\nClose any terminal that has its serial port open, and try again."
	case has("device not found", "no cable", "no device found"):
		return ": no " + safetext.Line(f.Report.Board) + " was found\n" +
			"Plug it in with a cable that carries data. 'openFPGALoader --scan-usb' lists what is attached."
	case has("libusb_init", "ftdi_init", "ftdi_new"):
		return ": USB cannot be reached\nA container or a virtual machine must have the board passed through to it."
	case has("idcode"):
		return ": the FPGA is not the " + safetext.Line(f.Report.Device) + " that this build is for\n" +
			"'bfcpu boards' lists the other sizes."
	}
	return ""
}
