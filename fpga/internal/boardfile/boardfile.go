// Package boardfile reads the TOML file that describes a board. docs/boards.md
// lists the keys. Every value that reaches a tool is checked here to be a plain word.
package boardfile

import (
	"cmp"
	"math/bits"

	"bfcpu/fpga/internal/device"
	"bfcpu/fpga/internal/usbserial"
	"bfcpu/machine"
)

// File is what a board file says, with its defaults filled in.
type File struct {
	Title  string // Free text.
	Device device.Device
	device.Part

	OscillatorMHz          float64
	ClockMHz               float64 // The processor's clock, unless a flag or timing says otherwise.
	LoaderMHz              float64 // The clock with the loader, which spreads further over the die.
	WideMHz, WideLoaderMHz float64 // ClockMHz and LoaderMHz for the wide core.
	PLL                    string

	TapeCells    int  // The length of the tape, in cells of 8 bits.
	ProgramWords int  // The size of program memory with the loader.
	Loader       bool // The device has room for the loader.

	Pins Pins

	Baud                                int
	USBVendor, USBProduct, USBInterface int
	Chip                                usbserial.Chip
	Break                               bool // The chip can send a break, which ends a built-in program's input.

	Programmer Programmer
	Notes      Notes
}

// The values of File.PLL.
const (
	PLLCore = "core" // The oscillator reaches the PLL through the fabric.
	PLLPad  = "pad"  // The oscillator is on an iCE40 PLL's own pad.
	PLLNone = "none"
)

// The baud rates of USB serial chips.
const (
	MinBaud = 300
	MaxBaud = 12_000_000
)

// Pins are named as the FPGA sees them.
type Pins struct {
	Clock, RX, TX, CTS, Button      device.Pin
	Running, Waiting, Halted, Fault device.Pin
	PullUp, High                    []device.Pin // Held high by a resistor, and driven high.
}

// Programmer says how a bitstream reaches a board.
type Programmer struct {
	Board   string   `json:"board,omitempty"`
	Cable   string   `json:"cable,omitempty"`
	Options []string `json:"options,omitempty"` // More for openFPGALoader.
	Drive   string   `json:"drive,omitempty"`   // The name of the USB drive to copy it to, in place of the above.
	Targets []string `json:"targets"`           // SRAM, Flash or both; the first is the default.
}

// Notes are a board's traps, each for the moment when it matters. They are free text.
type Notes struct {
	Built  string `json:"built,omitempty"`
	Loaded string `json:"loaded,omitempty"`
	Failed string `json:"failed,omitempty"` // Shown when loading fails.
}

// Where a bitstream can be put.
const (
	SRAM  = "sram"
	Flash = "flash"
)

// Parse reads a board file in any encoding. Its errors are *Error.
func Parse(name string, data []byte) (*File, error) {
	d, err := parseDocument(name, data)
	if err != nil {
		return nil, err
	}
	d.require("device", "package", "clock.oscillator_mhz", "pins.clock", "pins.rx", "pins.tx")
	f := &File{Title: d.quoted("title", "")}
	f.readDevice(d)
	f.readClock(d)
	f.readPins(d)
	f.readMachine(d)
	f.readSerial(d)
	f.readProgrammer(d)
	f.Notes = Notes{d.quoted("notes.built", ""), d.quoted("notes.loaded", ""), d.quoted("notes.failed", "")}
	if err := d.finish(); err != nil {
		return nil, err
	}
	return f, nil
}

func (f *File) readDevice(d *document) {
	names := device.Names()
	f.Device, _ = device.Find(d.choice("device", names[0], names...))
	var err error
	if f.Part, err = f.Device.Family.Part(f.Device, d.word("package"), d.integer("speed", 0, 6, 8)); err != nil {
		d.failf("speed", "%v", err)
	}
}

func (f *File) readClock(d *document) {
	f.OscillatorMHz = d.megahertz("clock.oscillator_mhz", 1)
	f.ClockMHz = d.megahertz("clock.processor_mhz", f.OscillatorMHz)
	f.LoaderMHz = d.megahertz("clock.loader_mhz", f.ClockMHz)
	f.PLL = d.choice("clock.pll", PLLCore, PLLCore, PLLPad, PLLNone)
	// The wide core usually makes about this much of the scalar one's clock.
	slower := func(mhz float64) float64 { return max(0.8*mhz, min(mhz, f.OscillatorMHz)) }
	f.WideMHz = d.megahertz("clock.wide_mhz", slower(f.ClockMHz))
	f.WideLoaderMHz = d.megahertz("clock.wide_loader_mhz", min(f.WideMHz, slower(f.LoaderMHz)))
	if f.PLL == PLLPad && !f.Device.Family.PadPLL {
		d.failf("clock.pll", "is %q, which only an iCE40 has", f.PLL)
	}
	check := func(key string, mhz float64) {
		if f.PLL == PLLNone && mhz != f.OscillatorMHz {
			d.failf(key, "is %g, but with no PLL it can only be the oscillator's %g", mhz, f.OscillatorMHz)
		} else if mhz < f.OscillatorMHz && mhz < f.Device.SlowestMHz(f.OscillatorMHz) {
			d.failf(key, "is %g, but the slowest clock from this oscillator is %g MHz", mhz, f.Device.SlowestMHz(f.OscillatorMHz))
		}
	}
	check("clock.processor_mhz", f.ClockMHz)
	check("clock.loader_mhz", f.LoaderMHz)
	check("clock.wide_mhz", f.WideMHz)
	check("clock.wide_loader_mhz", f.WideLoaderMHz)
}

func (f *File) readPins(d *document) {
	users := map[string]string{}
	check := func(key string, value any, invertible bool) device.Pin {
		pin, err := parsePin(value)
		switch {
		case err != nil:
			d.failf(key, "%v", err)
		case users[pin.Site] != "":
			d.failf(key, "is pin %s, which %s has already", pin.Site, users[pin.Site])
		case pin.Low && !invertible:
			d.failf(key, "cannot be inverted; ! is for the button and the LEDs")
		case pin.Standard != "" && !f.Device.Family.IOStandards:
			d.failf(key, "names an I/O standard, which the %s does not take", f.Device.Title)
		}
		users[pin.Site], pin.Standard = key, cmp.Or(pin.Standard, "LVCMOS33")
		return pin
	}
	one := func(name string, invertible bool) device.Pin {
		value, ok := d.get("pins." + name)
		if !ok {
			return device.Pin{}
		}
		return check("pins."+name, value, invertible)
	}
	f.Pins = Pins{
		Clock: one("clock", false), RX: one("rx", false), TX: one("tx", false), CTS: one("cts", false),
		Button:  one("button", true),
		Running: one("running", true), Waiting: one("waiting", true), Halted: one("halted", true), Fault: one("fault", true),
	}
	for _, value := range d.list("pins.pull_up") {
		f.Pins.PullUp = append(f.Pins.PullUp, check("pins.pull_up", value, false))
	}
	for _, value := range d.list("pins.high") {
		f.Pins.High = append(f.Pins.High, check("pins.high", value, false))
	}
}

// readMachine gives the tape up to half of the block RAM, unless the file or single-port RAM offers more.
func (f *File) readMachine(d *document) {
	const mostWords = 1 << 16
	usual := machine.Default().TapeCells
	for f.Device.SPRAMs == 0 && f.Device.Family.BlocksFor(8, usual) > f.Device.Blocks/2 {
		usual /= 2
	}
	f.TapeCells = d.integer("machine.tape_cells", usual, 1, machine.MaxTapeCells)
	f.ProgramWords = d.integer("machine.program_words", 4096, 16, mostWords)
	if bits.OnesCount(uint(f.ProgramWords)) != 1 {
		d.failf("machine.program_words", "is %d, but must be a power of two", f.ProgramWords)
	}
	f.Loader = d.boolean("machine.loader", true)
}

func (f *File) readSerial(d *document) {
	f.Baud = d.integer("serial.baud", 115200, MinBaud, MaxBaud)
	f.USBVendor = d.integer("serial.usb_vendor", 0, 1, 0xffff)
	f.USBProduct = d.integer("serial.usb_product", 0, 0, 0xffff)
	f.USBInterface = d.integer("serial.usb_interface", 0, 0, 0xff)
	if d.has("serial.usb_vendor") || d.has("serial.usb_product") || d.has("serial.usb_interface") {
		d.require("serial.usb_vendor", "serial.usb_product")
	}
	f.Chip = usbserial.Chip(d.choice("serial.chip", string(usbserial.Identify(f.USBVendor, f.USBProduct)), usbserial.Names...))
	f.Break = d.boolean("serial.break", true)
}

func (f *File) readProgrammer(d *document) {
	p := Programmer{Board: d.word("programmer.board"), Cable: d.word("programmer.cable"), Drive: d.word("programmer.drive")}
	for _, value := range d.list("programmer.options") {
		option, _ := value.(string)
		if err := CheckOption(option); err != nil {
			d.failf("programmer.options", "%v", err)
		}
		p.Options = append(p.Options, option)
	}
	for _, value := range d.list("programmer.targets") {
		target, _ := value.(string)
		if target != SRAM && target != Flash {
			d.failf("programmer.targets", "may hold only %q and %q", SRAM, Flash)
		}
		p.Targets = append(p.Targets, target)
	}
	switch {
	case p.Targets != nil:
	case f.Device.Family.FlashFirst:
		p.Targets = []string{Flash, SRAM}
	default:
		p.Targets = []string{SRAM, Flash}
	}
	f.Programmer = p
}
