package fpga

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"bfcpu/fpga/internal/usbserial"
	"bfcpu/internal/files/safetext"
)

var (
	// After most failures on an iCE40 or a Gowin, openFPGALoader ends with status 0. Only
	// these phrases in its output show the failure.
	failureLine = regexp.MustCompile(`[^\r\n]*(FAIL|Fail|Error:|: Error|Verification failed|ID failed|flash overflow|aborting|\btimeout\b)[^\r\n]*`)
	// It lists an FPGA's status bits, such as "ID Verify Failed", one to an indented line. They may be from before this load.
	statusBit = regexp.MustCompile(`(?m)^\t.*`)
	colour    = regexp.MustCompile(`\x1b\[[\d;]*m`)
)

// advice explains the failures that a first attempt usually meets, on that operating
// system. The phrases are openFPGALoader's, libftdi's and libusb's. Causes come before
// their effects: a flash that is protected also fails to verify, and then to start.
func (f *Flashing) advice(output, system string) string {
	output = strings.ToLower(output)
	has := func(phrases ...string) bool {
		return slices.ContainsFunc(phrases, func(p string) bool { return strings.Contains(output, p) })
	}
	p, board, note := f.programmer, safetext.Line(f.Report.Board), ""
	if p.Notes.Failed != "" {
		note = "\n" + safetext.Line(p.Notes.Failed)
	}
	switch {
	case has("cannot find board"):
		return ": it is too old to know the board " + safetext.Line(p.Board) + "\nInstall a newer release; the OSS CAD Suite has one." + note
	case has("usb_open() failed", "permission", "access denied", "libusb_error_access", "libusb_error_not_supported"):
		return p.accessAdvice(system)
	case has("unable to claim", "resource busy", "libusb_error_busy"):
		return ": another program is using the board\nClose any terminal that has its serial port open, and try again."
	case has("device not found", "no cable", "no device found", "no cmsis-dap v1 device found"):
		return ": no " + board + " was found\n" +
			"Plug it in with a cable that carries data. 'openFPGALoader --scan-usb' lists what is attached."
	case has("more than one device", "more than one cmsis-dap"):
		// The --cable-index that it suggests is an interface's number, which is the same on two boards of a kind.
		return ": several boards are attached\nUnplug the others: it cannot choose among CMSIS-DAP programmers of one kind."
	case has("libusb_init", "ftdi_init", "ftdi_new"):
		return ": USB cannot be reached\nA container or a virtual machine must have the board passed through to it."
	case has("block protection is set"):
		return ": the flash is write-protected\nTo lift that, add '-- --unprotect-flash'."
	case has("flash overflow"):
		return ": the bitstream does not fit the flash" + note
	case has("verification failed", "crc check : fail", "sram flash: fail", "failed to read flash"):
		return ": what was read back is not what was written\nTry again with a short cable, and no hub." + note
	case has("read id failed", "write en: error", "wait: error"):
		return ": the flash does not answer" + note
	case has("aborting", "timeout"):
		return ": the FPGA does not answer as it should\nPlug the board in again, with no hub." + note
	case has("cdone fail"):
		return ": the FPGA did not start\nCheck that the board's is the " + safetext.Line(f.Report.Device) + " that this build is for." + note
	case has("mismatch between target's idcode", "idcode mismatch"):
		return ": the FPGA is not the " + safetext.Line(f.Report.Device) + " that this build is for\n" +
			"'bfcpu boards' lists the other sizes."
	}
	return note
}

func (p programmer) accessAdvice(system string) string {
	vendor := cmp.Or(p.USBVendor, usbserial.FTDI)
	switch {
	case system == "linux":
		return fmt.Sprintf(`: there is no permission to use the board
Put this line in /etc/udev/rules.d/70-bfcpu.rules and plug the board in again:
    SUBSYSTEM=="usb|hidraw", ATTRS{idVendor}=="%04x", TAG+="uaccess"`, vendor)
	case system != "windows" || vendor != usbserial.FTDI:
		return ": the board cannot be opened\nClose any other program that uses it, and plug it in again."
	case p.Chip.OneInterface():
		return fmt.Sprintf(`: the board needs the WinUSB driver, which Zadig installs
Its %s has only one interface, so that takes away the COM port. Load with --to flash,
then give the board FTDI's driver back in Device Manager.`, p.Chip.Title())
	}
	return `: the board needs the WinUSB driver, which Zadig installs
Give it to interface 0 alone. Interface 1 is the COM port, and must keep FTDI's driver.`
}
